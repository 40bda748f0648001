import { addOuterProduct, cholesky, logDeterminant, solveCholesky } from "../../numerics/cholesky";
import { NoAnswer } from "../../numerics/failure";
import type { Job } from "../../numerics/job";
import { sumOfLogOnePlus } from "../../numerics/log-product";
import { minimiseOnGrid } from "../../numerics/minimise-scalar";
import type { Random } from "../../numerics/random";
import { dot, sum } from "../../numerics/statistics";
import { studentLogConstant } from "../../numerics/student";
import { studentScoreMap } from "../distributions/margin";
import { DF_RANGE } from "../distributions/student-fit";

export interface EllipticalCopula {
  family: "gaussian" | "t";
  /** Row-major and symmetric. */
  correlation: Float64Array;
  /** Infinite for the Gaussian copula. */
  df: number;
  logLikelihood: number;
}

/** Keeps the matrix invertible when one variable is a combination of others. */
const RIDGE = 1e-9;
const DF_GRID = [DF_RANGE.highest, 14, 6, 3, DF_RANGE.lowest];

/** One array for each variable, so that the inner loops run along the observations. */
type Columns = Float64Array[];

function columnsOf(rows: Float64Array[]): Columns {
  return Array.from(rows[0], (_, j) => new Float64Array(rows.length).map((_, i) => rows[i][j]));
}

/** Maximum likelihood, from one row of normal scores per observation. */
export function fitGaussianCopula(scores: Float64Array[]): EllipticalCopula {
  const columns = columnsOf(scores);
  const likelihood = new Likelihood(columns);
  const { correlation, value } = likelihood.maximise(Infinity, likelihood.start());
  const margins = columns.reduce((total, column) => total - dot(column, column) / 2, 0);
  return { family: "gaussian", correlation, df: Infinity, logLikelihood: value - margins };
}

/** Maximum likelihood in all parameters: the correlations are profiled out of the search for df. */
export function fitStudentCopula(scores: Float64Array[], job: Job): EllipticalCopula {
  const columns = columnsOf(scores);
  const latent = columns.map((column) => column.slice());
  const squares = new Float64Array(scores.length);
  const likelihood = new Likelihood(latent);
  let correlation = likelihood.start();
  let best: EllipticalCopula = { family: "t", correlation, df: NaN, logLikelihood: -Infinity };
  let trials = 0;
  const loss = (inverseDf: number): number => {
    job.progress(1 - 0.85 ** trials++, "Fitting the copula");
    const df = 1 / inverseDf;
    const { fromScore } = studentScoreMap(df);
    let margins = 0;
    columns.forEach((column, j) => {
      for (let i = 0; i < column.length; i++) {
        latent[j][i] = fromScore(column[i]);
        squares[i] = latent[j][i] ** 2;
      }
      margins -= ((df + 1) / 2) * sumOfLogOnePlus(squares, inverseDf);
    });
    const joint = likelihood.maximise(df, correlation);
    correlation = joint.correlation;
    const constant =
      studentLogConstant(df, columns.length) - columns.length * studentLogConstant(df);
    const logLikelihood = joint.value + scores.length * constant - margins;
    if (logLikelihood > best.logLikelihood) best = { family: "t", correlation, df, logLikelihood };
    return -logLikelihood;
  };
  minimiseOnGrid(
    loss,
    DF_GRID.map((df) => 1 / df),
    2e-5,
  );
  return best;
}

interface Evaluation {
  correlation: Float64Array;
  /** The joint log density of the observations, without its constant. */
  value: number;
}

/** Of a multivariate normal or t law with unit scales, as a function of its correlations. */
class Likelihood {
  private readonly whitened: Columns;
  /** Each observation's squared Mahalanobis distance, under the matrix last evaluated. */
  private readonly distances: Float64Array;
  private readonly weighted: Float64Array;

  constructor(private readonly columns: Columns) {
    this.whitened = columns.map((column) => new Float64Array(column.length));
    this.distances = new Float64Array(columns[0].length);
    this.weighted = new Float64Array(columns[0].length);
  }

  start(): Float64Array {
    const size = this.columns.length;
    const scatter = this.scatter(Infinity);
    const root = (i: number): number => Math.sqrt(scatter[i * (size + 1)]);
    return scatter.map((entry, at) => entry / (root(Math.floor(at / size)) * root(at % size)));
  }

  /**
   * Fisher scoring under a unit diagonal. With S the weighted scatter matrix, the next estimate is
   * S + RΛR, where the diagonal Λ restores the ones. Merely rescaling S would miss the maximum.
   */
  maximise(df: number, start: Float64Array): Evaluation {
    let current = this.evaluate(df, start);
    for (let iteration = 0; current && iteration < 2000; iteration++) {
      const { correlation, value } = current;
      const target = withUnitDiagonal(this.scatter(df), correlation, this.columns.length);
      let next: Evaluation | undefined;
      for (let share = 1; share > 1e-6 && !(next && next.value > value); share /= 2) {
        next = this.evaluate(
          df,
          correlation.map((r, at) => r + share * (target[at] - r)),
        );
        if (next && Math.abs(next.value - value) < 1e-9 * this.distances.length) return next;
      }
      if (!next || next.value <= value) return current;
      current = next;
    }
    throw new NoAnswer(
      "The copula's correlations did not converge. Use more rows or fewer assets.",
    );
  }

  private evaluate(df: number, correlation: Float64Array): Evaluation | undefined {
    const { columns, whitened, distances } = this;
    const [size, count] = [columns.length, distances.length];
    const lower = cholesky(correlation, size);
    if (!lower) return undefined;
    distances.fill(0);
    for (let j = 0; j < size; j++) {
      const rest = whitened[j];
      rest.set(columns[j]);
      for (let k = 0; k < j; k++) {
        const earlier = whitened[k];
        const loading = lower[j * size + k];
        for (let i = 0; i < count; i++) rest[i] -= loading * earlier[i];
      }
      const scale = 1 / lower[j * (size + 1)];
      for (let i = 0; i < count; i++) {
        rest[i] *= scale;
        distances[i] += rest[i] * rest[i];
      }
    }
    const misfit =
      df === Infinity ? sum(distances) : (df + size) * sumOfLogOnePlus(distances, 1 / df);
    return { correlation, value: -(count * logDeterminant(lower, size) + misfit) / 2 };
  }

  /** Under a t law, a distant observation weighs less. */
  private scatter(df: number): Float64Array {
    const { columns, distances, weighted } = this;
    const [size, count] = [columns.length, distances.length];
    const scatter = new Float64Array(size * size);
    for (let j = 0; j < size; j++) {
      const column = columns[j];
      if (df === Infinity) weighted.set(column);
      else
        for (let i = 0; i < count; i++)
          weighted[i] = (column[i] * (df + size)) / (df + distances[i]);
      for (let k = 0; k <= j; k++)
        scatter[j * size + k] = scatter[k * size + j] = dot(weighted, columns[k]) / count;
      scatter[j * (size + 1)] += RIDGE;
    }
    return scatter;
  }
}

function withUnitDiagonal(scatter: Float64Array, r: Float64Array, size: number): Float64Array {
  const squares = r.map((entry, at) => entry * entry + (at % (size + 1) ? 0 : 1e-12));
  const lower = cholesky(squares, size);
  if (!lower) return r;
  const shortfall = Float64Array.from({ length: size }, (_, i) => 1 - scatter[i * (size + 1)]);
  const multipliers = solveCholesky(lower, shortfall);
  for (let k = 0; k < size; k++) {
    addOuterProduct(scatter, r.subarray(k * size, (k + 1) * size), multipliers[k]);
  }
  for (let i = 0; i < size; i++) {
    scatter[i * (size + 1)] = 1;
    for (let j = 0; j < i; j++) scatter[j * size + i] = scatter[i * size + j];
  }
  return scatter;
}

type Shape = Pick<EllipticalCopula, "correlation" | "df">;

/** Fills a row with one draw of the multivariate normal or t law behind the copula. */
export function latentSampler(
  { correlation, df }: Shape,
  random: Random,
): (row: Float64Array) => void {
  const dimension = Math.round(Math.sqrt(correlation.length));
  const lower = cholesky(correlation, dimension);
  if (!lower) throw new NoAnswer("The copula's correlation matrix is not positive definite.");
  const independent = new Float64Array(dimension);
  return (row) => {
    const mixing = df === Infinity ? 1 : Math.sqrt(df / 2 / random.gamma(df / 2));
    for (let i = 0; i < dimension; i++) {
      independent[i] = random.normal();
      let normal = 0;
      for (let k = 0; k <= i; k++) normal += lower[i * dimension + k] * independent[k];
      row[i] = mixing * normal;
    }
  };
}

/** Fills a row with the normal scores of one draw. */
export function ellipticalSampler(copula: Shape, random: Random): (scores: Float64Array) => void {
  const draw = latentSampler(copula, random);
  if (copula.df === Infinity) return draw;
  const { toScore } = studentScoreMap(copula.df);
  return (scores) => {
    draw(scores);
    for (let i = 0; i < scores.length; i++) scores[i] = toScore(scores[i]);
  };
}
