import { shown } from "../../cells/cell";
import type { VectorAr } from "../../models/series/vector-ar";
import {
  continuePath,
  forecastCovariances,
  type ImpulseResponse,
} from "../../models/series/vector-ar-paths";
import type { Plot, Trace } from "../plot";
import { intervalWidth } from "./autoregression";

function band(x: number[], values: number[], errors: number[], level: number): Trace[] {
  return [1, -1].map((side) => ({
    name: `${side > 0 ? "upper" : "lower"} ${shown(100 * level)}%`,
    style: "dashed",
    tone: "quiet",
    x,
    y: values.map((value, i) => value + side * intervalWidth(level) * errors[i]),
  }));
}

export function forecastPlot(
  model: VectorAr,
  index: number,
  name: string,
  horizon: number,
  level: number,
): Plot {
  const past = model.series[index].slice(-Math.max(40, 4 * horizon));
  const values = [
    past[past.length - 1],
    ...continuePath(model, horizon).map((next) => next[index]),
  ];
  const errors = [
    0,
    ...forecastCovariances(model, horizon).map((matrix) => Math.sqrt(matrix[index][index])),
  ];
  const steps = values.map((_, step) => step);
  return {
    title: `Forecast of ${name}`,
    x: { title: "steps from the last observation" },
    y: { title: name },
    traces: [
      { name: "past", style: "line", x: past.map((_, t) => t + 1 - past.length), y: past },
      { name: "forecast", style: "line", x: steps, y: values },
      ...band(steps, values, errors, level),
    ],
  };
}

export function responsePlot(
  { impulse, response, values, errors }: ImpulseResponse,
  names: string[],
  level: number,
): Plot {
  const steps = values.map((_, step) => step);
  return {
    title: `${names[response]} after a shock to ${names[impulse]}`,
    x: { title: "steps after the shock" },
    y: { title: names[response] },
    traces: [
      { name: "response", style: "line", x: steps, y: values },
      ...band(steps, values, errors, level),
    ],
  };
}
