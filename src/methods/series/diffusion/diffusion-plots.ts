import type { Curve } from "../../../models/series/diffusion/bands";
import type { Plot } from "../../plot";
import { plotted, timeAxis } from "../return-series";
import type { DiffusionPath } from "./diffusion-path";

export function levelTitle({ detrended }: DiffusionPath): string {
  return detrended ? "level against the trend" : "level";
}

function curvePlot(title: string, axis: string, x: Float64Array, curve: Curve): Plot {
  return {
    title,
    x: { title: axis },
    y: { title: `annual ${title.toLowerCase()}` },
    traces: [
      { name: "nonparametric", style: "line", tone: "first", x, y: curve.estimate },
      { name: "model", style: "line", tone: "second", x, y: curve.model },
      { name: "band, top", style: "dashed", tone: "quiet", x, y: curve.upper },
      { name: "bottom", style: "dashed", tone: "quiet", x, y: curve.lower },
    ],
  };
}

export function diffusionPlots(
  fit: DiffusionPath & { levels: Float64Array; drift: Curve; diffusion: Curve; mean?: number },
): Plot[] {
  const { series, detrended, levels, drift, diffusion, path } = fit;
  const { axis, x } = timeAxis(series);
  const history: Plot = {
    title: "The series",
    x: axis,
    y: { title: "value" },
    traces: [{ name: "series", style: "line", x, y: plotted(series.values) }],
  };
  const plots = [history];
  if (detrended) {
    history.traces.push({ name: "trend", style: "line", x, y: plotted(detrended.trend) });
    plots.push({
      title: "The diffusion around the trend",
      x: axis,
      y: { title: levelTitle(fit) },
      traces: [{ name: "diffusion", style: "line", x, y: plotted(path) }],
    });
  } else if (fit.mean !== undefined) {
    const ends = [x[0], x[x.length - 1]];
    history.traces.push({ name: "mean", style: "dashed", x: ends, y: [fit.mean, fit.mean] });
  }
  if (!drift.estimate.some(Number.isFinite)) return plots;
  return [
    curvePlot("Drift", levelTitle(fit), levels, drift),
    curvePlot("Diffusion", levelTitle(fit), levels, diffusion),
    ...plots,
  ];
}
