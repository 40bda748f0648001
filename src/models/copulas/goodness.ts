import { unwatched, type Job } from "../../numerics/job";
import { Random } from "../../numerics/random";
import { sorted } from "../../numerics/statistics";
import { generatorOf, logCdf, unrotatedPoint } from "./archimedean";
import { copulaSampler, isElliptical, type CopulaLaw } from "./copula";
import { quickPairCdf } from "./elliptical-law";
import { columnOf, empiricalCopula, ranked, rowsOf, sharesBelow } from "./empirical";
import { estimateCopula, scoreRows, type FitPlan } from "./estimate";

/** An elliptical copula of three or more variables is simulated, with this many draws per observation. */
const DRAWS_PER_ROW = 5;

/** Rows of normal scores. */
export function drawScores(
  law: CopulaLaw,
  dimension: number,
  count: number,
  random: Random,
): Float64Array[] {
  const draw = copulaSampler(law, random);
  return Array.from({ length: count }, () => {
    const row = new Float64Array(dimension);
    draw(row);
    return row;
  });
}

/** Σ (Cₙ − C)² over the observations. A rotated copula is compared with the reflected sample. */
function cramerVonMises(law: CopulaLaw, scores: Float64Array[], random: Random): number {
  const dimension = scores[0].length;
  let points = scores;
  let model: Float64Array;
  if (!isElliptical(law)) {
    const generator = generatorOf(law.family, law.theta);
    points = scores.map((row) => unrotatedPoint(law.rotation, row));
    model = Float64Array.from(points, (point) => Math.exp(logCdf(generator, point)));
  } else if (dimension === 2) model = quickPairCdf(scores, law.df)(law.correlation[1]);
  else {
    const draws = drawScores(law, dimension, DRAWS_PER_ROW * scores.length, random);
    const columns = Array.from(scores[0], (_, j) => columnOf(draws, j));
    model = sharesBelow(scoreRows(columns, "ranks"), scores);
  }
  return empiricalCopula(points).reduce((total, share, i) => total + (share - model[i]) ** 2, 0);
}

export interface Goodness {
  statistic: number;
  pValue: number;
}

/**
 * The parametric bootstrap of Genest and Rémillard (2008), on ranks, with a refit in every
 * replication. Each simulated sample is given the ties of the real one (Kojadinovic 2017).
 */
export function goodnessOfFit(
  plan: FitPlan,
  columns: Float64Array[],
  { replications, seed }: { replications: number; seed: number },
  job: Job,
): Goodness {
  const random = new Random(seed);
  const scores = scoreRows(columns, "ranks");
  const law = estimateCopula(plan, scores, unwatched);
  const statistic = cramerVonMises(law, scores, random);
  const ascending = columns.map((_, j) => sorted(columnOf(scores, j)));
  let asLarge = 0;
  for (let replication = 0; replication < replications; replication++) {
    job.progress(replication / replications, "Testing the fit");
    const draws = drawScores(law, columns.length, scores.length, random);
    const simulated = rowsOf(
      ascending.map((values, j) => {
        const { below } = ranked(columnOf(draws, j));
        return values.map((_, i) => values[below[i]]);
      }),
    );
    const refit = estimateCopula(plan, simulated, unwatched);
    if (cramerVonMises(refit, simulated, random) >= statistic) asLarge++;
  }
  return { statistic, pValue: (asLarge + 1) / (replications + 1) };
}
