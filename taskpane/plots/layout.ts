import type { Layout, LayoutAxis } from "plotly.js";
import { isoDate } from "../../src/cells/date-text";
import type { Axis, Field, Plot } from "../../src/methods/plot";
import { type Palette } from "./palette";
import { plain } from "./plain";
import { along } from "./traces";

// The axes, legend and marks of a plot, in Plotly's terms.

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
    // In the scene this label would stand outside the ticks, and be cut off in a narrow pane.
    annotations: [
      {
        text: `↑ ${plain(title)}`,
        showarrow: false,
        font: { size: 12 },
        ...{ xref: "paper", x: 0, xanchor: "left", yref: "paper", y: 0.92, yanchor: "top" },
      },
    ],
    scene: {
      ...{ xaxis: axis(x), yaxis: axis(y), zaxis: axis({ title: "", range }) },
      aspectratio: { x: 1, y: 1, z: 0.7 },
      camera: { eye: { x: 1.5, y: -1.75, z: 0.95 }, center: { x: -0.02, y: -0.02, z: -0.15 } },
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
      ...{ text: plain(mark.label), showarrow: false, font: { color }, bgcolor: palette.veil },
    })),
    ...(field?.style === "surface" && sceneLayout(plot, field, palette)),
  };
}
