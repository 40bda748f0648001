import type { Path } from "../../../models/series/state-space/fit";
import type { Plot } from "../../plot";
import { plotted } from "../return-series";
import type { KalmanFit } from "./kalman-fit";
import { bandTraces, frameAxis, quantilePlot } from "./path-plots";

const [MOST_SERIES, MOST_STATES] = [2, 4];

function forecastPlot(fit: KalmanFit, i: number, level: number): Plot {
  const { observed, predicted, horizon, stated } = fit;
  const past = observed[i].slice(-Math.max(40, 4 * horizon));
  const [means, errors] = [predicted[i].means, predicted[i].errors].map((path) =>
    path.slice(-horizon),
  );
  const x = means.map((_, k) => k + 1);
  return {
    title: `Forecast of ${stated.series[i]}`,
    x: { title: "rows after the last" },
    y: { title: stated.series[i] },
    traces: [
      { name: "observed", style: "points", x: past.map((_, t) => t + 1 - past.length), y: past },
      ...bandTraces(x, means, errors, level),
      { name: "forecast", style: horizon > 1 ? "line" : "points", tone: "first", x, y: means },
    ],
  };
}

export function kalmanPlots(fit: KalmanFit, level: number): Plot[] {
  const { axis, x } = frameAxis(fit.frame);
  const past = (path: Float64Array): Float64Array =>
    plotted(path.subarray(0, fit.frame.rows.length));
  const series = fit.stated.series.slice(0, MOST_SERIES);
  const statePlot = ({ means, errors }: Path, j: number): Plot => {
    const name = fit.stated.system.states[j];
    const filtered = fit.filtered[j];
    // The first filtered values can be so wild that they would flatten the rest.
    const widest = 4 * past(errors).reduce((a, b) => (b > a ? b : a), 0);
    const settled = filtered.means.map((mean, t) =>
      widest && filtered.errors[t] > widest ? NaN : mean,
    );
    return {
      title: `The state ${name}`,
      x: axis,
      y: { title: name },
      traces: [
        ...bandTraces(x, past(means), past(errors), level),
        { name: "filtered", style: "line", tone: "second", x, y: past(settled) },
        { name: "smoothed", style: "line", tone: "first", x, y: past(means) },
      ],
    };
  };
  return [
    ...series.map((name, i): Plot => ({
      title: `The series ${name}`,
      x: axis,
      y: { title: name },
      traces: [
        { name: "observed", style: "points", x, y: past(fit.observed[i]) },
        { name: "smoothed", style: "line", x, y: past(fit.signals[i].means) },
      ],
    })),
    ...fit.smoothed.slice(0, MOST_STATES).map(statePlot),
    ...(fit.horizon ? series.map((_, i) => forecastPlot(fit, i, level)) : []),
    ...quantilePlot(Float64Array.from(fit.residuals.flatMap((values) => Array.from(values)))),
  ];
}
