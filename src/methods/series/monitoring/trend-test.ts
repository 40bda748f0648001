import { counted, wrongInput } from "../../../cells/cell";
import { choiceOption, numberOption, type Settings } from "../../../cells/option";
import { alarmsOf } from "../../../models/series/monitoring/alarms";
import {
  runningTests,
  strongest,
  summationMeasure,
  type RunningTest,
} from "../../../models/series/monitoring/running-trend";
import {
  likeliestChange,
  noiseAutocorrelation,
  SLOPE_KERNELS,
  TREND_TESTS,
  trendTests,
  type Verdict,
} from "../../../models/series/monitoring/trend-tests";
import { clamp } from "../../../numerics/elementary";
import { Random } from "../../../numerics/random";
import { fitLine, standardDeviation } from "../../../numerics/statistics";
import { defineMethod } from "../../define";
import { rounded, weekday } from "../../example-data";
import { intervalOption } from "../autoregression";
import {
  gapWarning,
  keyAt,
  levelInput,
  levelOptions,
  levelRows,
  levelValues,
  requireVariation,
} from "../level-series";
import { alarmTable, alarmValues } from "./alarm-outputs";
import { trendPlots } from "./trend-plots";

const FEWEST = 10;
const USUAL_WINDOW = 75;
/** Windows times their length. */
const MOST_WORK = 1e8;

const options = {
  level: {
    ...intervalOption,
    help: "The confidence level of the tests. A value under 0.5 means one minus it.",
  },
  split: numberOption({
    help: "How many values lie before the change that change_point tests in the whole series. Choose it without looking at them.",
    otherwise: "half",
    whole: true,
    min: 1,
  }),
  window: numberOption({
    help: "How many of the latest values each running test looks at.",
    otherwise: `${USUAL_WINDOW}, or half of a shorter series`,
    whole: true,
    min: FEWEST,
  }),
  step: numberOption({
    help: "The values from one running test to the next.",
    default: 1,
    whole: true,
    min: 1,
  }),
  kernel: choiceOption(SLOPE_KERNELS, {
    help: "The weights in the running tests of slopes. The last two favour the latest values.",
    default: "uniform",
  }),
  test: choiceOption(["combined", ...TREND_TESTS], {
    help: "The test that raises alarms. combined is any of the first three.",
    default: "combined",
  }),
  min_run: numberOption({
    help: "The significant tests in a row that start a run.",
    default: 3,
    whole: true,
    min: 1,
  }),
  max_gap: numberOption({
    help: "The insignificant tests in a row that a run survives.",
    default: 5,
    whole: true,
    min: 0,
  }),
  threshold: numberOption({
    help: "The summation measure above which there is an alarm.",
    otherwise: "a third of window / step",
    min: 0,
  }),
  threshold_share: numberOption({
    help: "Sets the threshold to this share of the highest measure, such as 0.5. That needs hindsight.",
    otherwise: "not used",
    above: 0,
    below: 1,
  }),
  ...levelOptions,
};

type Own = Settings<typeof options>;

function checkedWindow(n: number, settings: Own): number {
  const { split = 1, step, window = clamp(Math.floor(n / 2), FEWEST, USUAL_WINDOW) } = settings;
  const size = `the series has ${counted(n, "value")}`;
  if (split >= n) throw wrongInput("split", `${size}, so none lies after the first ${split}.`);
  if (window > n) throw wrongInput("window", `it asks for ${window} values, but ${size}.`);
  const leastStep = Math.ceil(((n - window) * window) / MOST_WORK);
  if (step < leastStep)
    throw wrongInput("window", `so many long windows take too long. Add "step=${leastStep}".`);
  if (settings.threshold !== undefined && settings.threshold_share !== undefined)
    throw wrongInput("threshold", "threshold_share sets it too. Give only one of them.");
  return window;
}

function runningAlarm(
  running: RunningTest[],
  window: number,
  settings: Own,
): { measure: Float64Array; threshold: number; signals: Int8Array } {
  const { test, level, step, min_run: shortest, max_gap: longestGap, threshold_share } = settings;
  const chosen = running.filter((_, i) => (test === "combined" ? i < 3 : TREND_TESTS[i] === test));
  const rule = { size: 1 - level, shortest, longestGap };
  const measure = strongest(chosen.map((each) => summationMeasure(each, rule)));
  const threshold = threshold_share
    ? threshold_share * measure.reduce((highest, x) => Math.max(highest, Math.abs(x)), 0)
    : (settings.threshold ?? window / step / 3);
  const signals = Int8Array.from(measure, (x) => (Math.abs(x) > threshold ? Math.sign(x) : 0));
  return { measure, threshold, signals };
}

function conclusion({ p, direction }: Verdict, size: number, correlated: boolean): string {
  if (p > size) return "not significant";
  return `${direction > 0 ? "rise" : "fall"}${correlated ? ", or autocorrelation" : ""}`;
}

export const trendTest = defineMethod({
  name: "TREND_TEST",
  title: "Trend tests and alarm",
  group: "Watch for a change",
  keywords:
    "mann kendall cox stuart slope change point break drift monitoring running alarm summation",
  details: [
    "Five tests of whether the mean of a series moves. slope is the t-test of a straight line. three_slopes needs a significant slope in the last third, the last two thirds and the whole. change_point compares the means of two parts. mann_kendall counts rising less falling pairs, and cox_stuart the rises from the first half to the second; outliers do not sway these two.",
    'The same tests run on a window that trails each row: see "output=running". Single significant windows are common by chance. So 1 − p is summed over a run of them, and there is an alarm while that sum is above the threshold.',
    "The tests assume independent noise. Prices and yields wander, and nearly always seem to trend: test their changes, or use UNIT_ROOT.",
  ],
  literature: [
    "Andriyashin, Benko, Härdle, Timofeev and Ziegenhagen (2006), Color Harmonization in Car Manufacturing Processes.",
  ],
  options,
  inputs: { series: levelInput },
  arguments: ["series"],
  maxCells: 500_000,

  compute({ series }, settings, job) {
    requireVariation("series", series, FEWEST);
    const { values } = series;
    const n = values.length;
    const window = checkedWindow(n, settings);
    // In units of their deviation, so that no square overflows.
    const unit = standardDeviation(values);
    const y = values.map((value) => value / unit);
    const times = y.map((_, t) => t);
    const line = fitLine(times, values);
    const residuals = values.map((value, t) => (value - line.intercept - line.slope * t) / unit);
    const scatter = standardDeviation(residuals);
    const change = likeliestChange(y);
    const autocorrelation = noiseAutocorrelation(y, change);
    const running = runningTests(y, { ...settings, window }, job);
    const alarm = runningAlarm(running, window, settings);
    return {
      ...alarm,
      ...{ series, window, line, autocorrelation, running },
      slopeError: (unit * scatter) / (standardDeviation(times) * Math.sqrt(n - 2)),
      verdicts: trendTests(n, { split: settings.split }).map((test) => test(y)),
      change,
      // Four fitted coefficients lower the autocorrelation by about 4 / n.
      correlated: autocorrelation + 4 / n > 2 / Math.sqrt(n),
      alarms: alarmsOf(alarm.signals),
    };
  },

  plain: "tests",
  headline: { status: "Now", alarm_count: "Alarms", slope: "Slope per row" },
  tables: {
    tests: {
      help: "The five tests on the whole series. The statistics are t, the weakest of three t, a squared t, rising less falling pairs, and the number of rises.",
      columns: ["test", "statistic", "p_value", "conclusion"],
      rows: ({ verdicts, correlated }, _, { level }) =>
        verdicts.map((verdict, i) => [
          ...[TREND_TESTS[i], verdict.statistic, verdict.p],
          conclusion(verdict, 1 - level, correlated),
        ]),
    },
    running: {
      help: "For each row of the input, the p-values of the window that ends there, the summation measure, and the alarm: 1 in a rise and −1 in a fall.",
      columns: ["date", "value", ...TREND_TESTS.map((test) => `${test}_p`), "measure", "signal"],
      rows: ({ series, running, measure, signals }) =>
        levelRows(series, [...running.map(({ p }) => p), measure, signals]),
    },
    alarms: alarmTable,
  },
  values: {
    ...alarmValues,
    slope: { help: "Of the least-squares line, per value.", value: ({ line }) => line.slope },
    slope_std_error: { help: "If the noise is independent.", value: (fit) => fit.slopeError },
    likeliest_change: {
      help: "The first row after the single jump of the mean that fits best. There is always one.",
      value: ({ series, change }) => keyAt(series, change),
    },
    autocorrelation: {
      help: "At lag one, of the noise around a line on each side of the likeliest change.",
      value: (fit) => fit.autocorrelation,
    },
    window: { help: "The values in each running test.", value: (fit) => fit.window },
    threshold: {
      help: "The measure above which there is an alarm.",
      value: (fit) => fit.threshold,
    },
    ...levelValues,
  },
  warnings: ({ series, correlated, autocorrelation }) =>
    [
      gapWarning(series),
      correlated &&
        `The noise is autocorrelated (${autocorrelation.toFixed(2)}). So the p-values are too small and alarms too many, unless the mean has several bends or jumps.`,
    ].filter((warning) => warning !== false),
  plots: trendPlots,

  report: { tables: ["alarms"] },
  example: {
    note: "A simulated daily share of late payments, in percent, which starts to climb on day 201.",
    arguments() {
      const random = new Random(2);
      const rows = Array.from({ length: 300 }, (_, day) => [
        weekday(day),
        rounded(4 + 0.3 * random.normal() + 0.01 * Math.max(day - 199, 0), 3),
      ]);
      return { series: [["date", "late payments"], ...rows] };
    },
  },
});
