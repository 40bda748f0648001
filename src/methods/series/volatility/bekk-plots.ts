import { shown } from "../../../cells/cell";
import { successRatios } from "../../../models/series/bekk/comparison";
import { expectedCovariances } from "../../../models/series/bekk/model";
import { unwatched } from "../../../numerics/job";
import type { Plot, Trace } from "../../plot";
import { plotted, timeAxis } from "../return-series";
import {
  correlationPath,
  nextCovariance,
  pairName,
  pairsOf,
  simulated,
  volatilityPath,
  WINDOW,
  type BekkView,
  type FittedBekk,
} from "./bekk-tables";

const MOST_LINES = 3;
const MOST_DRAWS = 1000;
const MOST_STEPS = 250;

function scenarioPlot(fit: FittedBekk, view: BekkView): Plot {
  const horizon = Math.min(view.horizon, MOST_STEPS);
  const draws = Math.min(view.draws, MOST_DRAWS);
  const [[x, y]] = simulated(fit, { ...view, horizon, draws }, horizon, unwatched);
  return {
    title: `Simulated returns over ${shown(horizon)} ${horizon === 1 ? "row" : "rows"}`,
    x: { title: fit.samples[0].name },
    y: { title: fit.samples[1].name },
    traces: [{ name: "scenarios", style: "points", x, y }],
  };
}

function forecastPlot(fit: FittedBekk, horizon: number): Plot {
  const matrices = expectedCovariances(fit.model, nextCovariance(fit), horizon);
  return {
    title: "Forecast",
    x: { title: "rows ahead" },
    y: { title: "volatility" },
    traces: fit.samples.slice(0, MOST_LINES).map(({ name }, i) => ({
      name,
      style: "line",
      x: matrices.map((_, k) => k + 1),
      y: matrices.map((matrix) => Math.sqrt(matrix[i * fit.model.size + i])),
    })),
  };
}

export function bekkPlots(fit: FittedBekk, view: BekkView): Plot[] {
  const { samples, comparison, distances } = fit;
  const { axis, x } = timeAxis(samples[0]);
  const line = (name: string, y: Float64Array): Trace => ({
    name,
    style: "line",
    x,
    y: plotted(y),
  });
  const overTime = (title: string, unit: string, traces: Trace[]): Plot => ({
    title,
    x: axis,
    y: { title: unit },
    traces,
  });
  const correlations = pairsOf(fit, false)
    .slice(0, MOST_LINES)
    .map((pair) => line(pairName(fit, pair), correlationPath(fit, pair)));
  const volatilities = samples
    .slice(0, MOST_LINES)
    .map(({ name }, i) => line(name, volatilityPath(fit, i)));
  const plots = [
    overTime("Correlation", "correlation", correlations),
    overTime("Volatility", "per row", volatilities),
    forecastPlot(fit, view.horizon),
    scenarioPlot(fit, view),
  ];
  if (!comparison || comparison.joint.length < WINDOW) return plots;
  const ratios = distances.map(() => NaN);
  ratios.set(successRatios(comparison, WINDOW));
  const wins = line(`wins in the last ${WINDOW}`, ratios);
  return [...plots, overTime("Success against separate models", "share", [wins, correlations[0]])];
}
