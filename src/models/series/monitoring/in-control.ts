import { dot, fitLine, mean, standardDeviation } from "../../../numerics/statistics";

/** What a series does while nothing has changed: value = mean + beta × benchmark + AR(1) noise. */
export interface InControl {
  mean: number;
  beta?: number;
  ar?: number;
  /** Of the noise's innovations. */
  sd: number;
  /** The innovations over their deviation, for the whole series. */
  scores: Float64Array;
}

export interface InControlSettings {
  /** How many of the first values the model is fitted to. */
  training: number;
  mean?: number;
  sd?: number;
  autoregression: boolean;
}

/** The two steps of least squares in section 11.4 of Knoth (2002). */
export function fitInControl(
  values: Float64Array,
  benchmark: Float64Array | undefined,
  settings: InControlSettings,
): InControl {
  const early = (series: Float64Array): Float64Array => series.subarray(0, settings.training);
  const beta = benchmark && slopeOn(early(benchmark), early(values), settings.mean);
  const own = benchmark ? values.map((value, t) => value - (beta ?? 0) * benchmark[t]) : values;
  const centre = settings.mean ?? mean(early(own));
  const noise = own.map((value) => value - centre);

  const before = early(noise).subarray(0, -1);
  const ar = settings.autoregression ? slopeOn(before, early(noise).subarray(1), 0) : undefined;
  const carried = ar ?? 0;
  // The first value has none before it, and so the larger variance of the noise itself.
  const innovations = noise.map((value, t) =>
    t ? value - carried * noise[t - 1] : value * Math.sqrt(1 - carried * carried),
  );
  const freedom = settings.training - 1 - Number(beta !== undefined) - Number(ar !== undefined);
  const sd =
    settings.sd ?? standardDeviation(early(innovations)) * Math.sqrt(settings.training / freedom);
  return { mean: centre, beta, ar, sd, scores: innovations.map((value) => value / sd) };
}

function slopeOn(x: Float64Array, y: Float64Array, intercept: number | undefined): number {
  if (intercept === undefined) return fitLine(x, y).slope;
  const rises = y.map((value) => value - intercept);
  return dot(x, rises) / dot(x, x);
}
