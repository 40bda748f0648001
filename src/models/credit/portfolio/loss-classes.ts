import { roundStep } from "../../../numerics/elementary";
import { countBelow } from "../../../numerics/statistics";

export interface LossClass {
  /** It holds the losses above the last class's `upTo`, and the first one those of 0. */
  upTo: number;
  probability: number;
  /** The chance of a loss above `upTo`. */
  exceedance: number;
}

const CLASSES = 50;

/**
 * Even classes up to the largest loss, between 50 and 125 of them below `focus`. Where every loss is
 * a multiple of `unit`, so is their width, since classes that hold unequal numbers of multiples jump.
 */
export function lossClasses(ascending: Float64Array, focus: number, unit?: number): LossClass[] {
  const draws = ascending.length;
  const largest = ascending[draws - 1];
  const span = Math.max(focus, largest / 20);
  if (span === 0) return [{ upTo: 0, probability: 1, exceedance: 0 }];
  const width = unit
    ? unit * Math.max(1, roundStep(span / CLASSES / unit))
    : roundStep(span / CLASSES);
  const classes: LossClass[] = [];
  for (let before = 0; before < draws;) {
    const upTo = Number((classes.length * width).toPrecision(14));
    const within = countBelow(ascending, upTo * (1 + 1e-11), true);
    classes.push({
      upTo,
      probability: (within - before) / draws,
      exceedance: (draws - within) / draws,
    });
    before = within;
  }
  return classes;
}
