import { autocorrelations } from "../../../models/series/autocorrelation";
import {
  percentile,
  sizesOf,
  standardised,
  type Description,
} from "../../../models/series/memory/description";
import { clamp, evenlySpaced } from "../../../numerics/elementary";
import { kernelDensity } from "../../../numerics/kernel-density";
import { normalPdf, normalQuantile } from "../../../numerics/normal";
import type { Plot } from "../../plot";
import { plotted, timeAxis } from "../return-series";
import { correlogram, spreadOut } from "./series-plots";
import type { StudiedSeries } from "./studied-series";

export interface Described extends Description {
  name: string;
  series: StudiedSeries;
  lags: number;
  bandwidth: number;
}

type Curve = Record<"x" | "density" | "normal", Float64Array>;

/** Points at most half a bandwidth apart, so in a very heavy tail they end before the data. */
export function densityCurve({ ascending, bandwidth, mean, deviation }: Described): Curve {
  const middle = percentile(ascending, 0.5);
  const from = Math.max(ascending[0] - 4 * bandwidth, middle - 250 * bandwidth);
  const to = Math.min(percentile(ascending, 1) + 4 * bandwidth, middle + 250 * bandwidth);
  const x = evenlySpaced(from, to, clamp(Math.ceil((2 * (to - from)) / bandwidth) + 1, 201, 1001));
  return {
    x,
    density: kernelDensity(ascending, x, bandwidth),
    normal: x.map((at) => normalPdf((at - mean) / deviation) / deviation),
  };
}

/** The probability, the normal law's quantile and the value, at each rank. Long samples are thinned. */
export function quantilePairs({ ascending, mean, deviation }: Described): number[][] {
  const n = ascending.length;
  const lower = n <= 1000 ? Array.from(ascending, (_, i) => i + 1) : spreadOut(1, n / 2, 500);
  const ranks = new Set([...lower, ...lower.map((rank) => n + 1 - rank).reverse()]);
  return Array.from(ranks, (rank) => {
    const p = (rank - 0.5) / n;
    return [p, mean + deviation * normalQuantile(p), ascending[rank - 1]];
  });
}

export function lagsShown({ series, lags }: Described, wanted?: number): number {
  const n = series.values.length;
  return Math.min(wanted ?? Math.max(lags, Math.min(40, n >> 2)), n - 1);
}

export function describePlots(described: Described, maxLag?: number): Plot[] {
  const { name, series, ascending } = described;
  const { axis, x: times } = timeAxis(series);
  const { x, density, normal } = densityCurve(described);
  const pairs = quantilePairs(described);
  const expected = pairs.map((pair) => pair[1]);
  const ends = [expected[0], expected[expected.length - 1]];
  const z = standardised(series.values);
  const lags = lagsShown(described, maxLag);
  // One crash would squeeze the body of the density into a spike.
  const range = [0.002, 0.998].map(
    (p, i) => percentile(ascending, p) + (i ? 3 : -3) * described.bandwidth,
  );
  const ofSizes = autocorrelations(sizesOf(z, 1), lags);
  return [
    {
      title: `Density of ${name}`,
      x: { title: "value", range: [range[0], range[1]] },
      y: { title: "density" },
      traces: [
        { name: "kernel estimate", style: "area", x, y: density },
        { name: "normal", style: "dashed", x, y: normal },
      ],
    },
    {
      title: "Q-Q plot",
      x: { title: "quantile of the normal law" },
      y: { title: "quantile of the data" },
      traces: [
        {
          name: "data",
          style: "points",
          tone: "first",
          x: expected,
          y: pairs.map((pair) => pair[2]),
        },
        { name: "normal", style: "dashed", tone: "second", x: ends, y: ends },
      ],
    },
    {
      title: "Over time",
      x: axis,
      y: { title: "value" },
      traces: [{ name, style: "line", x: times, y: plotted(series.values) }],
    },
    correlogram("Autocorrelations", autocorrelations(z, lags), z.length),
    ...(ofSizes.some(Number.isNaN)
      ? []
      : [correlogram("Autocorrelations of absolute deviations", ofSizes, z.length)]),
  ];
}
