import { shown } from "../../../cells/cell";
import { autocorrelations } from "../../../models/series/autocorrelation";
import { spectralDensity } from "../../../models/series/memory/arfima";
import type { ArfimaFit } from "../../../models/series/memory/arfima-fit";
import { forecastArfima, type Forecasts } from "../../../models/series/memory/arfima-forecast";
import { periodogram } from "../../../numerics/spectrum";
import type { Plot } from "../../plot";
import { intervalWidth } from "../autoregression";
import { correlogram, periodogramPlot, spreadOut } from "./series-plots";
import type { StudiedSeries } from "./studied-series";

export interface ArfimaStudy {
  series: StudiedSeries;
  /** The values that were fitted, and those after them that were held out. */
  used: Float64Array;
  held: Float64Array;
  fit: ArfimaFit;
}

export function forecastsOf({ fit, used }: ArfimaStudy, horizon: number): Forecasts {
  return forecastArfima(fit, used[used.length - 1], horizon);
}

function forecastPlot(study: ArfimaStudy, horizon: number, level: number): Plot {
  const past = study.used.slice(-Math.max(100, 4 * horizon));
  const { values, errors } = forecastsOf(study, horizon);
  const steps = Array.from({ length: horizon + 1 }, (_, step) => step);
  const edge = (side: number): number[] => [
    past[past.length - 1],
    ...values.map((value, h) => value + side * intervalWidth(level) * errors[h]),
  ];
  const seen = Float64Array.from([...past, ...study.held]);
  return {
    title: "Forecast",
    x: { title: "steps from the last fitted value" },
    y: { title: "value" },
    traces: [
      { name: "data", style: "line", x: seen.map((_, t) => t + 1 - past.length), y: seen },
      { name: "forecast", style: "line", x: steps, y: edge(0) },
      {
        name: `${shown(100 * level)}% band`,
        style: "dashed",
        tone: "quiet",
        x: [...steps, 0, ...steps],
        y: [...edge(1), NaN, ...edge(-1)],
      },
    ],
  };
}

export function arfimaPlots(study: ArfimaStudy, horizon: number, level: number): Plot[] {
  const { series, model, sigma, standardResiduals, differences, trend } = study.fit;
  const n = series.length;
  const x = spreadOut(1, n >> 1, 200).map((j) => j / n);
  const y = x.map((cycles) => sigma.estimate ** 2 * spectralDensity(model, 2 * Math.PI * cycles));
  const ordinates = periodogram(series.map((value, t) => value - t * (trend[1]?.estimate ?? 0)));
  const title = differences ? "Spectrum of the differences" : "Spectrum";
  const correlations = autocorrelations(standardResiduals, Math.min(40, n >> 2));
  return [
    forecastPlot(study, horizon, level),
    periodogramPlot(title, ordinates, n, { name: "model", style: "line", x, y }),
    correlogram("Autocorrelations of the residuals", correlations, n),
  ];
}
