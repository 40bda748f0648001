import { silvermanBandwidth } from "../../../numerics/kernel-density";
import { normalCdf, normalPdf } from "../../../numerics/normal";
import { rootOrEnd } from "../../../numerics/roots";
import { mean, sorted, standardDeviation } from "../../../numerics/statistics";
import { gridBetween, gridStep, type DensityTable, type Moments } from "../density-table";

const REACH = 6;
const MOST_BINS = 100_000;
const MOST_POINTS = 2001;
const BATCHES = 20;

/** The bandwidths, in multiples of Silverman's, within which a standard deviation is sought. */
const MATCHING = { lowest: 0.5, highest: 5 };

const logMeanExp = (values: Float64Array, power: number): number =>
  Math.log(mean(values.map((value) => Math.exp(power * value))));

/**
 * The Gaussian kernel density of simulated log returns, as a density of prices with the given mean.
 * With `sd` the bandwidth is chosen to reach that; without, the returns shrink by what it adds.
 */
export function smoothedPaths(
  logReturns: Float64Array,
  target: { mean: number; sd?: number },
): DensityTable {
  const ascending = sorted(logReturns);
  const [centre, deviation] = [mean(ascending), standardDeviation(ascending)];
  let width = silvermanBandwidth(ascending);
  const shrink = target.sd === undefined ? Math.sqrt(1 - (width / deviation) ** 2) : 1;
  const points = ascending.map((value) => shrink * (value - centre));
  if (target.sd !== undefined) {
    const own = logMeanExp(points, 2) - 2 * logMeanExp(points, 1);
    const lacking = Math.log1p((target.sd / target.mean) ** 2) - own;
    width = rootOrEnd((h) => h * h - lacking, MATCHING.lowest * width, MATCHING.highest * width, 0);
  }

  const [first, last] = [points[0], points[points.length - 1]];
  const step = Math.max(width / 8, (last - first) / MOST_BINS);
  const weights = new Float64Array(Math.floor((last - first) / step) + 2);
  for (const point of points) {
    const place = (point - first) / step;
    const i = Math.floor(place);
    weights[i] += (i + 1 - place) / points.length;
    weights[i + 1] += (place - i) / points.length;
  }
  // Binning has itself smoothed the points, by a triangle.
  const rest = Math.sqrt(Math.max(width * width - (step * step) / 6, (step * step) / 2));
  const growth = weights.reduce((all, weight, i) => all + weight * Math.exp(i * step), 0);
  const origin = Math.log(target.mean / growth) - (rest * rest) / 2;

  const strikes = gridBetween(
    Math.exp(origin - REACH * rest),
    Math.exp(origin + weights.length * step + REACH * rest),
    gridStep(target.mean, deviation),
    MOST_POINTS,
  );
  const [density, cdf] = [new Float64Array(strikes.length), new Float64Array(strikes.length)];
  let [passed, below] = [0, 0];
  strikes.forEach((strike, k) => {
    const score = (i: number): number => (Math.log(strike) - origin - i * step) / rest;
    while (passed < weights.length && score(passed) > REACH + 2) below += weights[passed++];
    cdf[k] = below;
    for (let i = passed; i < weights.length && score(i) > -REACH - 2; i++) {
      if (weights[i] === 0) continue;
      density[k] += (weights[i] * normalPdf(score(i))) / (rest * strike);
      cdf[k] = Math.min(cdf[k] + weights[i] * normalCdf(score(i)), 1);
    }
  });
  return { strikes, density, cdf };
}

/** The standard errors of the moments of prices with the given mean, from batches of the paths. */
export function momentErrors(logReturns: Float64Array, level: number): Omit<Moments, "mean"> {
  const size = Math.floor(logReturns.length / BATCHES);
  const batches = Array.from({ length: BATCHES }, (_, batch) => {
    const prices = logReturns.slice(batch * size, (batch + 1) * size).map(Math.exp);
    const centre = mean(prices);
    const [second, third, fourth] = [2, 3, 4].map((order) =>
      mean(prices.map((price) => (price / centre - 1) ** order)),
    );
    return [level * Math.sqrt(second), third / second ** 1.5, fourth / second ** 2];
  });
  const [sd, skewness, kurtosis] = [0, 1, 2].map(
    (j) =>
      standardDeviation(Float64Array.from(batches, (batch) => batch[j])) / Math.sqrt(BATCHES - 1),
  );
  return { sd, skewness, kurtosis };
}
