import type { Data, Layout, LayoutAxis } from "plotly.js";
import { isoDate } from "../../src/cells/date-text";
import type { Axis, Field, Plot, Trace } from "../../src/methods/plot";
import { evenlySpaced, roundStep } from "../../src/numerics/elementary";
import { sorted } from "../../src/numerics/statistics";
import { SCALE, type Palette } from "./palette";

// A plot in Plotly's terms.

/** Plotly reads markup in labels, and a label may be a user's text. */
export function plain(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

function along(axis: Axis, values: ArrayLike<number | string>): (number | string)[] {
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

function axisLayout({ title, log, dates, range }: Axis, palette: Palette): Partial<LayoutAxis> {
  const limits = range && (log ? range.map(Math.log10) : dates ? range.map(isoDate) : [...range]);
  return {
    title: { text: plain(title), standoff: 4, font: { size: 12 } },
    gridcolor: palette.grid,
    zerolinecolor: palette.grid,
    automargin: true,
    exponentformat: "none",
    separatethousands: true,
    ...(log && { type: "log", dtick: 1, exponentformat: "power" }),
    ...(limits && { range: limits }),
  };
}

function sceneLayout({ x, y }: Plot, { title, range }: Field, palette: Palette): Partial<Layout> {
  const axis = (given: Axis): object => ({
    ...axisLayout(given, palette),
    nticks: 5,
    tickfont: { size: 10 },
    hoverformat: ".4~g",
    showspikes: false,
  });
  return {
    margin: { l: 0, r: 0, t: 0, b: 0 },
    scene: {
      ...{ xaxis: axis(x), yaxis: axis(y), zaxis: axis({ title, range }) },
      aspectratio: { x: 1, y: 1, z: 0.7 },
      camera: { eye: { x: 1.5, y: -1.75, z: 0.95 }, center: { x: -0.06, y: -0.06, z: -0.15 } },
    },
  };
}

export function figureLayout(plot: Plot, palette: Palette): Partial<Layout> {
  const { x, y, traces, field, marks = [] } = plot;
  const color = palette.tones.alert;
  const named = typeof traces[0]?.x[0] === "string";
  const place = (mark: { x: number }): number | string => along(x, [mark.x])[0];
  return {
    font: {
      family: '"Segoe UI", -apple-system, Roboto, "Helvetica Neue", Arial, sans-serif',
      size: 11,
      color: palette.text,
    },
    margin: { l: 40, r: 8, t: traces.length > 1 ? 26 : 10, b: 34 },
    paper_bgcolor: "transparent",
    plot_bgcolor: "transparent",
    // Keeps the user's zoom and camera while the data changes under them.
    uirevision: `${x.title} ${y.title}`,
    hovermode: "closest",
    bargap: named ? 0.2 : 0.05,
    showlegend: traces.length > 1,
    legend: { orientation: "h", x: 1, xanchor: "right", y: 1, yanchor: "bottom" },
    xaxis: { ...axisLayout(x, palette), ...(named && { type: "category" }) },
    yaxis: axisLayout(y, palette),
    shapes: marks.map((mark) => ({
      type: "line",
      x0: place(mark),
      x1: place(mark),
      yref: "paper",
      y0: 0,
      y1: 1,
      line: { color, width: 1, dash: "dot" },
    })),
    annotations: marks.map((mark, i) => ({
      ...{
        // Unlike shapes, labels are placed by the logarithm on such an axis.
        x: x.log ? Math.log10(mark.x) : place(mark),
        y: 1 - 0.1 * i,
        yref: "paper",
        yanchor: "top",
        xanchor: i ? "left" : "right",
      },
      ...{ text: plain(mark.label), showarrow: false, font: { color } },
    })),
    ...(field?.style === "surface" && sceneLayout(plot, field, palette)),
  };
}
