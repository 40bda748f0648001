import { evenlySpaced } from "../../../numerics/elementary";
import { mean } from "../../../numerics/statistics";
import { intervalWidth } from "../autoregression";
import type { Plot, Trace } from "../../plot";

/** With the band that holds 95% of the autocorrelations of n independent values. */
export function correlogram(
  title: string,
  correlations: Float64Array,
  n: number,
  beside: Omit<Trace, "x">[] = [],
): Plot {
  const x = correlations.map((_, k) => k + 1);
  const [end, reach] = [x.length + 0.5, intervalWidth(0.95) / Math.sqrt(n)];
  return {
    title,
    x: { title: "lag" },
    y: { title: "autocorrelation" },
    traces: [
      { name: "sample", style: "bars", tone: "first", x, y: correlations },
      ...beside.map((trace) => ({ ...trace, x })),
      {
        name: "95% band",
        style: "dashed",
        tone: "quiet",
        x: [0.5, end, end, 0.5, end],
        y: [reach, reach, NaN, -reach, -reach],
      },
    ],
  };
}

/** Whole numbers from `from` to `to`, about evenly spaced in logarithms. */
export function spreadOut(from: number, to: number, count: number): number[] {
  const logs = evenlySpaced(Math.log(from), Math.log(to), count);
  return [...new Set(logs.map((log) => Math.round(Math.exp(log))))];
}

/** The periodogram of n values in cycles per row, with crowded frequencies averaged. */
export function periodogramPlot(
  title: string,
  ordinates: Float64Array,
  n: number,
  line: Trace,
): Plot {
  const edges = spreadOut(1, ordinates.length + 1, 300);
  const bands = edges.slice(1).map((end, k) => [edges[k], end]);
  const x = bands.map(([first, end]) => (first + end - 1) / (2 * n));
  const y = bands.map(([first, end]) => mean(ordinates.subarray(first - 1, end - 1)));
  return {
    title,
    x: { title: "cycles per row", log: true },
    y: { title: "spectral density", log: true },
    traces: [{ name: "periodogram", style: "points", x, y }, line],
  };
}
