import type { OrderedSample } from "../../../cells/sample";
import { limitOf, type Chart, type ChartPath } from "../../../models/series/monitoring/chart";
import type { Plot, Trace } from "../../plot";
import { plotted, timeAxis } from "../return-series";
import { levelTrace, signalTraces } from "./alarm-outputs";
import { chartTitle } from "./chart-options";

interface Charted extends ChartPath {
  chart: Chart;
  series: OrderedSample;
  training: number;
}

export function controlPlots(fit: Charted): Plot[] {
  const { chart, series, statistic, sums, signals, training } = fit;
  const { axis, x } = timeAxis(series);
  const start = x[training - (statistic.length - x.length)];
  const marks = training && start !== undefined ? [{ x: start, label: "training ends" }] : [];
  const paths = sums.length ? { "upper sum": sums[0], "lower sum": sums[1] } : { statistic };
  const lines = Object.entries(paths).map(([name, path]: [string, Float64Array], i): Trace => ({
    name,
    style: "line",
    tone: i ? "third" : "first",
    x,
    y: plotted(path),
  }));
  const limits = [
    ...(chart.side === "lower" ? [] : [levelTrace("upper limit", x, limitOf(chart))]),
    ...(chart.side === "upper" ? [] : [levelTrace("lower limit", x, -limitOf(chart))]),
  ];
  return [
    {
      title: chartTitle(chart),
      x: axis,
      y: { title: "standard deviations" },
      traces: [...lines, ...limits, ...signalTraces(x, statistic, signals)],
      marks,
    },
    {
      title: "The series",
      x: axis,
      y: { title: series.arePrices ? "log return" : "value" },
      traces: [
        { name: "value", style: "points", tone: "quiet", x, y: plotted(series.values) },
        ...signalTraces(x, series.values, signals),
      ],
      marks,
    },
  ];
}
