import { autocorrelations } from "../../../models/series/autocorrelation";
import { standardised } from "../../../models/series/memory/description";
import { localWhittle } from "../../../models/series/memory/low-frequencies";
import type { HurstAnalysis } from "../../../models/series/memory/rescaled-range";
import { mean, standardDeviation } from "../../../numerics/statistics";
import type { Plot } from "../../plot";
import { intervalWidth } from "../autoregression";
import type { MemoryStudy } from "./memory-tests";
import { correlogram, periodogramPlot, spreadOut } from "./series-plots";

export function fittedRanges({ lengths, line }: HurstAnalysis): Float64Array {
  return lengths.map((length) => Math.exp(line.intercept) * length ** line.slope);
}

/** In the units of the series. */
export function ownPeriodogram({ series, ordinates }: MemoryStudy): Float64Array {
  const variance = standardDeviation(series.values) ** 2;
  return ordinates.map((ordinate) => ordinate * variance);
}

export function hurstPlot(title: string, hurst: HurstAnalysis): Plot {
  const x = hurst.lengths;
  return {
    title,
    x: { title: "block length", log: true },
    y: { title: "rescaled range", log: true },
    traces: [
      { name: "R/S", style: "points", tone: "first", x, y: hurst.ranges },
      {
        name: `H = ${hurst.line.slope.toFixed(2)}`,
        style: "line",
        tone: "first",
        x,
        y: fittedRanges(hurst),
      },
      { name: "no memory", style: "dashed", tone: "second", x, y: hurst.benchmarkRanges },
    ],
  };
}

function bandwidthPlot({ ordinates, frequencies }: MemoryStudy): Plot {
  const x = spreadOut(Math.min(8, frequencies), Math.max(frequencies, ordinates.length >> 1), 40);
  const estimates = x.map((m) => localWhittle(ordinates.subarray(0, m)));
  const edge = (side: number): number[] =>
    estimates.map(({ d, error }) => d + side * intervalWidth(0.95) * error);
  return {
    title: "Local Whittle estimate by bandwidth",
    x: { title: "frequencies", log: true },
    y: { title: "d" },
    traces: [
      { name: "d", style: "line", x, y: edge(0) },
      {
        name: "95% band",
        style: "dashed",
        tone: "quiet",
        x: [...x, x[0], ...x],
        y: [...edge(1), NaN, ...edge(-1)],
      },
    ],
    marks: [{ x: frequencies, label: "used" }],
  };
}

export function memoryPlots(study: MemoryStudy): Plot[] {
  const { series, frequencies, whittle } = study;
  const n = series.values.length;
  const ordinates = ownPeriodogram(study);
  const power = 2 * whittle.d;
  const level = mean(
    ordinates.subarray(0, frequencies).map((value, j) => value * (j + 1) ** power),
  );
  const correlations = autocorrelations(standardised(series.values), Math.min(100, n >> 2));
  return [
    hurstPlot("Hurst plot", study.hurst),
    periodogramPlot("Periodogram", ordinates, n, {
      name: `d = ${whittle.d.toFixed(2)}`,
      style: "line",
      x: [1 / n, frequencies / n],
      y: [level, level * frequencies ** -power],
    }),
    bandwidthPlot(study),
    correlogram("Autocorrelations", correlations, n),
  ];
}
