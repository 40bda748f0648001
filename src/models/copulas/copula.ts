import { partOf, type Job } from "../../numerics/job";
import type { Random } from "../../numerics/random";
import {
  ARCHIMEDEAN,
  ARCHIMEDEAN_NAMES,
  unrotatedPoint,
  type Archimedean,
  type Rotation,
} from "./archimedean";
import { fitArchimedean, fitToPoints, type ArchimedeanCopula } from "./archimedean-fit";
import { archimedeanSampler } from "./archimedean-sampler";
import {
  ellipticalSampler,
  fitGaussianCopula,
  fitStudentCopula,
  type EllipticalCopula,
} from "./elliptical";

export const COPULA_FAMILIES = ["t", "gaussian", ...ARCHIMEDEAN_NAMES] as const;
export type CopulaFamily = (typeof COPULA_FAMILIES)[number];

export type Elliptical = Omit<EllipticalCopula, "logLikelihood">;
/** A family with its parameters. */
export type CopulaLaw = Elliptical | Archimedean;
/** A law that was fitted. */
export type Copula = EllipticalCopula | ArchimedeanCopula;

export function isElliptical<C extends CopulaLaw>(copula: C): copula is Extract<C, Elliptical> {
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

/**
 * Every family in every distinct rotation, best first by Akaike's criterion. Those whose likelihood
 * has no maximum on this sample have no such criterion, and are left out.
 */
export function rankCopulas(scores: Float64Array[], job: Job): Copula[] {
  const dimension = scores[0].length;
  const rotations: Rotation[] = dimension === 2 ? [0, 90, 180, 270] : [0, 180];
  const families = ARCHIMEDEAN_NAMES.filter(
    (family) => !ARCHIMEDEAN[family].singular && ARCHIMEDEAN[family].range(dimension),
  );
  const fits: Copula[] = [fitStudentCopula(scores, partOf(job, 0, 0.1)), fitGaussianCopula(scores)];
  rotations.forEach((rotation, turn) => {
    const points = scores.map((row) => unrotatedPoint(rotation, row));
    families.forEach((family, i) => {
      if (family === "frank" && dimension === 2 && rotation) return;
      const done = (turn + i / families.length) / rotations.length;
      job.progress(0.1 + 0.9 * done, "Comparing the copulas");
      const fit = fitToPoints(family, rotation, points, "ml");
      if (fit.method === "ml") fits.push(fit);
    });
  });
  return fits.sort((a, b) => aic(a) - aic(b));
}

/** Fills a row with the normal scores of one draw. */
export function copulaSampler(copula: CopulaLaw, random: Random): (scores: Float64Array) => void {
  return isElliptical(copula)
    ? ellipticalSampler(copula, random)
    : archimedeanSampler(copula, random);
}
