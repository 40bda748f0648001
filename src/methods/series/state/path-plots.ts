import { shown } from "../../../cells/cell";
import { normalQuantile } from "../../../numerics/normal";
import { quantile, sorted } from "../../../numerics/statistics";
import type { Axis, Plot, Trace } from "../../plot";
import { intervalWidth } from "../autoregression";
import { plotted } from "../return-series";
import type { Frame } from "./timeline";

export function frameAxis({ rows, dates }: Frame): { axis: Axis; x: Float64Array } {
  // Years that stand for dates are no serial numbers.
  if (dates)
    return {
      axis: dates[0] > 3000 ? { title: "date", dates: true } : { title: "year" },
      x: plotted(dates),
    };
  return { axis: { title: "period" }, x: plotted(Float64Array.from(rows, (_, t) => t + 1)) };
}

export function bandTraces(
  x: Float64Array,
  means: Float64Array,
  errors: Float64Array,
  level: number,
  transform = (value: number): number => value,
): Trace[] {
  const side = (sign: number): number[] =>
    Array.from(means, (mean, t) => transform(mean + sign * intervalWidth(level) * errors[t]));
  // One trace for both sides takes one entry in the legend.
  const both = { x: [...x, x[x.length - 1], ...x], y: [...side(1), NaN, ...side(-1)] };
  return [{ name: `${shown(100 * level)}% band`, style: "line", tone: "quiet", ...both }];
}

/** Figure 13.2 of Schulz and Werwatz. */
export function quantilePlot(residuals: Float64Array): Plot[] {
  const ascending = sorted(residuals.filter((value) => !Number.isNaN(value)));
  const count = Math.min(ascending.length, 2000);
  if (count < 3) return [];
  const shares = Float64Array.from({ length: count }, (_, i) => (i + 0.5) / count);
  const x = shares.map(normalQuantile);
  const ends = [x[0], x[count - 1]];
  return [
    {
      title: "Residuals against the normal law",
      x: { title: "normal quantile" },
      y: { title: "residual" },
      traces: [
        {
          name: "residuals",
          style: "points",
          tone: "first",
          x,
          y: shares.map((p) => quantile(ascending, p)),
        },
        { name: "normal", style: "dashed", tone: "quiet", x: ends, y: ends },
      ],
    },
  ];
}
