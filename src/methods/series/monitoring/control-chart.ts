import { counted, shown, wrongInput, type Range } from "../../../cells/cell";
import { choiceOption, flagOption, numberOption, type Settings } from "../../../cells/option";
import type { OrderedSample } from "../../../cells/sample";
import { ljungBox } from "../../../models/series/autocorrelation";
import { alarmsOf } from "../../../models/series/monitoring/alarms";
import { CHART_KINDS, limitOf, runChart } from "../../../models/series/monitoring/chart";
import { fitInControl, type InControl } from "../../../models/series/monitoring/in-control";
import { averageRunLength, chainsOf } from "../../../models/series/monitoring/run-length";
import { Random } from "../../../numerics/random";
import { mean, standardDeviation } from "../../../numerics/statistics";
import { defineMethod } from "../../define";
import { rounded, weekday } from "../../example-data";
import {
  companionOption,
  gapWarning,
  levelRows,
  levelValues,
  readWithCompanion,
  requireVariation,
} from "../level-series";
import { returnSeries, returnSeriesOptions, returnSeriesValues } from "../return-series";
import { alarmTable, alarmValues } from "./alarm-outputs";
import {
  CHART_LITERATURE,
  CHARTS_HELP,
  CRITICAL_HELP,
  designOptions,
  IN_CONTROL_HELP,
  readChart,
} from "./chart-options";
import { controlPlots } from "./control-plots";

const FEWEST_TRAINING = 10;
const COLUMNS = ["date", "value", "score", "statistic", "lower_limit", "upper_limit", "signal"];

const options = {
  chart: choiceOption(CHART_KINDS, { help: "The kind of chart.", default: "ewma" }),
  ...designOptions,
  training: numberOption({
    help: "How many of the first values show the normal state. Alarms count after them.",
    otherwise: "the first third, or none if mean and sd are given",
    whole: true,
    min: FEWEST_TRAINING,
  }),
  mean: numberOption({
    help: "The mean in the normal state. With a benchmark it is the intercept, alpha.",
    otherwise: "from the training values",
  }),
  sd: numberOption({
    help: "The standard deviation in the normal state, of what benchmark and autoregression leave.",
    otherwise: "from the training values",
    above: 0,
  }),
  benchmark: companionOption(
    "A column of the range to regress the series on, such as a market's returns.",
    "none",
  ),
  autoregression: flagOption({
    help: "Whether to take out the correlation of each value with the one before.",
    default: false,
  }),
  restart: flagOption({ help: "Whether the chart starts anew after a signal.", default: false }),
  ...returnSeriesOptions,
};

type Own = Settings<typeof options>;

/** The series, and the benchmark if there is one. */
function readWatched(argument: string, range: Range, settings: Own): OrderedSample[] {
  return readWithCompanion(argument, range, settings, ["benchmark", settings.benchmark]);
}

function trainingSize(count: number, settings: Own): number {
  const { mean, sd, benchmark, autoregression, training } = settings;
  const known = mean !== undefined && sd !== undefined && !benchmark && !autoregression;
  const size = training ?? (known ? 0 : Math.max(Math.floor(count / 3), FEWEST_TRAINING));
  if (size <= count) return size;
  const found = counted(count, "value");
  throw training
    ? wrongInput("training", `it asks for ${training} values, but the series has ${found}.`)
    : wrongInput("series", `found ${found}, too few to train on. Give more, or "mean" and "sd".`);
}

function refuseDegenerate({ beta, ar, sd, scores }: InControl, values: Float64Array): void {
  if (beta !== undefined && !Number.isFinite(beta))
    throw wrongInput("benchmark", "it does not vary in the training rows. Train on more.");
  if (ar !== undefined && Math.abs(ar) >= 1) {
    throw wrongInput(
      "series",
      `its autoregression is ${shown(rounded(ar, 3))}, so it has no stable mean. Chart its changes.`,
    );
  }
  if (!(sd > 1e-12 * standardDeviation(values)) || !scores.every(Number.isFinite)) {
    throw wrongInput(
      "series",
      `the training values do not vary${beta === undefined ? "" : " apart from the benchmark"}. Train on more, or give "sd".`,
    );
  }
}

/** Why false alarms will not come at the designed rate, as far as the training scores show it. */
function trainingWarnings(scores: Float64Array, hasAr: boolean): (string | false)[] {
  const n = scores.length;
  if (n === 0) return [];
  const lags = Math.min(10, Math.floor(n / 4));
  const [centre, spread] = [mean(scores), standardDeviation(scores)];
  const kurtosis = mean(scores.map((z) => ((z - centre) / spread) ** 4));
  const squares = scores.map((z) => z * z);
  return [
    ljungBox(scores, lags, Number(hasAr)).p < 0.01 &&
      `The training values are autocorrelated, which changes the rate of false alarms.${hasAr ? "" : ' Try "autoregression=true".'}`,
    kurtosis > 3 + 3 * Math.sqrt(24 / n) &&
      `The training values have heavy tails (kurtosis ${kurtosis.toFixed(1)}), so expect more false alarms than designed.`,
    ljungBox(squares, lags).p < 0.01 &&
      "Volatility clusters, so turbulent times raise alarms too. To avoid that, chart the residuals of GARCH_FIT.",
  ];
}

export const controlChart = defineMethod({
  name: "CONTROL_CHART",
  title: "Control chart",
  group: "Watch for a change",
  keywords:
    "statistical process control spc shewhart ewma cusum crosier monitoring alarm shift capm beta",
  details: [
    "Signals when the mean of a series has left its normal state. That state is learnt from the first values, or given as mean and sd. The chart starts anew when training ends, and only later signals count as alarms.",
    CHARTS_HELP,
    'To watch a market model, select both columns and add "benchmark=Index". The chart then follows the residuals of the regression. A new alpha shifts them, and a new beta widens them.',
    "The limits give one false alarm in target_arl values if those are independent and normal, and the normal state is known exactly. CONTROL_ARL tells how soon a chart finds a shift.",
  ],
  literature: CHART_LITERATURE,
  options,
  inputs: {
    series: { read: readWatched, describe: ([first]: OrderedSample[]) => first.description },
  },
  arguments: ["series", "chart"],
  maxCells: 2_200_000,

  compute(data, settings) {
    data.series.forEach((each) => requireVariation("series", each, 3));
    const [series, benchmark] = data.series.map((each) => returnSeries("series", each, 2));
    const chart = readChart(settings);
    const training = trainingSize(series.values.length, settings);
    const model = fitInControl(series.values, benchmark?.values, { ...settings, training });
    refuseDegenerate(model, series.values);
    const path = runChart(chart, model.scores, { start: training, restart: settings.restart });
    return {
      ...path,
      ...{ series, chart, training, model },
      alarms: alarmsOf(path.signals.slice().fill(0, 0, training)),
      learnt: settings.mean === undefined || settings.sd === undefined,
    };
  },

  plain: "path",
  headline: { status: "Now", alarm_count: "Alarms" },
  tables: {
    path: {
      help: "The chart for each row of the input. signal is 1 above the upper limit and −1 below the lower. A two-sided CUSUM adds upper_sum and lower_sum, and its statistic is the larger of them in size.",
      columns: COLUMNS,
      header: ({ sums }) => (sums.length ? [...COLUMNS, "upper_sum", "lower_sum"] : COLUMNS),
      rows({ series, chart, model, statistic, signals, sums }) {
        const lower = chart.side === "upper" ? NaN : -limitOf(chart);
        const upper = chart.side === "lower" ? NaN : limitOf(chart);
        const limits = [lower, upper].map((limit) => statistic.map(() => limit));
        return levelRows(series, [model.scores, statistic, ...limits, signals, ...sums]);
      },
    },
    alarms: alarmTable,
  },
  values: {
    ...alarmValues,
    training_alarms: {
      help: "The runs of signals among the training values. Many mean that these show no single state.",
      value: ({ signals, training }) =>
        training ? alarmsOf(signals.subarray(0, training)).length : undefined,
    },
    critical: { help: CRITICAL_HELP, value: ({ chart }) => chart.critical },
    in_control_arl: {
      help: IN_CONTROL_HELP,
      value: ({ chart }) => averageRunLength(chainsOf(chart, 0))(),
    },
    mean: { help: "The mean in the normal state, or alpha.", value: ({ model }) => model.mean },
    sd: { help: "The standard deviation behind the scores.", value: ({ model }) => model.sd },
    beta: { help: "The slope on the benchmark.", value: ({ model }) => model.beta },
    ar: { help: "The coefficient of the autoregression.", value: ({ model }) => model.ar },
    training: { help: "The values that the chart was trained on.", value: (fit) => fit.training },
    ...levelValues,
    data: returnSeriesValues.data,
  },
  warnings: ({ series, model, training, learnt }) =>
    [
      gapWarning(series),
      training === series.values.length && "All values are training, so none can raise an alarm.",
      learnt &&
        training < 100 &&
        "With under 100 training values, false alarms may come much sooner than designed.",
      ...trainingWarnings(model.scores.subarray(0, training), model.ar !== undefined),
    ].filter((warning) => warning !== false),
  plots: controlPlots,

  report: { tables: ["alarms"] },
  example: {
    note: "Simulated daily returns of a fund over its benchmark. Their mean falls by one standard deviation for the last 60 days.",
    arguments() {
      const random = new Random(4);
      const rows = Array.from({ length: 360 }, (_, day) => [
        weekday(day),
        rounded(0.002 * (random.normal() - Number(day >= 300)), 6),
      ]);
      return { series: [["date", "excess return"], ...rows] };
    },
  },
});
