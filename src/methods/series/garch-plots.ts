import type { OrderedSample } from "../../cells/sample";
import type { GarchFit } from "../../models/series/garch/fit";
import { forecastVariances, longRunVariance } from "../../models/series/garch/forecast";
import type { Plot, Trace } from "../plot";
import { plotted, timeAxis } from "./return-series";

export function garchPlots(fit: GarchFit, series: OrderedSample, horizon: number): Plot[] {
  const { axis, x } = timeAxis(series);
  const forecasts = forecastVariances(fit, horizon).map(Math.sqrt);
  const longRun = longRunVariance(fit);
  const limit: Trace[] =
    longRun === undefined
      ? []
      : [
          {
            name: "long run",
            style: "dashed",
            x: [1, horizon],
            y: [longRun, longRun].map(Math.sqrt),
          },
        ];
  return [
    {
      title: "Volatility",
      x: axis,
      y: { title: "per row" },
      traces: [
        { name: "size of the return", style: "points", x, y: plotted(series.values).map(Math.abs) },
        {
          name: "volatility",
          style: "line",
          tone: "second",
          x,
          y: plotted(fit.variances).map(Math.sqrt),
        },
      ],
    },
    {
      title: "Forecast",
      x: { title: "rows ahead" },
      y: { title: "volatility" },
      traces: [
        { name: "forecast", style: "line", x: forecasts.map((_, k) => k + 1), y: forecasts },
        ...limit,
      ],
    },
  ];
}
