import type { OrderedSample } from "../../../cells/sample";
import type { Line } from "../../../numerics/statistics";
import type { Plot } from "../../plot";
import { plotted, timeAxis } from "../return-series";
import { levelTrace, signalTraces } from "./alarm-outputs";

interface Trending {
  series: OrderedSample;
  line: Line;
  measure: Float64Array;
  threshold: number;
  signals: Int8Array;
}

export function trendPlots({ series, line, measure, threshold, signals }: Trending): Plot[] {
  const { axis, x } = timeAxis(series);
  const fitted = series.values.map((_, t) => line.intercept + line.slope * t);
  return [
    {
      title: "The series and its alarms",
      x: axis,
      y: { title: "value" },
      traces: [
        { name: "value", style: "points", x, y: plotted(series.values) },
        { name: "fitted line", style: "line", tone: "first", x, y: plotted(fitted) },
        ...signalTraces(x, series.values, signals),
      ],
    },
    {
      title: "Evidence of a trend",
      x: axis,
      y: { title: "summation measure" },
      traces: [
        { name: "measure", style: "line", x, y: plotted(measure) },
        levelTrace("alarm up", x, threshold),
        levelTrace("alarm down", x, -threshold),
      ],
    },
  ];
}
