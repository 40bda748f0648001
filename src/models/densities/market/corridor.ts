import { normalQuantile } from "../../../numerics/normal";
import { gaussLegendre, integrate } from "../../../numerics/quadrature";
import { mean } from "../../../numerics/statistics";

/** Density forecasts over one horizon, each with the probability that it gave to less than what happened. */
export interface Forecasts {
  /** Ascending, in the unit of the horizon. */
  dates: Float64Array;
  probabilities: Float64Array;
  horizon: number;
}

/** The probabilities up to `mass`, or half of it at each end. */
export interface Tail {
  mass: number;
  bothEnds: boolean;
}

export const LIMITS = ["overlap", "sample"] as const;

const RULE = gaussLegendre(16);

/** Of the events that each of two normal variables with correlation ρ lies below a (Plackett). */
function tailCovariance(a: number, rho: number): number {
  const density = (angle: number): number => Math.exp((-a * a) / (1 + Math.sin(angle)));
  return integrate(density, 0, Math.asin(rho), RULE) / (2 * Math.PI);
}

function overlappingPairs(
  { dates, horizon }: Forecasts,
  visit: (s: number, t: number) => void,
): void {
  for (let t = 0; t < dates.length; t++)
    for (let s = t - 1; s >= 0 && dates[t] - dates[s] < horizon; s--) visit(s, t);
}

/** If the forecasts are right and the price is a random walk, two are correlated by their overlap. */
function varianceFromOverlap(forecasts: Forecasts, { mass, bothEnds }: Tail): number {
  const { dates, horizon } = forecasts;
  const pairs = new Map<number, number>();
  overlappingPairs(forecasts, (s, t) => {
    const gap = dates[t] - dates[s];
    pairs.set(gap, (pairs.get(gap) ?? 0) + 1);
  });
  const a = normalQuantile(bothEnds ? mass / 2 : mass);
  let total = dates.length * mass * (1 - mass);
  for (const [gap, count] of pairs) {
    const rho = 1 - gap / horizon;
    const same = tailCovariance(a, rho);
    total += 2 * count * (bothEnds ? 2 * (same + tailCovariance(a, -rho)) : same);
  }
  return total / dates.length ** 2;
}

/** Equation (38) of Härdle and Hlávka, but no less than for independent forecasts. */
function varianceFromSample(forecasts: Forecasts, hits: Float64Array, mass: number): number {
  const [share, count] = [mean(hits), hits.length];
  let total = count * share * (1 - share);
  overlappingPairs(forecasts, (s, t) => {
    total += 2 * (1 - (t - s) / count) * (hits[s] - share) * (hits[t] - share);
  });
  return Math.max(total, count * mass * (1 - mass)) / count ** 2;
}

/** How often what happened fell into a tail, and the standard error of that share. */
export function tailShare(
  forecasts: Forecasts,
  tail: Tail,
  limits: (typeof LIMITS)[number],
): { share: number; error: number } {
  const hits = forecasts.probabilities.map((p) =>
    Number(tail.bothEnds ? Math.min(p, 1 - p) < tail.mass / 2 : p <= tail.mass),
  );
  const variance =
    limits === "overlap"
      ? varianceFromOverlap(forecasts, tail)
      : varianceFromSample(forecasts, hits, tail.mass);
  return { share: mean(hits), error: Math.sqrt(variance) };
}
