import { extent, type Panel } from "./panel";

/** An axis on which steps widen in proportion, so that the last is about `growth` times the first. */
export interface Axis {
  from: number;
  to: number;
  growth: number;
  points: number;
}

/** Values on a grid are stored one maturity after another. */
export interface Grid {
  moneyness: Axis;
  maturity: Axis;
}

/** Maturities are spaced evenly in log(τ + this), which gives the local bandwidths of Borak et al. */
const MATURITY_SHIFT = 0.05;

/** The grid around the quotes, with its ends at whole hundredths of moneyness and whole days. */
export function gridAround(panel: Panel, points: readonly number[]): Grid {
  const outward = (values: Float64Array, unit: number): { from: number; to: number } => {
    const [lowest, highest] = extent(values);
    const from = Math.floor(lowest * unit + 1e-9);
    return { from: from / unit, to: Math.max(Math.ceil(highest * unit - 1e-9), from + 1) / unit };
  };
  const term = outward(panel.maturity, 365);
  const growth = (term.to + MATURITY_SHIFT) / (term.from + MATURITY_SHIFT);
  return {
    moneyness: { ...outward(panel.moneyness, 100), growth: 1, points: points[0] },
    maturity: { ...term, growth, points: points[points.length - 1] },
  };
}

/** Where x lies, from 0 at the first point of the axis to 1 at the last. */
export function shareOf({ from, to, growth }: Axis, x: number): number {
  const share = (x - from) / (to - from);
  return growth === 1 ? share : Math.log1p((growth - 1) * share) / Math.log(growth);
}

export function valueAt({ from, to, growth }: Axis, share: number): number {
  const stretched = growth === 1 ? share : Math.expm1(share * Math.log(growth)) / (growth - 1);
  return share === 1 ? to : from + (to - from) * stretched;
}

export function pointsOf(axis: Axis): Float64Array {
  return Float64Array.from({ length: axis.points }, (_, i) => valueAt(axis, i / (axis.points - 1)));
}

/** Which of `count` equal parts of the axis holds x. */
export function partOfAxis(axis: Axis, x: number, count: number): number {
  return Math.max(0, Math.min(Math.floor(shareOf(axis, x) * count), count - 1));
}

/** The same for many values, on an axis whose steps do not grow. */
export function partsOfEvenAxis(
  { from, to }: Axis,
  values: Float64Array,
  count: number,
): Uint16Array {
  const parts = new Uint16Array(values.length);
  const scale = count / (to - from);
  const last = count - 1;
  for (let i = 0; i < parts.length; i++) {
    const position = (values[i] - from) * scale;
    parts[i] = position < 1 ? 0 : position >= last ? last : position;
  }
  return parts;
}

export function onAxis({ from, to }: Axis, x: number): boolean {
  return x >= from - 1e-9 && x <= to + 1e-9;
}
