import { partOf, type Job } from "../../numerics/job";
import type { Random } from "../../numerics/random";
import {
  archimedeanSampler,
  fitArchimedean,
  type ArchimedeanCopula,
  type Rotation,
} from "./archimedean";
import {
  ellipticalSampler,
  fitGaussianCopula,
  fitStudentCopula,
  type EllipticalCopula,
} from "./elliptical";

export const COPULA_FAMILIES = ["t", "gaussian", "clayton", "gumbel", "frank"] as const;
export type CopulaFamily = (typeof COPULA_FAMILIES)[number];
export type Copula = EllipticalCopula | ArchimedeanCopula;

export function isElliptical(copula: Copula): copula is EllipticalCopula {
  return "correlation" in copula;
}

/** Maximum likelihood, from one row of normal scores per observation. */
export function fitCopula(
  family: CopulaFamily,
  rotation: Rotation,
  scores: Float64Array[],
  job: Job,
): Copula {
  job.progress(0, "Fitting the copula");
  if (family === "t") return fitStudentCopula(scores, job);
  return family === "gaussian"
    ? fitGaussianCopula(scores)
    : fitArchimedean(family, rotation, scores);
}

export function aic(copula: Copula): number {
  const entries = isElliptical(copula) ? copula.correlation.length : 0;
  const correlations = (entries - Math.sqrt(entries)) / 2;
  return 2 * (correlations + (copula.family === "gaussian" ? 0 : 1) - copula.logLikelihood);
}

/** Every family in every distinct rotation, best first by Akaike's criterion. */
export function rankCopulas(scores: Float64Array[], job: Job): Copula[] {
  const pair = scores[0].length === 2;
  const rotationsOf = (family: CopulaFamily): Rotation[] => {
    if (family === "t" || family === "gaussian" || (family === "frank" && pair)) return [0];
    return pair ? [0, 90, 180, 270] : [0, 180];
  };
  const candidates = COPULA_FAMILIES.flatMap((family) =>
    rotationsOf(family).map((rotation) => ({ family, rotation })),
  );
  return candidates
    .map(({ family, rotation }, i) => {
      const part = partOf(job, i / candidates.length, (i + 1) / candidates.length);
      return fitCopula(family, rotation, scores, part);
    })
    .sort((a, b) => aic(a) - aic(b));
}

/** Fills a row with the normal scores of one draw. */
export function copulaSampler(copula: Copula, random: Random): (scores: Float64Array) => void {
  return isElliptical(copula)
    ? ellipticalSampler(copula, random)
    : archimedeanSampler(copula, random);
}
