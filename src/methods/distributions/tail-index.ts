import { counted, wrongInput } from "../../cells/cell";
import { choiceOption, numberOption } from "../../cells/option";
import { sampleOptions } from "../../cells/sample";
import { tailEstimates, type TailEstimate } from "../../models/distributions/tail-index";
import { clamp, evenlySpaced } from "../../numerics/elementary";
import { NoAnswer } from "../../numerics/failure";
import { defineMethod } from "../define";
import type { Plot } from "../plot";
import { ascendingSample, sampleInput, sampleValues } from "./sample";
import { stableExample } from "./stable-example";
import { STABLE_CHAPTER } from "./stable-law";

const FEWEST = 20;
const FEWEST_IN_TAIL = 5;
const MOST_ROWS = 1000;
const SIDES = { both: "away from", lower: "below", upper: "above" };

/** Whole numbers from `first` to `last`: all of them, or `most` that are even on a logarithmic axis. */
function thinned(first: number, last: number, most: number): number[] {
  if (last - first < most) return Array.from({ length: last - first + 1 }, (_, i) => first + i);
  const logs = evenlySpaced(Math.log(first), Math.log(last), most);
  return [...new Set(logs.map((log) => Math.round(Math.exp(log))))];
}

interface Tail {
  descending: Float64Array;
  estimate: TailEstimate;
  path: TailEstimate[];
}

function tailPlots({ descending, estimate, path }: Tail, n: number): Plot[] {
  const { count, regression, intercept } = estimate;
  const ranks = thinned(1, path[path.length - 1].count, 300);
  const ends = [descending[count - 1], descending[0]];
  const x = path.map((each) => each.count);
  return [
    {
      title: "Hill plot",
      x: { title: "values in the tail" },
      y: { title: "tail index" },
      traces: [
        { name: "Hill", style: "line", x, y: path.map((each) => each.hill) },
        { name: "regression", style: "dashed", x, y: path.map((each) => each.regression) },
      ],
      marks: [{ x: count, label: "used" }],
    },
    {
      title: "The tail",
      x: { title: "distance from the centre", log: true },
      y: { title: "probability beyond", log: true },
      traces: [
        {
          name: "data",
          style: "points",
          x: ranks.map((rank) => descending[rank - 1]),
          y: ranks.map((rank) => (rank - 0.5) / n),
        },
        {
          name: "regression",
          style: "line",
          x: ends,
          y: ends.map((end) => Math.exp(intercept - regression * Math.log(end)) / n),
        },
      ],
    },
  ];
}

export const tailIndex = defineMethod({
  name: "TAIL_INDEX",
  title: "Tail index",
  group: "Fit distributions",
  keywords: "hill log-log regression pareto power law exponent extreme values heavy fat tails",
  details: [
    "Estimates the alpha of a tail whose probability falls like x^−alpha, from its outermost values alone: by Hill's estimator, and as the slope of the tail on logarithmic axes. Moments of order alpha and above do not exist. Daily returns mostly give about 3.",
    "The answer depends on tail_size, so look in the Hill plot for a stretch where it is flat. The standard errors assume independent values from an exact power tail, and do not cover that choice.",
    "A result above 2 does not rule out a stable law: with an alpha near 2 its true tail shows only in millions of values. Use STABLE_TEST for that.",
  ],
  literature: [
    STABLE_CHAPTER,
    "Hill (1975), A Simple General Approach to Inference About the Tail of a Distribution.",
    "Gabaix and Ibragimov (2011), Rank − 1/2: A Simple Way to Improve the OLS Estimation of Tail Exponents.",
  ],
  options: {
    tail: choiceOption(["both", "lower", "upper"], {
      help: "The side of the centre. For returns, lower holds the losses; both takes the sizes of all values.",
      default: "both",
    }),
    tail_size: numberOption({
      help: "How many of the outermost values to use.",
      otherwise: "twice the root of the number of values, and at most a quarter of them",
      whole: true,
      min: FEWEST_IN_TAIL,
    }),
    centre: numberOption({ help: "The point from which distances are measured.", default: 0 }),
    ...sampleOptions,
  },
  inputs: { sample: sampleInput },
  arguments: ["sample"],
  maxCells: 2_200_000,

  compute({ sample }, { tail, tail_size: size, centre }) {
    const data = ascendingSample(sample, FEWEST);
    const n = data.ascending.length;
    const distance = (x: number): number =>
      tail === "both" ? Math.abs(x - centre) : tail === "upper" ? x - centre : centre - x;
    const descending = data.ascending
      .map(distance)
      .filter((x) => x > 0)
      .sort()
      .reverse();
    const count = size ?? Math.round(Math.min(2 * Math.sqrt(n), n / 4));
    if (count >= descending.length) {
      throw wrongInput(
        size === undefined ? "tail" : "tail_size",
        `a tail of ${count} needs ${count + 1} values ${SIDES[tail]} ${centre}, but there are ${descending.length}. Change tail, tail_size or centre.`,
      );
    }
    const [estimate] = tailEstimates(descending, [count]);
    if (Number.isNaN(estimate.hill)) {
      throw new NoAnswer(
        `sample: the ${count} outermost values are equal, so there is no power tail. Check for a cap on the values.`,
      );
    }
    const last = clamp(descending.length >> 1, count, descending.length - 1);
    const path = tailEstimates(descending, thinned(FEWEST_IN_TAIL, last, MOST_ROWS));
    return { ...data, descending, estimate, path };
  },

  plain: "parameters",
  estimates: {
    hill: {
      help: "The tail index by Hill's estimator.",
      estimate: ({ estimate }) => estimate.hill,
      error: ({ estimate }) => estimate.hill / Math.sqrt(estimate.count),
    },
    regression: {
      help: "The tail index by log-log regression.",
      estimate: ({ estimate }) => estimate.regression,
      error: ({ estimate }) => estimate.regression * Math.sqrt(2 / estimate.count),
    },
  },
  values: {
    tail_size: { help: "The values in the tail.", value: ({ estimate }) => estimate.count },
    threshold: {
      help: "The distance from the centre at which the tail begins.",
      value: ({ estimate }) => estimate.threshold,
    },
    ...sampleValues,
  },
  tables: {
    path: {
      help: `Both estimates for other sizes of the tail, thinned to at most ${counted(MOST_ROWS, "row")}.`,
      columns: ["tail_size", "threshold", "hill", "regression"],
      rows: ({ path }) => path.map((e) => [e.count, e.threshold, e.hill, e.regression]),
    },
  },
  warnings: ({ estimate, descending }) =>
    [
      estimate.count < 25 && "With under 25 values in the tail the estimates are rough.",
      estimate.hill > 8 &&
        "So high an index means that there is no heavy tail, or that the values lie far from the centre.",
      descending[0] === descending[2] &&
        "The outermost values are equal. If they are capped, the index is too high.",
    ].filter((warning) => warning !== false),
  plots: (fit) => tailPlots(fit, fit.ascending.length),

  example: stableExample,
});
