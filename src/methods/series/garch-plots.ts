import type { OrderedSample } from "../../cells/sample";
import { lagWeights, type LongGarch } from "../../models/series/long-garch/model";
import type { Plot, Trace } from "../plot";
import { comingVariances, hasLongMemory, limitingVariance, type AnyGarchFit } from "./garch-models";
import { plotted, timeAxis } from "./return-series";

const PLOTTED_LAGS = 500;

function weightPlot(model: LongGarch): Plot {
  // A weight of zero has no place on this scale, and neither has what rounding leaves of one.
  const y = lagWeights(model, PLOTTED_LAGS + 1)
    .subarray(1)
    .map((weight) => (weight > 1e-9 ? weight : NaN));
  return {
    title: "Weights of past squared shocks",
    x: { title: "lag", log: true },
    y: { title: "weight", log: true },
    traces: [{ name: "weight", style: "line", x: y.map((_, k) => k + 1), y }],
  };
}

export function garchPlots(fit: AnyGarchFit, series: OrderedSample, horizon: number): Plot[] {
  const { axis, x } = timeAxis(series);
  const forecasts = comingVariances(fit, horizon).map(Math.sqrt);
  const longRun = limitingVariance(fit);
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
    ...(hasLongMemory(fit) ? [weightPlot(fit.model)] : []),
  ];
}
