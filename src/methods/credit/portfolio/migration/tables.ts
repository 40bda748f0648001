import { counted, notAvailable, wrongInput } from "../../../../cells/cell";
import type { Entry } from "../../../../cells/result";
import type { Homogeneity } from "../../../../models/credit/portfolio/homogeneity";
import { portfolioMoments, type Spread } from "../../../../models/credit/portfolio/migration-chain";
import {
  addRows,
  byRating,
  observedCorrelations,
  pooledRates,
  rateLimits,
  thresholdsOf,
  type Rate,
  type Rows,
} from "../../../../models/credit/portfolio/migration-rates";
import { NoAnswer } from "../../../../numerics/failure";
import { sum } from "../../../../numerics/statistics";
import { chiSquareTail } from "../../../../numerics/test-tails";
import type { TableOutput } from "../../../define";
import type { Migrations } from "./reading-options";

export const SHORTEST_CURVE = 10;

export interface MigrationFit {
  data: Migrations;
  periods: number;
  correlation: number;
  level: number;
  draws: number;
  /** Over one period, pooled. */
  rates: Rate[][];
  /** Over `periods`, with a row for default in a chain. */
  matrix: Rows;
  /** For each period ahead, and each rating. */
  curves?: Rows;
  /** Of `matrix` and `curves`, where there are counts. */
  spreads?: { matrix: Spread[][]; curves: Spread[][] };
  tests?: Homogeneity[];
}

const NEEDS = {
  counts: [
    ({ data }) => data.counted,
    "the numbers of firms, but the matrix holds probabilities. Add a column n",
  ],
  chain: [({ data }) => data.isChain, "the moves between ratings, but only defaults are given"],
  default: [
    ({ data }) => data.hasDefault,
    'a rating that means default. Name it in "default_rating="',
  ],
  periods: [
    ({ data }) => data.periods.length > 1,
    "two or more periods, but the ratings cover one",
  ],
  independence: [
    ({ correlation }) => correlation === 0,
    "independent moves. Leave out correlation",
  ],
} satisfies Record<string, [(fit: MigrationFit) => boolean, string]>;

function need(fit: MigrationFit, ...kinds: (keyof typeof NEEDS)[]): void {
  for (const [holds, what] of kinds.map((kind) => NEEDS[kind]))
    if (!holds(fit)) throw new NoAnswer(`output: this needs ${what}.`);
}

const UNSEEN = notAvailable("No firm started a period in this rating, or in one that it leads to.");
const known = (value: number): Entry => (Number.isNaN(value) ? UNSEEN : value);

const header = ({ data }: MigrationFit): string[] => ["from", ...data.to];

function labelled({ data }: MigrationFit, rows: Rows): Entry[][] {
  return rows.map((row, j) => [data.from[j] ?? data.to[j], ...row.map(known)]);
}

function spreadCells(spread: Spread | undefined): Entry[] {
  const none = notAvailable("Without the numbers of firms there is no error.");
  return spread ? [spread.error, spread.lower, spread.upper].map(known) : [none, none, none];
}

const ESTIMATE = ["probability", "std_error", "lower", "upper"];
const estimateCells = (rate: Rate, level: number): Entry[] =>
  [rate.rate, rate.error, ...rateLimits(rate, level)].map(known);

function eachMove<T>(
  { data }: MigrationFit,
  rows: T[][],
  cells: (item: T, j: number, k: number) => Entry[],
): Entry[][] {
  return data.from.flatMap((from, j) =>
    data.to.map((to, k) => [from, to, ...cells(rows[j][k], j, k)]),
  );
}

/** Those given, or else the firms that are not in default at the end of the last period. */
function holdingsOf(fit: MigrationFit, holdings: number[]): number[] {
  need(fit, "chain", "independence");
  const { from, to, counts } = fit.data;
  if (holdings.length === 0 && !fit.data.counted)
    throw new NoAnswer('output: this needs the number of loans in each rating. Add "holdings=".');
  const loans = holdings.length
    ? holdings
    : addRows(counts[counts.length - 1]).slice(0, from.length);
  if (
    loans.length > to.length ||
    (loans.length < from.length && holdings.length === 1) ||
    sum(loans) === 0
  )
    throw wrongInput(
      "holdings",
      `found ${counted(loans.length, "value")} and ${counted(sum(loans), "loan")}. Give the number of loans in each of the ${from.length} ratings.`,
    );
  return to.map((_, j) => loans[j] ?? 0);
}

export const migrationTables: Record<string, TableOutput<MigrationFit, { holdings: number[] }>> = {
  matrix: {
    help: "The chance of going from each rating to each other over the periods.",
    header,
    rows: (fit) => labelled(fit, fit.matrix),
  },
  std_errors: {
    help: "The standard errors of the matrix: by formula for one period, and by the bootstrap for more.",
    header,
    rows(fit) {
      need(fit, "counts");
      const rows = fit.periods > 1 && fit.spreads ? fit.spreads.matrix : fit.rates;
      return labelled(
        fit,
        fit.matrix.map((row, j) => row.map((_, k) => rows[j]?.[k].error ?? 0)),
      );
    },
  },
  counts: {
    help: "The moves over one period, added up over all periods.",
    header,
    rows(fit) {
      need(fit, "counts");
      return labelled(fit, byRating(fit.data.counts).map(addRows));
    },
  },
  transitions: {
    help: "Each move over one period, with Clopper and Pearson's limits. A normal driver below the threshold means this rating or a better one.",
    columns: ["from", "to", "count", "obligors", ...ESTIMATE, "threshold", "migration_correlation"],
    rows(fit) {
      need(fit, "counts");
      const thresholds = byRating(fit.data.counts).map((periods) => thresholdsOf(addRows(periods)));
      return eachMove(fit, fit.rates, (rate, j, k) => [
        ...[rate.count, rate.obligors, ...estimateCells(rate, fit.level)],
        Number.isFinite(thresholds[j][k + 1])
          ? thresholds[j][k + 1]
          : notAvailable("The threshold is infinite."),
        Number.isNaN(rate.correlation)
          ? notAvailable("Every firm made this move, or none.")
          : rate.correlation,
      ]);
    },
  },
  multi_period: {
    help: "Each entry of the matrix, with its bootstrap error and limits.",
    columns: ["from", "to", ...ESTIMATE],
    rows(fit) {
      need(fit, "chain");
      return eachMove(fit, fit.matrix, (p, j, k) => [
        known(p),
        ...spreadCells(fit.spreads?.matrix[j][k]),
      ]);
    },
  },
  default_curve: {
    help: "The chance of default by the end of each period, for at least ten, with bootstrap errors and limits.",
    columns: ["rating", "period", ...ESTIMATE],
    rows(fit) {
      need(fit, "chain", "default");
      const { data, curves = [], spreads } = fit;
      return data.from.flatMap((rating, j) =>
        curves.map((chances, t) => [
          rating,
          t + 1,
          known(chances[j]),
          ...spreadCells(spreads?.curves[t][j]),
        ]),
      );
    },
  },
  defaults: {
    help: "Each rating's default probability over one period, and the correlations that its swings between periods imply.",
    columns: [
      "rating",
      "defaults",
      "obligors",
      ...ESTIMATE,
      "default_correlation",
      "asset_correlation",
    ],
    rows(fit) {
      need(fit, "counts", "default");
      const none = notAvailable("This needs three or more periods, and some defaults.");
      return byRating(fit.data.counts).map((periods, j) => {
        const rate = fit.rates[j][fit.data.to.length - 1];
        const correlations = observedCorrelations(periods) ?? [none, none];
        return [
          fit.data.from[j],
          rate.count,
          rate.obligors,
          ...estimateCells(rate, fit.level),
          ...correlations,
        ];
      });
    },
  },
  by_period: {
    help: "Each period's own rates, beside the pooled ones.",
    columns: ["period", "from", "to", "count", "obligors", "probability", "std_error", "pooled"],
    rows(fit) {
      need(fit, "counts");
      return fit.data.counts.flatMap((counts, t) => {
        const rates = counts.map((row) => pooledRates([row], fit.correlation));
        return eachMove(fit, rates, ({ count, obligors, rate, error }, j, k) =>
          [count, obligors, rate, error, fit.rates[j][k].rate].map(known),
        ).map((row) => [fit.data.periods[t], ...row]);
      });
    },
  },
  tests: {
    help: "That each rating's row, and then all, are the same in every period. Rely on p_value, which is simulated. The chi-square ones need independent moves and full cells; full_df counts empty cells too.",
    columns: [
      "rating",
      "statistic",
      "p_value",
      "p_std_error",
      "df",
      "chi_square_p",
      "full_df",
      "full_chi_square_p",
    ],
    rows(fit) {
      need(fit, "counts", "periods");
      const { data, tests = [], draws, correlation } = fit;
      const tail = (statistic: number, df: number): Entry => {
        if (correlation > 0)
          return notAvailable("The chi-square law holds only for independent moves.");
        return df > 0 ? chiSquareTail(statistic, df) : 1;
      };
      return tests.map(({ statistic, p, df, fullDf }, j) => [
        ...[data.from[j] ?? "all", statistic, p, Math.sqrt((p * (1 - p)) / draws)],
        ...[df, tail(statistic, df), fullDf, tail(statistic, fullDf)],
      ]);
    },
  },
  portfolio: {
    help: "The share of a book in each rating now and after the periods, if its loans move independently.",
    columns: ["rating", "loans", "share", "expected_share", "std_dev"],
    rows(fit, _, { holdings }) {
      const loans = holdingsOf(fit, holdings);
      const { means, covariance } = portfolioMoments(fit.matrix, loans);
      return fit.data.to.map((rating, k) => [
        ...[rating, loans[k], loans[k] / sum(loans)],
        ...[means[k], Math.sqrt(covariance[k][k])].map(known),
      ]);
    },
  },
  portfolio_covariance: {
    help: "The covariance matrix of those shares.",
    header: ({ data }) => ["rating", ...data.to],
    rows: (fit, _, { holdings }) =>
      labelled(fit, portfolioMoments(fit.matrix, holdingsOf(fit, holdings)).covariance),
  },
};
