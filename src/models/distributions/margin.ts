import { clamp } from "../../numerics/elementary";
import { interpolant, wideInterpolant } from "../../numerics/interpolant";
import { unwatched } from "../../numerics/job";
import { normalCdf, normalQuantile, normalQuantileOfLog } from "../../numerics/normal";
import { bracketIncreasing, findRoot } from "../../numerics/roots";
import { mean, midRank, quantile, sorted, standardDeviation } from "../../numerics/statistics";
import { tabulatedFromScore, tabulatedToScore } from "../../numerics/student-table";
import { fitStable } from "./stable/fit";
import { inForm } from "./stable/law";
import { StandardStable } from "./stable/standard";
import { fitStudent } from "./student-fit";
import { ghScoreMap } from "./hyperbolic/distribution";
import { fitGhTails } from "./hyperbolic/fit";
import { ghMoments, rescaledGh, type GhLaw, type GhSubfamily } from "./hyperbolic/law";

export const MARGIN_KINDS = ["t", "normal", "empirical", "stable", "nig", "hyperbolic"] as const;
export type MarginKind = (typeof MARGIN_KINDS)[number];

/** Beyond this share of zeros, a likelihood with a shape begins to fit their spike, not the tails. */
export const MOST_STILL = 0.2;

export function hasShape(kind: string): boolean {
  return ["t", "stable", "nig", "hyperbolic"].includes(kind);
}

/** The law of `location + scale·X`, for a standard X of the given shape. */
export type Margin = { location: number; scale: number } & (
  | { kind: "normal" }
  | { kind: "t"; df: number }
  | { kind: "stable"; alpha: number; beta: number }
  | { kind: GhSubfamily; law: GhLaw }
  | { kind: "empirical"; ascending: Float64Array }
);

/** Between values and normal scores, which stand in for probabilities since they suit both tails. */
export interface ScoreMap {
  toScore: (x: number) => number;
  fromScore: (score: number) => number;
}

/** Where a score must become a probability, it stops here, at about 1e-138. */
export const SCORE_LIMIT = 25;
const TOLERANCE = 1e-10;

export function fitMargin(kind: MarginKind, sample: Float64Array): Margin {
  if (kind === "normal") return { kind, location: mean(sample), scale: standardDeviation(sample) };
  const ascending = sorted(sample);
  if (kind === "t") return { kind, ...fitStudent(ascending) };
  if (kind === "stable") {
    const { alpha, beta, sigma, mu } = fitStable(ascending, "ml", "S0", unwatched).law;
    return { kind, alpha, beta, location: mu, scale: sigma };
  }
  if (kind === "nig" || kind === "hyperbolic") {
    const law = fitGhTails(ascending, kind);
    const { mean: location, deviation: scale } = ghMoments(law);
    return { kind, location, scale, law: rescaledGh(law, -location / scale, 1 / scale) };
  }
  const [location, scale] = [mean(sample), standardDeviation(sample)];
  return { kind, location, scale, ascending: ascending.map((x) => (x - location) / scale) };
}

/** The law's mean, or its location where it has none. */
export function marginMean(margin: Margin): number {
  if (margin.kind !== "stable" || margin.alpha <= 1) return margin.location;
  return inForm({ ...margin, sigma: margin.scale, mu: margin.location, form: "S0" }, "S1").mu;
}

export function scoreMap(margin: Margin): ScoreMap {
  const { location, scale } = margin;
  const standard = standardScoreMap(margin);
  return {
    toScore: (x) => standard.toScore((x - location) / scale),
    fromScore: (score) => location + scale * standard.fromScore(score),
  };
}

export function studentScoreMap(df: number): ScoreMap {
  const fromScore = tabulatedFromScore(df);
  return {
    toScore: tabulatedToScore(df),
    fromScore: (score) => fromScore(clamp(score, -SCORE_LIMIT, SCORE_LIMIT)),
  };
}

function standardScoreMap(margin: Margin): ScoreMap {
  switch (margin.kind) {
    case "normal":
      return { toScore: (x) => x, fromScore: (score) => score };
    case "t":
      return studentScoreMap(margin.df);
    case "stable":
      return stableScoreMap(new StandardStable(margin.alpha, margin.beta));
    case "nig":
    case "hyperbolic":
      return ghScoreMap(margin.law);
    case "empirical":
      return empiricalScoreMap(margin.ascending);
  }
}

function stableScoreMap(law: StandardStable): ScoreMap {
  const toScore = wideInterpolant(
    (x) => normalQuantileOfLog(law.logProbability(x, "S0", "lower")),
    TOLERANCE,
  );
  const fromScore = interpolant((score) => {
    const offset = (y: number): number => toScore(Math.sinh(y)) - score;
    return Math.sinh(findRoot(offset, bracketIncreasing(offset, 0, 1), 1e-13));
  }, 100 * TOLERANCE);
  return { toScore, fromScore };
}

function empiricalScoreMap(ascending: Float64Array): ScoreMap {
  return {
    toScore: (x) => normalQuantile(midRank(ascending, x) / (ascending.length + 1)),
    fromScore: (score) => quantile(ascending, normalCdf(score)),
  };
}
