import { numberOption, required } from "../../../cells/option";
import { noiseCorrelation, noiseSampler } from "../../../models/series/memory/fractional-noise";
import { dot } from "../../../numerics/statistics";
import { defineMethod } from "../../define";
import {
  drawGrid,
  drawOptions,
  drawOutputs,
  DRAWS_HELP,
  rowsArgument,
} from "../../distributions/draws";
import type { Plot } from "../../plot";
import { TRADING_CHAPTER } from "./literature";
import { correlogram } from "./series-plots";

type Noise = ReturnType<typeof drawGrid>;

const PLOTTED = { rows: 5000, columns: 4 };

function pathsOf(noise: Noise): Noise {
  let level = 0;
  const draws = noise.draws.map((step, i) => (level = i % noise.n ? level + step : step));
  return { ...noise, draws };
}

function fbmPlots(noise: Noise, hurst: number, step: number): Plot[] {
  const { n, columns, draws } = pathsOf(noise);
  const x = Float64Array.from({ length: Math.min(n, PLOTTED.rows) + 1 }, (_, i) => i * step);
  const paths: Plot = {
    title: "Fractional Brownian motion",
    x: { title: "time" },
    y: { title: "value" },
    traces: Array.from({ length: Math.min(columns, PLOTTED.columns) }, (_, j) => ({
      name: `path ${j + 1}`,
      style: "line",
      x,
      y: x.map((_, i) => (i ? draws[j * n + i - 1] : 0)),
    })),
  };
  if (n < 20) return [paths];
  const first = noise.draws.subarray(0, n);
  // About the known mean of zero, since the sample's own would hide much of a long memory.
  const sample = Float64Array.from(
    { length: Math.min(40, n >> 2) },
    (_, k) => dot(first.subarray(k + 1), first) / dot(first, first),
  );
  const exact = sample.map((_, k) => noiseCorrelation(hurst, k + 1));
  return [
    paths,
    {
      title: "Steps of the first path",
      x: { title: "time" },
      y: { title: "step" },
      traces: [{ name: "step", style: "line", x: x.slice(1), y: first.slice(0, x.length - 1) }],
    },
    correlogram("Autocorrelations of those steps", sample, n, [
      { name: "true", style: "line", tone: "second", y: exact },
    ]),
  ];
}

export const fbmRand = defineMethod({
  name: "FBM_RAND",
  title: "Fractional Brownian motion",
  group: "Model a time series",
  keywords: "simulate random path fractional gaussian noise fgn hurst davies harte rough",
  details: [
    'Each column is an independent path. It starts from 0, which is not shown, so row i is at the time i × step, where its standard deviation is sigma × time^hurst. "output=noise" gives the steps, which are fractional Gaussian noise.',
    "With a Hurst coefficient of 0.5 this is Brownian motion. Above, steps tend to continue, and below they tend to reverse. The method of Davies and Harte gives exactly the right covariances.",
    DRAWS_HELP,
  ],
  literature: [TRADING_CHAPTER, "Davies and Harte (1987), Tests for Hurst Effect."],
  options: {
    n: rowsArgument,
    hurst: required(numberOption({ help: "The Hurst coefficient.", above: 0, below: 1 })),
    sigma: numberOption({ help: "The standard deviation at time 1.", default: 1, above: 0 }),
    step: numberOption({ help: "The time from one row to the next.", default: 1, above: 0 }),
    ...drawOptions,
  },
  inputs: {},
  arguments: ["n", "hurst"],
  maxCells: 0,

  compute(_, settings) {
    const { n, hurst, sigma, step } = settings;
    const scale = sigma * step ** hurst;
    return drawGrid(settings, (random) => {
      const draw = noiseSampler(hurst, n, () => random.normal());
      let column: Float64Array;
      let drawn = 0;
      return () => {
        if (drawn % n === 0) column = draw();
        return scale * column[drawn++ % n];
      };
    });
  },

  plain: "paths",
  tables: {
    paths: {
      help: "The paths, without a header.",
      rows: (noise) => drawOutputs.tables.draws.rows(pathsOf(noise)),
    },
    noise: { ...drawOutputs.tables.draws, help: "Their steps, without a header." },
  },
  plots: (noise, { hurst, step }) => fbmPlots(noise, hurst, step),

  example: {
    note: "Three simulated paths whose steps have long memory.",
    arguments: () => ({ n: 1000, hurst: 0.8 }),
    options: "columns=3",
  },
});
