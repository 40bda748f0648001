import { clamp } from "../../numerics/elementary";
import { NoAnswer } from "../../numerics/failure";
import { partOf, type Job } from "../../numerics/job";
import type { Random } from "../../numerics/random";
import { countBelow, mean, sorted, sum } from "../../numerics/statistics";
import { densityAt } from "./density-table";
import type { Expiry, Fitted } from "./estimate";
import { observationsOf, type Observations } from "./observations";
import { fitSpline } from "./spline-density";
import { chiSquare, splinePosterior } from "./spline-posterior";

/** The size of a quote's error is taken from the residuals of at least this many around it. */
const NEIGHBOURS = 15;
/** An estimator may find no answer for this share of the simulated chains. */
const MOST_FAILURES = 0.1;

/** Independent normal errors whose size follows the residuals across the strikes. */
function errorsLike(
  { list, leastError }: Observations,
  fitted: Float64Array,
  kept: number,
): (random: Random) => Float64Array {
  const variances = new Float64Array(list.length);
  const reach = Math.max(NEIGHBOURS, Math.ceil(list.length / 8));
  // Spare quotes are often stale, and were not fitted.
  for (const spare of [false, true]) {
    const group = [...list.keys()].filter((i) => list[i].spare === spare);
    const totals = [0];
    group.forEach((i, n) =>
      totals.push(totals[n] + ((list[i].value - fitted[i]) / list[i].noise) ** 2),
    );
    const width = Math.min(reach, group.length);
    const share = spare
      ? 1
      : 1 -
        ((1 - kept) * new Set(group.map((i) => list[i].type * list[i].strike)).size) / group.length;
    group.forEach((i, n) => {
      const from = clamp(n - (width >> 1), 0, group.length - width);
      variances[i] = (totals[from + width] - totals[from]) / (width * share);
    });
  }
  const freedom = Math.max(Math.min(reach, list.length) * kept, 1);
  return (random) => {
    const doubt = freedom / chiSquare(random, freedom);
    return variances.map(
      (variance, i) =>
        list[i].noise * Math.max(Math.sqrt(doubt * variance), leastError) * random.normal(),
    );
  };
}

/**
 * Draws of an estimate's error at some strikes. Each takes a density that could have given the
 * quotes, simulates quotes from it and estimates again, so the estimator's bias is part of the error.
 * The spline has no `again`: the densities are drawn around it already.
 */
export function errorDraws(
  expiry: Expiry,
  { estimate, again, intraday }: Fitted,
  strikes: Float64Array,
  { draws, random }: { draws: number; random: Random },
  job: Job,
): Float64Array[] {
  const observations = observationsOf(expiry);
  const { list } = observations;
  // The median trade of a moving market is a poor guide, so the fitted prices stand in for it.
  const forward = intraday?.forward ?? expiry.forward;
  const quotes = intraday
    ? expiry.quotes.map((quote, i) => ({
        ...quote,
        bid: estimate.prices[i],
        ask: estimate.prices[i],
      }))
    : expiry.quotes;
  const spline = fitSpline(quotes, { ...expiry, forward }, partOf(job, 0, 0.1));
  const growth = forward / expiry.forward;
  const quoted = Float64Array.from(new Set(list.map(({ strike }) => strike)));
  const posterior = splinePosterior(
    spline,
    strikes,
    quoted.map((strike) => strike / growth),
  );
  const places = list.map(({ strike }) => countBelow(quoted, strike));
  const spread = (values: Float64Array): Float64Array =>
    Float64Array.from(list, ({ type, strike }, i) => {
      const moved = Math.max(type * (growth - strike), 0) - Math.max(type * (1 - strike), 0);
      return growth * values[places[i]] + moved;
    });
  const drawErrors =
    intraday?.errors ?? errorsLike(observations, spread(posterior.values), posterior.kept);
  const estimated = strikes.map((strike) => densityAt(estimate.table, strike));
  const found: Float64Array[] = [];
  for (let failures = 0; found.length < draws;) {
    job.progress(0.1 + (0.9 * found.length) / draws, "Simulating the bands");
    const truth = posterior.draw(random);
    try {
      const values = spread(truth.values);
      const density = again?.(
        drawErrors(random).map((error, i) => values[i] + error),
        strikes,
      );
      found.push((density ?? estimated).map((value, i) => value - truth.density[i]));
    } catch (error) {
      if (!(error instanceof NoAnswer)) throw error;
      if (++failures > MOST_FAILURES * draws)
        throw new NoAnswer("output: the quotes are too few or too noisy for bands by this method.");
    }
  }
  return found;
}

/** Half the widths of bands that hold the truth at each strike, and at all strikes at once. */
export function bandRadii(
  errors: Float64Array[],
  level: number,
): Record<"pointwise" | "uniform", Float64Array> {
  const draws = errors.length;
  // One more draw would fall below this rank with the very probability that is asked for.
  const limit = (sizes: number[]): number =>
    sorted(sizes)[Math.ceil(level * (draws + 1) - 1e-9) - 1];
  const byStrike = Array.from(errors[0], (_, i) => errors.map((error) => Math.abs(error[i])));
  const totals = byStrike.map(sum);
  // Each draw is measured against the others, as the true error would be.
  const largest = errors.map((_, draw) =>
    byStrike.reduce(
      (most, sizes, i) =>
        Math.max(most, ((draws - 1) * sizes[draw]) / (totals[i] - sizes[draw]) || 0),
      0,
    ),
  );
  const pointwise = Float64Array.from(byStrike, limit);
  const factor = limit(largest);
  return {
    pointwise,
    uniform: pointwise.map((radius, i) => Math.max(radius, factor * mean(byStrike[i]))),
  };
}
