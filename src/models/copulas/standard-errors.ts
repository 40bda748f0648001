import { unwatched, type Job } from "../../numerics/job";
import { standardDeviation } from "../../numerics/statistics";
import { DF_RANGE } from "../distributions/student-fit";
import { ARCHIMEDEAN, kendallTau, type Archimedean } from "./archimedean";
import { edgePower } from "./archimedean-fit";
import { isElliptical, type Copula, type CopulaLaw } from "./copula";
import { sizeOf } from "./elliptical-law";
import { pairsOf, sampleTaus } from "./empirical";
import { estimateCopula, scoreRows, type FitPlan } from "./estimate";
import { archimedeanGradient, ellipticalGradient, sandwichErrors } from "./sandwich";

/** The sandwich of an elliptical copula costs the fourth power of the number of variables. */
const MOST_IN_SANDWICH = 15;
const JACKKNIFE_GROUPS = 40;

/** θ; or the correlations pair by pair, and then the df of a t copula. */
export function parametersOf(law: CopulaLaw): number[] {
  if (!isElliptical(law)) return [law.theta];
  const size = sizeOf(law);
  const correlations = pairsOf(size).map(([a, b]) => law.correlation[a * size + b]);
  return law.family === "t" ? [...correlations, law.df] : correlations;
}

export function dfIsOnBound(df: number): boolean {
  return df > 0.9 * DF_RANGE.highest || df < 1.001 * DF_RANGE.lowest;
}

/** In the order of `parametersOf`, with NaN where there is none. The margins' own error is included. */
export function standardErrors(
  plan: FitPlan,
  copula: Copula,
  columns: Float64Array[],
  job: Job,
): number[] {
  const { method, margins } = plan;
  const dimension = columns.length;
  const direct = method === "ml" && (margins === "ranks" || margins === "uniform");
  const scores = direct || method === "tau" ? scoreRows(columns, direct ? margins : "ranks") : [];
  if (!isElliptical(copula)) {
    if (copula.onBoundary) return [NaN];
    if (method === "tau") return [sampleTaus(scores).overall.error / tauSlope(copula, dimension)];
    // A density that ends this steeply has no finite information (Smith 1985).
    if (method === "ml" && edgePower(copula.family, copula.theta, dimension) <= 1) return [NaN];
    if (!direct) return jackknife(plan, columns, job);
    return sandwichErrors(archimedeanGradient(copula, dimension), scores, margins === "ranks");
  }
  const freeDf = copula.family === "t" && !dfIsOnBound(copula.df);
  const errors =
    method === "tau"
      ? sampleTaus(scores).pairs.map(
          ({ tau, error }) => (Math.PI / 2) * Math.cos((Math.PI / 2) * tau) * error,
        )
      : direct && dimension <= MOST_IN_SANDWICH
        ? sandwichErrors(ellipticalGradient(copula, freeDf), scores, margins === "ranks")
        : jackknife(plan, columns, job);
  const correlations = pairsOf(dimension).length;
  return parametersOf(copula).map((_, k) =>
    k < correlations || freeDf ? (errors[k] ?? NaN) : NaN,
  );
}

function tauSlope({ family, theta }: Archimedean, dimension: number): number {
  const [lowest, highest] = ARCHIMEDEAN[family].range(dimension) ?? [];
  const step = 1e-4 * Math.hypot(1, theta);
  const from = Math.max(theta - step, lowest ?? theta);
  const to = Math.min(theta + step, highest ?? theta);
  return Math.abs(kendallTau(family, to) - kendallTau(family, from)) / (to - from);
}

/** Margins and copula are fitted again without each of some groups of rows in turn. */
function jackknife(plan: FitPlan, columns: Float64Array[], job: Job): number[] {
  const groups = Math.min(JACKKNIFE_GROUPS, columns[0].length);
  const refits = Array.from({ length: groups }, (_, group) => {
    job.progress(group / groups, "Finding the standard errors");
    const kept = columns.map((column) => column.filter((_, i) => i % groups !== group));
    return parametersOf(estimateCopula(plan, scoreRows(kept, plan.margins), unwatched));
  });
  return refits[0].map(
    (_, k) => Math.sqrt(groups - 1) * standardDeviation(Float64Array.from(refits, (fit) => fit[k])),
  );
}
