import { LRUCache } from "lru-cache";
import { clamp } from "../../../numerics/elementary";
import { interpolant } from "../../../numerics/interpolant";
import { logNormalCdf, normalQuantileOfLog } from "../../../numerics/normal";
import type { Tail } from "../stable/standard";
import type { GhLaw } from "./law";
import { StandardGh } from "./standard";

/** On an edge of the family, a λ closer to 0 spreads the law over more than the range of doubles. */
export const LEAST_EDGE_LAMBDA = 0.05;
/** Of αδ, unless that is 0. Beyond them the integral's panels are too many, or too narrow for doubles. */
export const SHAPE_LIMITS = { lowest: 1e-100, highest: 1e12 };

const recent = new LRUCache<string, StandardGh>({ max: 64 });

/** A column of values mostly shares its law, and with that the table of its integral. */
function standardOf({ lambda, alpha, beta, delta }: GhLaw): { law: StandardGh; unit: number } {
  // A δ that moves under 1e-18 of the mass stands in for 0.
  const unit = delta || 10 ** (-10 / Math.min(lambda, 1)) / alpha;
  const key = `${lambda} ${alpha * unit} ${beta * unit}`;
  const law = recent.get(key) ?? new StandardGh(lambda, alpha * unit, beta * unit);
  recent.set(key, law);
  return { law, unit };
}

const signOf = (tail: Tail): number => (tail === "lower" ? 1 : -1);

export interface GhDistribution {
  logProbability(x: number, tail: Tail): number;
  /** The point whose tail has the probability exp(logP), which lies strictly between 0 and 1. */
  quantile(logP: number, tail: Tail): number;
}

export function ghDistribution(given: GhLaw): GhDistribution {
  const { law, unit } = standardOf(given);
  const { mu } = given;
  return {
    logProbability: (x, tail) => law.logProbability((x - mu) / unit, signOf(tail)),
    quantile: (logP, tail) => mu + unit * law.quantile(logP, signOf(tail)),
  };
}

/** Between values and normal scores, for a law whose spread is about one. */
export function ghScoreMap(law: GhLaw): Record<"toScore" | "fromScore", (x: number) => number> {
  const distribution = ghDistribution(law);
  return {
    toScore(x) {
      const logBelow = distribution.logProbability(x, "lower");
      return normalQuantileOfLog(clamp(logBelow, -700, -1e-300));
    },
    fromScore: interpolant(
      (score) =>
        distribution.quantile(logNormalCdf(-Math.abs(score)), score < 0 ? "lower" : "upper"),
      1e-9,
    ),
  };
}
