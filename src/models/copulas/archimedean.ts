import { clamp } from "../../numerics/elementary";
import { minimiseOnGrid } from "../../numerics/minimise-scalar";
import { logNormalCdf, normalQuantileOfLog } from "../../numerics/normal";
import type { Random } from "../../numerics/random";
import { SCORE_LIMIT } from "../distributions/margin";
import { clayton } from "./clayton";
import { frank } from "./frank";
import { gumbel } from "./gumbel";

export const ARCHIMEDEAN = { clayton, gumbel, frank };
export type ArchimedeanName = keyof typeof ARCHIMEDEAN;

/** 180 reflects every variable (the survival copula); 90 the first of two, and 270 the second. */
export type Rotation = 0 | 90 | 180 | 270;

export interface ArchimedeanCopula {
  family: ArchimedeanName;
  rotation: Rotation;
  theta: number;
  /** The best fit lies at an end of the range of θ, which mostly means that the family is wrong. */
  onBoundary: boolean;
  logLikelihood: number;
}

/** Finer towards perfect dependence, where the likelihood changes fastest. */
const STRENGTHS = [0, 0.1, 0.25, 0.45, 0.7, 0.9, 0.99, 1 - 1e-9];

function signOf(rotation: Rotation, variable: number): number {
  return rotation === 180 || rotation === (variable === 0 ? 90 : 270) ? -1 : 1;
}

/** Maximum likelihood, from one row of normal scores per observation. */
export function fitArchimedean(
  family: ArchimedeanName,
  rotation: Rotation,
  scores: Float64Array[],
): ArchimedeanCopula {
  const { theta, logDensity, allowsNegative } = ARCHIMEDEAN[family];
  const dimension = scores[0].length;
  const points = scores.map((row) =>
    row.map((z, j) => logNormalCdf(clamp(signOf(rotation, j) * z, -SCORE_LIMIT, SCORE_LIMIT))),
  );
  const loss = (strength: number): number => {
    if (strength === 0) return 0;
    const density = logDensity(theta(strength), dimension);
    return -points.reduce((total, point) => total + density(point), 0);
  };
  const negative = allowsNegative && dimension === 2 ? STRENGTHS.slice(1).map((s) => -s) : [];
  const grid = [...negative.reverse(), ...STRENGTHS];
  const best = minimiseOnGrid(loss, grid, 1e-8);
  return {
    family,
    rotation,
    theta: theta(best.x),
    onBoundary: best.x - grid[0] < 1e-7 || best.x > 1 - 1e-7,
    logLikelihood: -best.value,
  };
}

/** Fills a row with the normal scores of one draw. */
export function archimedeanSampler(
  { family, rotation, theta }: Pick<ArchimedeanCopula, "family" | "rotation" | "theta">,
  random: Random,
): (scores: Float64Array) => void {
  if (theta === ARCHIMEDEAN[family].theta(0)) {
    return (scores) => scores.forEach((_, j) => (scores[j] = random.normal()));
  }
  const draw = ARCHIMEDEAN[family].sampler(theta, random);
  return (scores) => {
    draw(scores);
    for (let j = 0; j < scores.length; j++) {
      scores[j] = signOf(rotation, j) * normalQuantileOfLog(scores[j]);
    }
  };
}
