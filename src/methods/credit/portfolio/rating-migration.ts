import { counted, listed, wrongInput, type Range } from "../../../cells/cell";
import { seedOption } from "../../../cells/market-options";
import { choiceOption, numberOption, numbersOption, viewOption } from "../../../cells/option";
import { wordsOption } from "../../../cells/word-list";
import { homogeneityTests } from "../../../models/credit/portfolio/homogeneity";
import {
  bootstrapChain,
  defaultCurves,
  matrixPower,
  transitionMatrix,
} from "../../../models/credit/portfolio/migration-chain";
import {
  addRows,
  byRating,
  pooledRates,
  ratesOf,
  type Rows,
} from "../../../models/credit/portfolio/migration-rates";
import { multinomial } from "../../../numerics/discrete";
import { partOf } from "../../../numerics/job";
import { Random } from "../../../numerics/random";
import { sum } from "../../../numerics/statistics";
import { defineMethod } from "../../define";
import { probabilitySlip } from "../probability";
import { confidenceOption } from "./confidence";
import { MIGRATIONS } from "./literature";
import { describeMigrations, movesIn, readMigrations } from "./migration/input";
import { migrationPlots } from "./migration/plots";
import { readingOptions, type Migrations } from "./migration/reading-options";
import { migrationTables, SHORTEST_CURVE, type MigrationFit } from "./migration/tables";

/** The resampled numbers that are kept, and the cells that are drawn. */
const MOST_KEPT = 2.5e7;
const MOST_DRAWN = 1e9;

function checkDraws({ to, periods }: Migrations, horizon: number, draws: number): void {
  const most = Math.min(
    MOST_KEPT / (to.length * (to.length + horizon)),
    MOST_DRAWN / (to.length ** 2 * periods.length),
  );
  if (draws > most)
    throw wrongInput(
      "draws",
      `${counted(draws, "draw")} are too many for these ratings and periods. Add "draws=${Math.floor(most)}" or fewer.`,
    );
}

function migrationWarnings({ data, rates, tests, correlation }: MigrationFit): string[] {
  const ratingsWith = (test: (row: (typeof rates)[number]) => boolean): string =>
    listed(data.from.filter((_, j) => test(rates[j])));
  const unseen = ratingsWith(([{ obligors }]) => obligors === 0);
  const spotless =
    data.hasDefault && data.counted && ratingsWith((row) => row[row.length - 1].rate === 0);
  return [
    ...data.warnings,
    unseen && `No firm started a period in ${unseen}.`,
    spotless &&
      `No default was seen from ${spotless}, so the bootstrap has none there either; "output=defaults" gives an upper limit.`,
    tests &&
      tests[tests.length - 1].p < 0.01 &&
      `The periods differ by more than chance, so the errors are too small. A business cycle does this: ${correlation ? "raise" : "set"} correlation.`,
  ].filter((warning): warning is string => Boolean(warning));
}

function exampleHistory(): Range {
  const names = ["A", "BBB", "BB", "B", "D"];
  const chain = [
    [92, 7, 1, 0, 0],
    [5, 86, 7, 1.5, 0.5],
    [0, 7, 80, 10, 3],
    [0, 1, 9, 80, 10],
  ];
  const random = new Random(2);
  const rows: Range = [["firm", "year", "rating"]];
  for (let firm = 1; firm <= 160; firm++) {
    for (let year = 2019, rating = firm % 4; year <= 2023; year++) {
      rows.push([`Firm ${firm}`, year, names[rating]]);
      if (rating === 4) break;
      rating = multinomial(random, 1, chain[rating]).indexOf(1);
    }
  }
  return rows;
}

export const ratingMigration = defineMethod({
  name: "RATING_MIGRATION",
  title: "Rating migration",
  group: "Measure credit risk",
  keywords:
    "transition matrix markov chain cohort downgrade upgrade cumulative default probability term structure homogeneity",
  details: [
    "The chance of each move between ratings is the share of firms that made it in a period, over all periods. For several periods the matrix is raised to their power, which takes it as constant and ratings as without memory. Default is final. A firm whose rating is withdrawn (NR, WR or blank) is left out of that period.",
    "Give a matrix of counts with the starting ratings down its side, or one below the other with the period to their left. A matrix of probabilities gets errors if a column n has the numbers of firms. Or give a list with the columns from and to; or with year, rating, obligors and defaults.",
    "A history has the columns id, date and rating, or a row for each firm and a column for each date. Ratings at regular dates are snapshots. Otherwise they are actions: each holds until the next, and periods are calendar years. A default within a period counts, whatever follows it.",
    'Errors and tests take the firms as independent. Firms share a business cycle, so for errors that you can rely on add an asset correlation, such as "correlation=0.1". "output=defaults" estimates one.',
  ],
  literature: [
    MIGRATIONS,
    "Efron (1987), Better Bootstrap Confidence Intervals.",
    "McNeil, Frey and Embrechts (2005), Quantitative Risk Management, section 8.6.",
  ],
  options: {
    periods: numberOption({
      help: "The number of periods that the matrix spans.",
      default: 1,
      whole: true,
      min: 1,
      max: 360,
    }),
    correlation: numberOption({
      help: "The asset correlation of any two firms within a period.",
      default: 0,
      min: 0,
      max: 0.9,
      slip: probabilitySlip,
    }),
    test: choiceOption(["pearson", "neyman", "likelihood_ratio"], {
      help: "The statistic of the tests that the periods are alike.",
      default: "pearson",
    }),
    level: confidenceOption,
    draws: numberOption({
      help: "The samples of the bootstrap and of the tests.",
      default: 1000,
      whole: true,
      min: 99,
      max: 100_000,
    }),
    seed: seedOption,
    holdings: viewOption(
      numbersOption({
        help: "For output=portfolio: the number of loans in each rating, best first.",
        default: [],
        otherwise: "the firms at the end of the last period",
        whole: true,
        min: 0,
        most: 40,
      }),
    ),
    plot_move: viewOption(
      wordsOption('The move to plot, such as "BB B".', "the most common one to default"),
    ),
    ...readingOptions,
  },
  inputs: { ratings: { read: readMigrations, describe: describeMigrations } },
  arguments: ["ratings", "periods"],
  maxCells: 3_300_000,

  compute({ ratings: data }, settings, job): MigrationFit {
    const { periods, correlation, level, draws, seed } = settings;
    if (periods > 1 && !data.isChain)
      throw wrongInput(
        "periods",
        "several periods need the moves between ratings, but only defaults are given.",
      );
    const horizon = data.hasDefault ? Math.max(periods, SHORTEST_CURVE) : 0;
    checkDraws(data, horizon, draws);
    const ratings = byRating(data.counts);
    const pooled = ratings.map(addRows);
    const rates = ratings.map((rows) => pooledRates(rows, correlation));
    const tests =
      data.periods.length > 1
        ? homogeneityTests(ratings, settings, new Random(seed), partOf(job, 0, 0.5))
        : undefined;
    const fit = { data, periods, correlation, level, draws, rates, tests };
    if (!data.isChain) return { ...fit, matrix: pooled.map(ratesOf) };

    const ahead = (matrix: Rows): Rows => [
      ...matrixPower(matrix, periods),
      ...defaultCurves(matrix, horizon),
    ];
    const apart = <T>(rows: T[]): { matrix: T[]; curves: T[] } => ({
      matrix: rows.slice(0, data.to.length),
      curves: rows.slice(data.to.length),
    });
    const spreads = data.counted
      ? apart(bootstrapChain(ratings, ahead, settings, new Random(seed), partOf(job, 0.5, 1)))
      : undefined;
    return { ...fit, ...apart(ahead(transitionMatrix(pooled))), spreads };
  },

  plain: "matrix",
  values: {
    p_value: {
      help: "Of the joint test that the matrix is the same in every period.",
      value: ({ tests }) => tests?.at(-1)?.p,
    },
    statistic: { help: "Of that test.", value: ({ tests }) => tests?.at(-1)?.statistic },
    observations: {
      help: "The firms with a rating at both ends of a period, over all periods.",
      value: ({ data }) => (data.counted ? movesIn(data) : undefined),
    },
    default_count: {
      help: "Those that defaulted.",
      value: ({ data, rates }) =>
        data.counted && data.hasDefault
          ? sum(rates.map((row) => row[row.length - 1].count))
          : undefined,
    },
    withdrawn: {
      help: "The firms left out of a period for want of a rating at its end.",
      value: ({ data }) => (data.counted ? data.withdrawn : undefined),
    },
    observed_periods: {
      help: "The periods in the data.",
      value: ({ data }) => data.periods.length,
    },
    read_as: { help: "The layout that was found.", value: ({ data }) => data.layout },
  },
  tables: migrationTables,
  warnings: migrationWarnings,
  plots: (fit, { plot_move }) => migrationPlots(fit, plot_move),

  report: { tables: ["std_errors", "counts", "tests", "defaults", "default_curve"] },
  example: {
    note: "Simulated ratings of 160 firms at five year ends.",
    arguments: () => ({ ratings: exampleHistory() }),
  },
});
