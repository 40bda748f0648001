import { counted, wrongInput } from "../../../cells/cell";
import { seedOption } from "../../../cells/market-options";
import { choiceOption, numberOption, type Settings } from "../../../cells/option";
import { standardised } from "../../../models/series/memory/description";
import {
  hasSilentFrequency,
  lobatoRobinson,
  localWhittle,
  logPeriodogram,
  usualFrequencies,
  wholePower,
} from "../../../models/series/memory/low-frequencies";
import {
  blockLengths,
  hurstAnalysis,
  SHORTEST_BLOCK,
  type HurstAnalysis,
} from "../../../models/series/memory/rescaled-range";
import { rescaledVariance } from "../../../models/series/memory/rescaled-variance";
import { NoAnswer } from "../../../numerics/failure";
import type { Job } from "../../../numerics/job";
import { periodogram } from "../../../numerics/spectrum";
import { mean, quantile } from "../../../numerics/statistics";
import { defineMethod } from "../../define";
import { returnSeriesInput } from "../return-series";
import { exampleFactor } from "./example";
import { FACTOR_PAPER, TRADING_CHAPTER } from "./literature";
import { fittedRanges, memoryPlots, ownPeriodogram } from "./memory-plots";
import {
  FEWEST_FREQUENCIES,
  sensitivityRows,
  TEST_COLUMNS,
  testRows,
  type MemoryStudy,
} from "./memory-tests";
import { studiedOptions, studiedSeries, studiedValues, studiedWarnings } from "./studied-series";

const FEWEST = 50;
const MOST_SIMULATED = 200_000_000;

const options = {
  frequencies: numberOption({
    help: "How many of the lowest frequencies the Lobato-Robinson test and both estimates of d use.",
    otherwise: "the number of values to the power 0.6",
    whole: true,
    min: FEWEST_FREQUENCIES,
  }),
  trim: numberOption({
    help: "How many of the lowest frequencies the GPH regression leaves out.",
    default: 0,
    whole: true,
    min: 0,
  }),
  lags: numberOption({
    help: "The lags of the long-run variance in the V/S test.",
    otherwise: "the cube root of the number of values",
    whole: true,
    min: 0,
    max: 1000,
  }),
  min_block: numberOption({
    help: "The shortest block of the rescaled range.",
    default: SHORTEST_BLOCK,
    whole: true,
    min: 4,
  }),
  max_block: numberOption({
    help: "The longest block of the rescaled range.",
    otherwise: "half of the values",
    whole: true,
    min: 8,
  }),
  benchmark: choiceOption(["shuffled", "brownian"], {
    help: "What the Hurst coefficient is tested against: the data in random order, or normal noise.",
    default: "shuffled",
  }),
  replications: numberOption({
    help: "How many series of the benchmark are simulated.",
    otherwise: "999, or 199 for over 20,000 values",
    whole: true,
    min: 99,
    max: 100_000,
  }),
  seed: seedOption,
  ...studiedOptions,
};

function atMost(option: string, given: number, most: number, n: number): number {
  if (given <= most) return given;
  throw wrongInput(option, `${given} is too many for ${counted(n, "value")}. Use at most ${most}.`);
}

function hurstOf(
  values: Float64Array,
  settings: Settings<typeof options>,
  job: Job,
): HurstAnalysis {
  const n = values.length;
  const longest = atMost("max_block", settings.max_block ?? n >> 1, n, n);
  if (2 * settings.min_block > longest) {
    throw wrongInput(
      "min_block",
      `${settings.min_block} is over half of the longest block, ${longest}. Lower it, or raise max_block.`,
    );
  }
  const wanted = settings.replications ?? (n > 20_000 ? 199 : 999);
  const replications = atMost("replications", wanted, Math.floor(MOST_SIMULATED / n), n);
  const lengths = blockLengths(settings.min_block, longest);
  const analysis = hurstAnalysis(values, { ...settings, lengths, replications }, job);
  if (analysis) return analysis;
  throw new NoAnswer(
    'series: at some block length no block moves, so there is no rescaled range. Use rarer observations, or raise "min_block".',
  );
}

export const longMemory = defineMethod({
  name: "LONG_MEMORY",
  title: "Long memory tests",
  group: "Describe and test a series",
  keywords:
    "hurst exponent rescaled range r/s v/s lobato robinson gph geweke porter hudak local whittle fractional integration persistence",
  details: [
    'The memory parameter d is 0 for short memory, between 0 and 0.5 for long memory, and 1 for a random walk. Below 0 the series is antipersistent. Returns seldom have memory, but their size does: add "transform=absolute". For levels such as yields or implied volatilities, add "data=values".',
    "The statistic of the rescaled range is the Hurst coefficient of the series' running sum, which is d + 0.5 in theory. Its estimate is about 0.55 even without memory, so it is tested against simulated series, and its d is the excess over their mean. It understates strong memory, and also reacts to short memory; the other four allow for that.",
    'The V/S test looks for long memory only, and the others both ways. Conclusions are at 5%. A break or a trend looks like long memory to all of them, and results depend on the bandwidth: see "output=sensitivity".',
  ],
  literature: [TRADING_CHAPTER, FACTOR_PAPER],
  options,
  inputs: { series: returnSeriesInput },
  arguments: ["series"],
  maxCells: 500_000,

  compute({ series: sample }, settings, job): MemoryStudy {
    const series = studiedSeries(sample, settings.transform, FEWEST);
    const { values } = series;
    const n = values.length;
    const lags = atMost("lags", settings.lags ?? wholePower(n, 1 / 3), n >> 2, n);
    const ordinates = periodogram(standardised(values), (n - 1) >> 1);
    const wanted = settings.frequencies ?? usualFrequencies(n);
    const frequencies = atMost("frequencies", wanted, ordinates.length, n);
    const { trim } = settings;
    if (frequencies - trim < FEWEST_FREQUENCIES) {
      throw wrongInput(
        "trim",
        `${trim} leaves too few of ${frequencies} frequencies. Use at most ${frequencies - FEWEST_FREQUENCIES}.`,
      );
    }
    const low = ordinates.subarray(0, frequencies);
    if (hasSilentFrequency(low)) {
      throw new NoAnswer(
        "series: some of its slow cycles are exactly zero, as when data is repeated. These tests need a series with noise.",
      );
    }
    return {
      ...{ series, ordinates, lags, frequencies, trim },
      hurst: hurstOf(values, settings, job),
      vs: rescaledVariance(values, lags),
      lobato: lobatoRobinson(low),
      gph: logPeriodogram(low, n, trim),
      whittle: localWhittle(low),
    };
  },

  plain: "tests",
  headline: { d: "Memory d", hurst: "Hurst coefficient" },
  tables: {
    tests: {
      help: "Five tests for short memory. The bandwidth is the shortest block, the lags or the frequencies.",
      columns: TEST_COLUMNS,
      rows: testRows,
    },
    sensitivity: {
      help: "The last four tests over a range of bandwidths.",
      columns: TEST_COLUMNS,
      rows: sensitivityRows,
    },
    hurst_intervals: {
      help: "Where the Hurst coefficient falls in the simulated series without memory.",
      columns: ["level", "lower", "upper"],
      rows: ({ hurst }) =>
        [0.9, 0.95, 0.99].map((level) => [
          level,
          ...[1 - level, 1 + level].map((twice) => quantile(hurst.benchmarks, twice / 2)),
        ]),
    },
    rescaled_ranges: {
      help: "The mean R/S by block length, with the fitted line and the mean without memory.",
      columns: ["block", "rescaled_range", "fitted", "benchmark"],
      rows: ({ hurst }) =>
        Array.from(fittedRanges(hurst), (fitted, k) => [
          hurst.lengths[k],
          hurst.ranges[k],
          fitted,
          hurst.benchmarkRanges[k],
        ]),
    },
    periodogram: {
      help: "At the frequencies used, in cycles per row.",
      columns: ["frequency", "periodogram"],
      rows: (study) =>
        Array.from(ownPeriodogram(study).subarray(0, study.frequencies), (ordinate, j) => [
          (j + 1) / study.series.values.length,
          ordinate,
        ]),
    },
  },
  values: {
    d: { help: "The local Whittle estimate.", value: ({ whittle }) => whittle.d },
    d_std_error: { help: "Its standard error.", value: ({ whittle }) => whittle.error },
    d_p_value: { help: "Of its test that d is 0.", value: ({ whittle }) => whittle.p },
    gph_d: { help: "The estimate of Geweke and Porter-Hudak.", value: ({ gph }) => gph.d },
    vs_p_value: { help: "Of the V/S test.", value: ({ vs }) => vs.p },
    lobato_robinson_p_value: { help: "Of that test.", value: ({ lobato }) => lobato.p },
    hurst: { help: "The slope of the Hurst plot.", value: ({ hurst }) => hurst.line.slope },
    benchmark_hurst: {
      help: "Its mean in series without memory.",
      value: ({ hurst }) => mean(hurst.benchmarks),
    },
    hurst_p_value: { help: "Against those series, two-sided.", value: ({ hurst }) => hurst.p },
    hurst_p_value_error: {
      help: "The Monte Carlo standard error of that p-value.",
      value: ({ hurst: { p, benchmarks } }) => Math.sqrt((p * (2 - p)) / benchmarks.length),
    },
    frequencies: { help: "The frequencies used.", value: (study) => study.frequencies },
    lags: { help: "Of the V/S test.", value: (study) => study.lags },
    max_block: { help: "The longest block.", value: ({ hurst }) => hurst.lengths.at(-1) },
    replications: { help: "The simulated series.", value: ({ hurst }) => hurst.benchmarks.length },
    ...studiedValues,
  },
  warnings: ({ series, whittle }) =>
    [
      ...studiedWarnings(series),
      series.values.length < 250 && "With under 250 values the tests have little power.",
      whittle.d >= 0.5 &&
        "d is 0.5 or more, so the series may not be stationary, and its Hurst coefficient means little.",
      whittle.d >= 0.75 &&
        'From 0.75 on the standard errors fail, and estimates stick near 1: add 1 to the d of "transform=change" instead.',
      whittle.d <= -0.5 &&
        "d is −0.5 or less, where the estimates are biased. The series may be differenced once too often.",
    ].filter((warning) => warning !== false),
  plots: memoryPlots,

  report: { tables: ["sensitivity", "hurst_intervals"] },
  example: {
    note: "A simulated daily series with d = 0.3.",
    arguments: () => ({ series: exampleFactor(600, 0.3, [], 2) }),
    options: "replications=199",
  },
});
