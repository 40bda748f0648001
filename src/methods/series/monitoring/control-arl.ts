import { shown } from "../../../cells/cell";
import {
  choiceOption,
  numberOption,
  numbersOption,
  required,
  viewOption,
} from "../../../cells/option";
import { CHART_KINDS, limitOf, type Chart } from "../../../models/series/monitoring/chart";
import {
  averageRunLength,
  chainsOf,
  hazardsOf,
  runLengthLaw,
  runLengthQuantile,
  steadyPosition,
  type Hazards,
} from "../../../models/series/monitoring/run-length";
import { defineMethod } from "../../define";
import type { Plot } from "../../plot";
import {
  CHART_LITERATURE,
  CHARTS_HELP,
  chartTitle,
  CRITICAL_HELP,
  designOptions,
  IN_CONTROL_HELP,
  readChart,
} from "./chart-options";

interface Run {
  shift: number;
  arl: number;
  delay: number;
  hazards: Hazards;
}

const PLOTTED_LAWS = 5;

function runPlots(chart: Chart, runs: Run[], horizon: number): Plot[] {
  const ordered = [...runs].sort((a, b) => a.shift - b.shift);
  const x = ordered.map(({ shift }) => shift);
  const style = runs.length > 1 ? "line" : "points";
  const means: Plot = {
    title: `${chartTitle(chart)}: average time to the alarm`,
    x: { title: "shift, in standard deviations" },
    y: { title: "values", log: true },
    traces: [
      { name: "from the start (arl)", style, x, y: ordered.map(({ arl }) => arl) },
      {
        name: "after long running (delay)",
        style: runs.length > 1 ? "dashed" : "points",
        x,
        y: ordered.map(({ delay }) => delay),
      },
    ],
  };
  const laws: Plot = {
    title: "Chance of an alarm so far",
    x: { title: "values since the start" },
    y: { title: "probability" },
    traces: runs.slice(0, PLOTTED_LAWS).map(({ shift, hazards }) => {
      const y = runLengthLaw(hazards, horizon).cumulative;
      return { name: `shift ${shown(shift)}`, style: "line", x: y.map((_, n) => n + 1), y };
    }),
  };
  return [means, laws];
}

export const controlArl = defineMethod({
  name: "CONTROL_ARL",
  title: "Run lengths of a control chart",
  group: "Watch for a change",
  keywords:
    "average run length steady state delay critical value decision interval spc ewma cusum shewhart crosier false alarm design",
  details: [
    "The run length is the number of values up to the first alarm. With a shift of 0 that alarm is false, and the run should be long. After a shift of the mean it should be short. arl is the average if the shift is there from the start, and delay if it comes when the chart has long run without an alarm.",
    CHARTS_HELP,
    'Give "critical" to get its run lengths, or "target_arl" with "output=critical" to get the critical value. All results are for independent normal values whose mean and standard deviation are known.',
  ],
  literature: [
    ...CHART_LITERATURE,
    "Brook and Evans (1972), An Approach to the Probability Distribution of CUSUM Run Length.",
  ],
  options: {
    chart: required(choiceOption(CHART_KINDS, { help: "The kind of chart." })),
    shift: numbersOption({
      help: "The change of the mean, in standard deviations.",
      default: [],
      otherwise: "from 0 to 4, or to −4 for side=lower",
      min: -10,
      max: 10,
      most: 50,
    }),
    ...designOptions,
    states: numberOption({
      help: "Uses the Markov chain of Brook and Evans with this many states a side, as published tables do.",
      otherwise: "quadrature, which is more exact",
      whole: true,
      min: 2,
      max: 500,
      only: { chart: ["ewma", "cusum", "crosier"] },
    }),
    horizon: viewOption(
      numberOption({
        help: "The longest run in the table of the distribution.",
        default: 100,
        whole: true,
        min: 1,
        max: 10_000,
      }),
    ),
  },
  inputs: {},
  arguments: ["chart", "shift"],
  maxCells: 0,

  compute(_, settings, job) {
    const { states, side } = settings;
    const chart = readChart(settings, states);
    const usual = [0, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4].map((x) => (side === "lower" ? -x : x));
    const shifts = settings.shift.length ? settings.shift : usual;
    const inControl = chainsOf(chart, 0, states);
    const steady = steadyPosition(inControl);
    const runs = shifts.map((shift, i): Run => {
      job.progress(i / shifts.length, "Following the chart");
      const chains = chainsOf(chart, shift, states);
      const average = averageRunLength(chains);
      return { shift, arl: average(), delay: average(steady), hazards: hazardsOf(chains) };
    });
    return { chart, runs, inControlArl: averageRunLength(inControl)() };
  },

  plain: "run_lengths",
  headline: { critical: "Critical value", in_control_arl: "Values to a false alarm" },
  tables: {
    run_lengths: {
      help: "For each shift the two averages, and quantiles of the run length from the start.",
      columns: ["shift", "arl", "delay", "quantile_10", "median", "quantile_90"],
      rows: ({ runs }) =>
        runs.map(({ shift, arl, delay, hazards }) => [
          ...[shift, arl, delay],
          ...[0.1, 0.5, 0.9].map((p) => runLengthQuantile(hazards, p)),
        ]),
    },
    distribution: {
      help: "For each shift, the chance that the first alarm comes at each value, and by then.",
      columns: ["shift", "run_length", "probability", "cumulative"],
      rows: ({ runs }, _, { horizon }) =>
        runs.flatMap(({ shift, hazards }) => {
          const { probability, cumulative } = runLengthLaw(hazards, horizon);
          return Array.from(probability, (chance, n) => [shift, n + 1, chance, cumulative[n]]);
        }),
    },
  },
  values: {
    critical: { help: CRITICAL_HELP, value: ({ chart }) => chart.critical },
    limit: {
      help: "The size beyond which the chart's statistic signals.",
      value: ({ chart }) => limitOf(chart),
    },
    in_control_arl: { help: IN_CONTROL_HELP, value: (fit) => fit.inControlArl },
    shift: { help: "The shifts.", value: ({ runs }) => runs.map(({ shift }) => shift) },
    arl: {
      help: "The average run length for each shift.",
      value: ({ runs }) => runs.map(({ arl }) => arl),
    },
    delay: {
      help: "The average delay for each shift, also called the steady-state run length.",
      value: ({ runs }) => runs.map(({ delay }) => delay),
    },
  },
  plots: ({ chart, runs }, { horizon }) => runPlots(chart, runs, horizon),

  example: {
    note: "How soon a two-sided CUSUM chart finds shifts of several sizes, at one false alarm in 500 values.",
    arguments: () => ({ chart: "cusum" }),
  },
});
