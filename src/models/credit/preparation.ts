import { addOuterProduct } from "../../numerics/cholesky";
import { clamp } from "../../numerics/elementary";
import { dot, mean, midRank, quantile, standardDeviation } from "../../numerics/statistics";
import { firmAt, indices, pointAt, valuesAt, type Points, type Ratio } from "./firms";
import { interpolate } from "./power";

// Turns ratios as people have them into the features that a machine sees.

export const TRANSFORMS = ["rank", "winsor", "standard", "none"] as const;
export type Transform = (typeof TRANSFORMS)[number];

export type Feature =
  | { kind: "rank"; ratio: number; knots: Float64Array; ranks: Float64Array }
  | { kind: "winsor"; ratio: number; low: number; high: number; centre: number; scale: number }
  | { kind: "scaled"; ratio: number; centre: number; scale: number }
  | { kind: "level"; ratio: number; level: number }
  /** Ratios with the same gaps share one indicator. */
  | { kind: "gap"; ratios: number[]; height: number };

export interface Preparation {
  /** Each ratio's median or most common level, which stands in for a gap. */
  typical: Float64Array;
  features: Feature[];
  /** Rows that turn the features into uncorrelated ones of unit variance. */
  whitening?: Float64Array[];
}

/** Ranks are spread over this width to have unit variance. */
const RANK_WIDTH = Math.sqrt(12);
const RANK_STEPS = 100;
const FEWEST_GAPS = 5;
/** A feature is collinear when the earlier ones leave less than this share of its variance. */
const COLLINEAR = 1e-10;

function numberFeature(ascending: Float64Array, ratio: number, transform: Transform): Feature {
  const last = ascending.length - 1;
  if (transform === "none") return { kind: "scaled", ratio, centre: 0, scale: 1 };
  if (transform === "rank") {
    const steps = indices(RANK_STEPS + 1).map((i) => Math.round((i * last) / RANK_STEPS));
    const knots = Float64Array.from(new Set(valuesAt(ascending, steps)));
    const ranks = knots.map((x) => RANK_WIDTH * ((midRank(ascending, x) - 0.5) / (last + 1) - 0.5));
    return { kind: "rank", ratio, knots, ranks };
  }
  const [low, high] = [quantile(ascending, 0.05), quantile(ascending, 0.95)];
  // A ratio that is nearly always the same would be cut down to nothing.
  if (transform === "standard" || low === high) {
    return { kind: "scaled", ratio, centre: mean(ascending), scale: standardDeviation(ascending) };
  }
  const cut = ascending.map((x) => clamp(x, low, high));
  return { kind: "winsor", ratio, low, high, centre: mean(cut), scale: standardDeviation(cut) };
}

/** Learns from the given rows alone. A ratio that does not vary in them gets no feature. */
export function fitPreparation(
  ratios: Ratio[],
  rows: readonly number[],
  transform: Transform,
): Preparation {
  const typical = new Float64Array(ratios.length);
  const features: Feature[] = [];
  const gapPatterns = new Map<string, number[]>();
  ratios.forEach(({ values, levels }, ratio) => {
    const known = valuesAt(values, rows)
      .filter((x) => !Number.isNaN(x))
      .sort();
    if (known.length === 0) return;
    if (rows.length - known.length >= FEWEST_GAPS) {
      const pattern = rows.filter((row) => Number.isNaN(values[row])).join();
      gapPatterns.set(pattern, [...(gapPatterns.get(pattern) ?? []), ratio]);
    }
    const varies = known[0] !== known[known.length - 1];
    if (!levels) {
      typical[ratio] = quantile(known, 0.5);
      if (varies) features.push(numberFeature(known, ratio, transform));
      return;
    }
    const counts = levels.map(() => 0);
    known.forEach((level) => counts[level]++);
    typical[ratio] = counts.indexOf(Math.max(...counts));
    counts.forEach((count, level) => {
      if (varies && count > 0) features.push({ kind: "level", ratio, level });
    });
  });
  // Among many ratios a low indicator is drowned, and among few a high one splits the sample.
  const height = transform === "none" ? 1 : clamp(Math.sqrt(features.length / 5), 1, RANK_WIDTH);
  for (const shared of gapPatterns.values()) features.push({ kind: "gap", ratios: shared, height });
  return { typical, features };
}

function featureValue(feature: Feature, firm: Float64Array, typical: Float64Array): number {
  if (feature.kind === "gap") {
    let gaps = 0;
    for (const ratio of feature.ratios) if (Number.isNaN(firm[ratio])) gaps++;
    return (feature.height * gaps) / feature.ratios.length;
  }
  const x = Number.isNaN(firm[feature.ratio]) ? typical[feature.ratio] : firm[feature.ratio];
  switch (feature.kind) {
    case "rank":
      return interpolate(feature.knots, feature.ranks, x);
    case "winsor":
      return (clamp(x, feature.low, feature.high) - feature.centre) / feature.scale;
    case "scaled":
      return (x - feature.centre) / feature.scale;
    case "level":
      return Number(x === feature.level);
  }
}

export function ratiosOf(feature: Feature): number[] {
  return feature.kind === "gap" ? feature.ratios : [feature.ratio];
}

export function encodeFirm(preparation: Preparation, firm: Float64Array): Float64Array {
  const { features, typical, whitening } = preparation;
  const point = new Float64Array(features.length);
  for (let f = 0; f < point.length; f++) point[f] = featureValue(features[f], firm, typical);
  return whitening ? new Float64Array(whitening.map((row) => dot(row, point))) : point;
}

export function encode(preparation: Preparation, ratios: Ratio[], rows: readonly number[]): Points {
  const width = (preparation.whitening ?? preparation.features).length;
  const values = new Float64Array(rows.length * width);
  rows.forEach((row, i) => values.set(encodeFirm(preparation, firmAt(ratios, row)), i * width));
  return { count: rows.length, width, values };
}

/** The mean of the first `count` points. */
export function centreOf(points: Points, count = points.count): Float64Array {
  const centre = new Float64Array(points.width);
  for (let at = 0; at < count * points.width; at++) centre[at % points.width] += points.values[at];
  return centre.map((total) => total / count);
}

/** The sample covariance of the first `count` points, with divisor n − 1. */
export function covarianceOf(points: Points, count = points.count): Float64Array {
  const { width } = points;
  const centre = centreOf(points, count);
  const covariance = new Float64Array(width * width);
  const deviation = new Float64Array(width);
  for (let i = 0; i < count; i++) {
    for (let f = 0; f < width; f++) deviation[f] = points.values[i * width + f] - centre[f];
    addOuterProduct(covariance, deviation, 1 / (count - 1));
  }
  for (let f = 0; f < width; f++) {
    for (let g = 0; g < f; g++) covariance[g * width + f] = covariance[f * width + g];
  }
  return covariance;
}

/** Gram-Schmidt under the covariance, which passes over collinear features where Σ⁻¹ would fail. */
export function whiteningOf(points: Points, count = points.count): Float64Array[] {
  const { width } = points;
  const covariance = { count: width, width, values: covarianceOf(points, count) };
  const found: { row: Float64Array; image: Float64Array }[] = [];
  for (let f = 0; f < width; f++) {
    const row = new Float64Array(width);
    row[f] = 1;
    for (const earlier of found) {
      const overlap = dot(row, earlier.image);
      for (let g = 0; g < f; g++) row[g] -= overlap * earlier.row[g];
    }
    const image = row.map((_, g) => dot(pointAt(covariance, g), row));
    const variance = dot(row, image);
    if (!(variance > COLLINEAR * covariance.values[f * width + f])) continue;
    const unit = (x: number): number => x / Math.sqrt(variance);
    found.push({ row: row.map(unit), image: image.map(unit) });
  }
  return found.map(({ row }) => row);
}

export function whitened(points: Points, whitening: Float64Array[]): Points {
  const width = whitening.length;
  const values = new Float64Array(points.count * width);
  for (let i = 0; i < points.count; i++) {
    const point = pointAt(points, i);
    for (let f = 0; f < width; f++) values[i * width + f] = dot(whitening[f], point);
  }
  return { count: points.count, width, values };
}
