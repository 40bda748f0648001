import type { Data } from "plotly.js";
import { isoDate } from "../../src/cells/date-text";
import type { Axis, Field, Plot, Trace } from "../../src/methods/plot";
import { evenlySpaced, roundStep } from "../../src/numerics/elementary";
import { sorted } from "../../src/numerics/statistics";
import { SCALE, type Palette } from "./palette";
import { plain } from "./plain";

// The traces and the field of a plot, in Plotly's terms.

export function along(axis: Axis, values: ArrayLike<number | string>): (number | string)[] {
  return Array.from(values, (value) =>
    typeof value === "string" ? plain(value) : axis.dates ? isoDate(value) : value,
  );
}

function traceData(plot: Plot, { name, style, x, y, z, labels }: Trace, color: string): Data {
  const common = {
    name: plain(name),
    x: along(plot.x, x),
    y: along(plot.y, y),
    ...(labels && { hovertext: labels.map(plain) }),
  };
  if (style === "bars") return { ...common, type: "bar", marker: { color } };
  const space = z
    ? ({ type: "scatter3d", z: Array.from(z) } as const)
    : ({ type: "scatter" } as const);
  if (style === "points") {
    // A lone point is one that was picked out. The others share a size that suits the crowd.
    const crowd = Math.max(
      ...plot.traces.map((trace) => (trace.style === "points" ? trace.y.length : 0)),
    );
    const size = z ? 2 : y.length === 1 ? 9 : crowd > 1000 ? 3 : crowd > 12 ? 5 : 7;
    const outline = plot.field?.style === "map" && { line: { color: "#ffffff", width: 0.5 } };
    return { ...common, ...space, mode: "markers", marker: { color, size, ...outline } };
  }
  const line = {
    color,
    width: style === "line" && y.length > 500 ? 1 : 1.8,
    dash: style === "dashed" ? "dash" : "solid",
  } as const;
  return {
    ...common,
    ...space,
    mode: "lines",
    line,
    ...(style === "area" && { fill: "tozeroy", fillcolor: `${color}26` }),
  };
}

/** Round values between the ends of a logarithmic scale, at their logarithms. */
function logTicks(z: Field["z"]): { tickvals: number[]; ticktext: string[] } {
  const values = sorted(z.flatMap((row) => Array.from(row)).filter((value) => value > 0));
  const [low, high] = [values[0], values[values.length - 1]];
  const spread = Array.from(evenlySpaced(Math.log(low), Math.log(high), 9), Math.exp);
  const round = (value: number): number =>
    high > 10 * low ? roundStep(value) : Number(value.toPrecision(2));
  const ticks = [...new Set(spread.map(round))];
  return { tickvals: ticks.map(Math.log10), ticktext: ticks.map(String) };
}

function fieldData(plot: Plot, { style, title, x, y, z, range, log }: Field): Data {
  const common = {
    name: plain(title),
    x: along(plot.x, x),
    y: along(plot.y, y),
    z: z.map((row) => Array.from(row, (value) => (Number.isFinite(value) ? value : null))),
    colorscale: SCALE,
  };
  if (style === "surface")
    return {
      ...common,
      type: "surface",
      showscale: false,
      hovertemplate: `${plain(plot.x.title)} %{x}<br>${plain(plot.y.title)} %{y}<br>${plain(title)} %{z}<extra></extra>`,
      ...(range && { cmin: range[0], cmax: range[1] }),
    };
  const colorbar = {
    thickness: 8,
    outlinewidth: 0,
    xpad: 2,
    title: { text: plain(title), side: "right" },
  } as const;
  return {
    ...common,
    type: "heatmap",
    zsmooth: "best",
    colorbar,
    ...(range && { zmin: range[0], zmax: range[1] }),
    ...(log && {
      z: z.map((row) => Array.from(row, (value) => (value > 0 ? Math.log10(value) : null))),
      ...(range && { zmin: Math.log10(range[0]), zmax: Math.log10(range[1]) }),
      customdata: common.z,
      hovertemplate: "%{x:.3~g}, %{y:.3~g}: %{customdata:.3~g}",
      colorbar: { ...colorbar, ...logTicks(z) },
    }),
  };
}

/** The traces keep their numbers, with the field after them. */
export function figureData(plot: Plot, palette: Palette): Data[] {
  let lines = 0;
  const traces = plot.traces.map((trace) => {
    const withLines = plot.traces.some(({ style }) => style !== "bars" && style !== "points");
    const observed = (trace.style === "bars" || trace.style === "points") && withLines;
    const tone = trace.tone ?? (observed ? "quiet" : undefined);
    return traceData(
      plot,
      trace,
      tone ? palette.tones[tone] : palette.lines[lines++ % palette.lines.length],
    );
  });
  return plot.field ? [...traces, fieldData(plot, plot.field)] : traces;
}
