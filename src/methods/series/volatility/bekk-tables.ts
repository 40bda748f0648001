import { counted, notAvailable, wrongInput } from "../../../cells/cell";
import type { Entry } from "../../../cells/result";
import type { NamedSample } from "../../../cells/sample";
import { successRatios, type Comparison } from "../../../models/series/bekk/comparison";
import type { BekkFit } from "../../../models/series/bekk/fit";
import { expectedCovariances, longRunCovariance } from "../../../models/series/bekk/model";
import { valueOf, type Parameter } from "../../../models/series/bekk/parameters";
import { BekkPath, simulateTotals } from "../../../models/series/bekk/simulate";
import { NoAnswer } from "../../../numerics/failure";
import type { Job } from "../../../numerics/job";
import { quantile } from "../../../numerics/statistics";
import { ZigguratRandom } from "../../../numerics/ziggurat";
import type { TableOutput } from "../../define";
import { pathRows } from "../return-series";

export interface FittedBekk extends BekkFit {
  samples: NamedSample[];
  parameters: Parameter[];
  errors: Record<string, number | undefined>;
  persistence: number;
  starts: number;
  comparison?: Comparison;
}

export interface BekkView {
  horizon: number;
  draws: number;
  level: number;
  seed: number;
}

/** The forecasts in a moving success ratio, as in Fengler and Herwartz. */
export const WINDOW = 80;
/** The most simulated returns in one table. */
export const MOST_SIMULATED = 10_000_000;

const NO_ERROR = notAvailable(
  "This estimate has no standard error: it is on a boundary, or the likelihood is flat.",
);

type Pair = [i: number, j: number];

/** The pairs of series, with or without each series' pair with itself. */
export function pairsOf({ samples }: FittedBekk, own: boolean): Pair[] {
  return samples.flatMap((_, i) => samples.map((_, j): Pair => [i, j]).slice(own ? i : i + 1));
}

export function pairName({ samples }: FittedBekk, [i, j]: Pair): string {
  return i === j ? samples[i].name : `${samples[i].name} & ${samples[j].name}`;
}

export function covariancePath(
  { model, covariances, distances }: FittedBekk,
  [i, j]: Pair,
): Float64Array {
  return distances.map((_, t) => covariances[(t * model.size + i) * model.size + j]);
}

export function volatilityPath(fit: FittedBekk, i: number): Float64Array {
  return covariancePath(fit, [i, i]).map(Math.sqrt);
}

export function correlationPath(fit: FittedBekk, pair: Pair): Float64Array {
  const [first, second] = pair.map((i) => volatilityPath(fit, i));
  return covariancePath(fit, pair).map((covariance, t) => covariance / first[t] / second[t]);
}

export function residualPath(fit: FittedBekk, i: number): Float64Array {
  const { values } = fit.samples[i];
  return volatilityPath(fit, i).map((volatility, t) => (values[t] - fit.model.mu[i]) / volatility);
}

export function nextCovariance({ model, covariances }: FittedBekk): Float64Array {
  return covariances.slice(-(model.size ** 2));
}

export function correlationIn(matrix: Float64Array, size: number, [i, j]: Pair): number {
  if (i === j) return 1;
  return matrix[i * size + j] / Math.sqrt(matrix[i * size + i]) / Math.sqrt(matrix[j * size + j]);
}

/** Sums of the coming returns, by step from `first` on and by series. */
export function simulated(
  fit: FittedBekk,
  view: BekkView,
  first: number,
  job: Job,
): Float64Array[][] {
  const count = view.horizon * view.draws * fit.model.size;
  if (count > MOST_SIMULATED) {
    throw wrongInput(
      "draws",
      `with this horizon that is ${counted(count, "return")} to simulate, but the limit is ${counted(MOST_SIMULATED, "return")}. Use fewer draws.`,
    );
  }
  const random = new ZigguratRandom(view.seed);
  return simulateTotals(fit.model, nextCovariance(fit), { ...view, first }, random, job);
}

/** A quantile of draws, and its Monte Carlo error from the spread of its neighbours. */
function withError(ascending: Float64Array, p: number): [number, number] {
  const spread = Math.sqrt((p * (1 - p)) / ascending.length);
  const width = quantile(ascending, p + 2 * spread) - quantile(ascending, p - 2 * spread);
  return [quantile(ascending, p), width / 4];
}

function alignedRows({ samples }: FittedBekk, paths: Float64Array[]): Entry[][] {
  return pathRows(samples[0], paths).map((row) => row.toSpliced(1, 1));
}

const namesOf = ({ samples }: FittedBekk): string[] => samples.map(({ name }) => name);

type Table = TableOutput<FittedBekk, BekkView>;

function seriesTable(help: string, path: typeof volatilityPath): Table {
  return {
    help,
    header: (fit) => ["date", ...namesOf(fit)],
    rows: (fit) =>
      alignedRows(
        fit,
        fit.samples.map((_, i) => path(fit, i)),
      ),
  };
}

function pairTable(help: string, own: boolean, path: typeof covariancePath): Table {
  return {
    help,
    header: (fit) => ["date", ...pairsOf(fit, own).map((pair) => pairName(fit, pair))],
    rows: (fit) =>
      alignedRows(
        fit,
        pairsOf(fit, own).map((pair) => path(fit, pair)),
      ),
  };
}

function matrixTable(help: string, matrixOf: (fit: FittedBekk) => Float64Array): Table {
  return {
    help,
    header: (fit) => ["series", ...namesOf(fit)],
    rows(fit) {
      const [matrix, { size }] = [matrixOf(fit), fit.model];
      return namesOf(fit).map((name, i) => [name, ...matrix.subarray(i * size, (i + 1) * size)]);
    },
  };
}

export const bekkTables: Record<string, Table> = {
  parameters: {
    help: "The estimates and their standard errors. a_2_1 is row 2 and column 1 of A. Each name is an output too.",
    columns: ["parameter", "estimate", "std_error"],
    rows: ({ model, parameters, errors }) =>
      parameters.map((each) => [each.name, valueOf(model, each), errors[each.name] ?? NO_ERROR]),
  },
  covariance: pairTable(
    "For each row of the input, the variances and covariances that were forecast a row before.",
    true,
    covariancePath,
  ),
  volatility: seriesTable("The roots of those variances.", volatilityPath),
  correlation: pairTable("The correlations of those covariances.", false, correlationPath),
  residuals: seriesTable("Each shock over its volatility.", residualPath),
  next_covariance: matrixTable("The covariance matrix of the row after the last.", nextCovariance),
  long_run_covariance: matrixTable("What the forecasts tend to.", ({ model, persistence }) => {
    if (persistence < 1) return longRunCovariance(model);
    throw new NoAnswer("output: with a persistence of 1 or more there is no long run.");
  }),
  forecast: {
    help: "The expected covariances of each coming row with their correlation, and the covariances of the returns' sums so far. These are exact.",
    columns: ["step", "series", "other_series", "covariance", "correlation", "total_covariance"],
    rows(fit, _, { horizon }) {
      const [names, { size }] = [namesOf(fit), fit.model];
      const totals = new Float64Array(size * size);
      return expectedCovariances(fit.model, nextCovariance(fit), horizon).flatMap((matrix, k) =>
        pairsOf(fit, true).map(([i, j]) => [
          k + 1,
          names[i],
          names[j],
          matrix[i * size + j],
          correlationIn(matrix, size, [i, j]),
          (totals[i * size + j] += matrix[i * size + j]),
        ]),
      );
    },
  },
  intervals: {
    help: "Simulated intervals for each series' sum of the coming returns, with the Monte Carlo errors of their ends.",
    columns: ["step", "series", "mean", "lower", "upper", "lower_error", "upper_error"],
    rows: (fit, job, view) =>
      simulated(fit, view, 1, job).flatMap((totals, k) =>
        totals.map((draws, i) => {
          draws.sort();
          const [lower, lowerError] = withError(draws, (1 - view.level) / 2);
          const [upper, upperError] = withError(draws, (1 + view.level) / 2);
          const centre = (k + 1) * fit.model.mu[i];
          return [k + 1, fit.samples[i].name, centre, lower, upper, lowerError, upperError];
        }),
      ),
  },
  scenarios: {
    help: "Joint draws of the sums of the returns up to the horizon, one in each row.",
    header: namesOf,
    rows(fit, job, view) {
      const [totals] = simulated(fit, view, view.horizon, job);
      return Array.from(totals[0], (_, draw) => totals.map((draws) => draws[draw]));
    },
  },
  simulated_path: {
    help: "One simulated path up to the horizon: the returns, and the variances and covariances that they were drawn with.",
    header: (fit) => [
      "step",
      ...namesOf(fit).map((name) => `return ${name}`),
      ...pairsOf(fit, true).map(
        ([i, j]) => `${i === j ? "variance" : "covariance"} ${pairName(fit, [i, j])}`,
      ),
    ],
    rows(fit, _, { horizon, seed }) {
      const { size, mu } = fit.model;
      const path = new BekkPath(fit.model, new ZigguratRandom(seed));
      path.start(nextCovariance(fit));
      return Array.from({ length: horizon }, (_, k) => {
        const covariances = pairsOf(fit, true).map(([i, j]) => path.covariance[i * size + j]);
        path.step();
        return [k + 1, ...path.shock.map((shock, i) => mu[i] + shock), ...covariances];
      });
    },
  },
  comparison: {
    help: `With compare=true, for the returns from each row on: the log density that the two forecasts gave to what happened, and BEKK's share of wins in the last ${WINDOW}.`,
    columns: ["date", "log_density", "separate_log_density", "success_ratio"],
    rows(fit) {
      const { comparison } = fit;
      if (!comparison) throw new NoAnswer('output: this table needs "compare=true".');
      const { joint, separate } = comparison;
      return alignedRows(fit, [joint, separate, successRatios(comparison, WINDOW)]);
    },
  },
};
