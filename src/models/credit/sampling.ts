import { NoAnswer } from "../../numerics/failure";
import type { Random } from "../../numerics/random";
import { byClass, shuffled, thinned, type Firms } from "./firms";

function compareFirms({ ratios }: Firms, a: number, b: number): number {
  for (const { values } of ratios) {
    const gaps = Number(Number.isNaN(values[a])) - Number(Number.isNaN(values[b]));
    const difference = gaps || values[a] - values[b];
    if (difference) return difference;
  }
  return 0;
}

/**
 * The sound firms and the defaults, each in a random order that does not depend on the order of
 * the rows. Copies of a firm form one group, since a copy in the training set gives the answer away.
 */
export function randomGroups(firms: Firms, rows: readonly number[], random: Random): number[][][] {
  const classes = byClass(firms.defaulted, rows).map((members) => {
    const groups: number[][] = [];
    members.sort((a, b) => compareFirms(firms, a, b));
    members.forEach((row, i) => {
      if (i > 0 && compareFirms(firms, members[i - 1], row) === 0) groups.at(-1)?.push(row);
      else groups.push([row]);
    });
    return groups;
  });
  // Equal rows are copies only where they cannot be chance: some ratio all but identifies a firm.
  const distinct = classes.flat().map(([row]) => row);
  const areCopies =
    firms.ratios.length > 1 &&
    firms.ratios.some(
      ({ values }) => new Set(distinct.map((row) => values[row])).size >= 0.8 * distinct.length,
    );
  return classes.map((groups) =>
    shuffled(areCopies ? groups : groups.flat().map((row) => [row]), random),
  );
}

/** Folds with equal shares of the defaults, or undefined if one would be left without a class. */
export function tryFolds(
  firms: Firms,
  rows: readonly number[],
  count: number,
  random: Random,
): number[][] | undefined {
  const classes = randomGroups(firms, rows, random);
  if (classes.some((groups) => groups.length < count)) return undefined;
  const folds = Array.from({ length: count }, (): number[] => []);
  classes.flat().forEach((group, i) => group.forEach((row) => folds[i % count].push(row)));
  return folds;
}

export function stratifiedFolds(
  firms: Firms,
  rows: readonly number[],
  count: number,
  random: Random,
): number[][] {
  const folds = tryFolds(firms, rows, count, random);
  if (folds) return folds;
  const [sound, defaults] = byClass(firms.defaulted, rows);
  throw new NoAnswer(
    `defaults: too few firms. ${count} folds need ${count} different firms of each class, and ` +
      `there are ${defaults.length} in default and ${sound.length} sound, copies included. Select more firms.`,
  );
}

export function withoutFolds(folds: number[][], ...left: number[]): number[] {
  return folds.filter((_, k) => !left.includes(k)).flat();
}

/** At most `most` of the rows, of which the rarer class gets up to half. */
export function favouringRare(
  defaulted: Uint8Array,
  rows: readonly number[],
  most: number,
): number[] {
  const [rare, common] = byClass(defaulted, rows).sort((a, b) => a.length - b.length);
  const kept = thinned(rare, Math.floor(most / 2));
  return [...thinned(common, most - kept.length), ...kept];
}

/** About `most` of the rows, with the classes in their proportions. */
export function inProportion(
  defaulted: Uint8Array,
  rows: readonly number[],
  most: number,
): number[] {
  return byClass(defaulted, rows).flatMap((members) =>
    thinned(members, Math.ceil((most * members.length) / rows.length)),
  );
}
