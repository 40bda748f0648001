import type { Job } from "../../../numerics/job";
import type { Random } from "../../../numerics/random";
import { quantile, sorted } from "../../../numerics/statistics";
import { garchUpdate, type Garch } from "../garch/model";
import { estimateArma, type Bandwidths } from "./arma";
import { logSquareNoise, type Noise } from "./noise";

// h′ = g(e, h) for an unknown g, after Franke, Holzberger and Müller (2002), section 17.3.

export interface GarchDesign {
  /** The last shocks at which g is estimated. None is zero. */
  places: Float64Array;
  /** Whether falls and rises each get an estimate of their own. */
  asymmetric: boolean;
  bandwidths: Bandwidths;
  /** Of the shocks over their volatility; undefined for normal ones. */
  df: number | undefined;
}

export const logSquare = (shock: number): number => 2 * Math.log(Math.abs(shock));

/**
 * The next variance at the i-th of the places and a last variance, or NaN. It is the ARMA estimate
 * for log e² = log h + log Z². Shocks that are NaN are left out, with both their pairs.
 */
export function estimateGarch(
  shocks: Float64Array,
  { places, asymmetric, bandwidths }: GarchDesign,
  noise: Noise,
): (i: number, variance: number) => number {
  const logs = shocks.map(logSquare);
  const sideOf = (shock: number): number => Number(asymmetric && shock < 0);
  const sides = (asymmetric ? [0, 1] : [0]).map((side) => {
    const rows: number[] = [];
    for (let t = 0; t < shocks.length - 1; t++)
      if (sideOf(shocks[t]) === side && Number.isFinite(logs[t] + logs[t + 1])) rows.push(t);
    const [current, next] = [0, 1].map((lead) => new Float64Array(rows).map((t) => logs[t + lead]));
    // Nothing is near infinity, so the other side's places cost nothing.
    const own = places.map((place) => (sideOf(place) === side ? logSquare(place) : Infinity));
    return rows.length
      ? estimateArma({ current, next }, own, noise, bandwidths, "decreasing")
      : () => NaN;
  });
  return (i, variance) =>
    Math.exp(sides[sideOf(places[i])](i, logSquare(places[i]) - Math.log(variance)));
}

const BURN_IN = 200;

function simulatedShocks(
  model: Garch,
  variance: number,
  count: number,
  random: Random,
): Float64Array {
  const { df } = model;
  const update = garchUpdate(model);
  const shocks = new Float64Array(BURN_IN + count).map(() => {
    const mixing = df === undefined ? 1 : (df - 2) / (2 * random.gamma(df / 2));
    const shock = Math.sqrt(variance * mixing) * random.normal();
    variance = update(variance, shock);
    return shock;
  });
  return shocks.subarray(BURN_IN);
}

/** The next volatility after one shock and one variance. NaN where the data says too little. */
export interface Checked {
  estimate: number;
  /** The estimate without the bias that it has under the parametric model. */
  corrected: number;
  parametric: number;
  /** Under that model, the corrected estimate lies between these in 90% of samples. */
  lower: number;
  upper: number;
}

/**
 * For each last variance and each place. The kernel blurs the log variance by about as much as that
 * varies, which biases the estimate. Samples from a parametric model measure that bias.
 */
export function checkedEstimates(
  shocks: Float64Array,
  design: GarchDesign,
  variances: number[],
  { model, draws, random }: { model: Garch; draws: number; random: Random },
  job: Job,
): Checked[][] {
  const noise = logSquareNoise(design.df);
  const surface = (sample: Float64Array): Float64Array[] => {
    const estimate = estimateGarch(sample, design, noise);
    return variances.map((variance) =>
      design.places.map((_, i) => Math.sqrt(estimate(i, variance))),
    );
  };
  const simulated = Array.from({ length: draws }, (_, draw) => {
    job.progress(draw / draws, "Measuring the bias");
    return surface(
      simulatedShocks({ ...model, df: design.df }, variances[0], shocks.length, random),
    );
  });
  const update = garchUpdate(model);
  return surface(shocks).map((curve, j) =>
    Array.from(curve, (estimate, i) => {
      const parametric = Math.sqrt(update(variances[j], design.places[i]));
      const found = sorted(simulated.map((each) => each[j][i]).filter(Number.isFinite));
      const factor = found.length > draws / 2 ? parametric / quantile(found, 0.5) : NaN;
      const [lower, upper] = [0.05, 0.95].map((p) => factor * quantile(found, p));
      return { estimate, corrected: factor * estimate, parametric, lower, upper };
    }),
  );
}
