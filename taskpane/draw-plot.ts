import type { Data, Layout, LayoutAxis } from "plotly.js";
import bar from "plotly.js/lib/bar";
import Plotly from "plotly.js/lib/core";
import type { Axis, Plot, Trace } from "../src/methods/plot";

Plotly.register([bar]);

interface Palette {
  text: string;
  grid: string;
  /** For observations, which stand behind the fitted lines. */
  data: string;
  lines: string[];
  mark: string;
}

const LIGHT: Palette = {
  text: "#424242",
  grid: "#ebebeb",
  data: "#93a7bb",
  lines: ["#0f6cbd", "#ca5010", "#107c41", "#8764b8"],
  mark: "#b10e1c",
};
const DARK: Palette = {
  text: "#d6d6d6",
  grid: "#3d3d3d",
  data: "#6b7f94",
  lines: ["#62abf5", "#faa06b", "#5ec75e", "#b696e0"],
  mark: "#f1707b",
};

/** Plotly reads markup in labels, and a label may be a user's text. */
function plain(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

function toData({ name, style, x, y }: Trace, color: string): Data {
  const common = {
    name: plain(name),
    x: Array.from<number | string>(x).map((value) =>
      typeof value === "string" ? plain(value) : value,
    ),
    y: Array.from(y),
  };
  if (style === "bars") return { ...common, type: "bar", marker: { color } };
  if (style === "points")
    return { ...common, type: "scatter", mode: "markers", marker: { color, size: 5 } };
  const line = {
    color,
    width: style === "line" && y.length > 500 ? 1 : 1.8,
    dash: style === "dashed" ? "dash" : "solid",
  } as const;
  return {
    ...common,
    type: "scatter",
    mode: "lines",
    line,
    ...(style === "area" && { fill: "tozeroy", fillcolor: `${color}26` }),
  };
}

function toAxis({ title, log, range }: Axis, palette: Palette): Partial<LayoutAxis> {
  return {
    title: { text: plain(title), standoff: 4, font: { size: 12 } },
    gridcolor: palette.grid,
    zerolinecolor: palette.grid,
    automargin: true,
    exponentformat: "none",
    separatethousands: true,
    ...(log && { type: "log", dtick: 1, exponentformat: "power" }),
    ...(range && { range: log ? range.map(Math.log10) : [...range] }),
  };
}

function toLayout({ x, y, traces, marks = [] }: Plot, palette: Palette): Partial<Layout> {
  return {
    font: {
      family: '"Segoe UI", -apple-system, Roboto, "Helvetica Neue", Arial, sans-serif',
      size: 11,
      color: palette.text,
    },
    margin: { l: 40, r: 8, t: traces.length > 1 ? 26 : 10, b: 34 },
    paper_bgcolor: "transparent",
    plot_bgcolor: "transparent",
    bargap: 0.05,
    showlegend: traces.length > 1,
    legend: { orientation: "h", x: 1, xanchor: "right", y: 1, yanchor: "bottom" },
    xaxis: toAxis(x, palette),
    yaxis: toAxis(y, palette),
    shapes: marks.map((mark) => ({
      type: "line",
      x0: mark.x,
      x1: mark.x,
      yref: "paper",
      y0: 0,
      y1: 1,
      line: { color: palette.mark, width: 1, dash: "dot" },
    })),
    annotations: marks.map((mark, i) => ({
      x: mark.x,
      y: 1 - 0.1 * i,
      yref: "paper",
      yanchor: "top",
      xanchor: i ? "left" : "right",
      text: plain(mark.label),
      showarrow: false,
      font: { color: palette.mark },
    })),
  };
}

/** Draws the plot, keeps it fitted to its element, and returns what erases it. */
export async function drawPlot(
  element: HTMLElement,
  plot: Plot,
  dark: boolean,
): Promise<() => void> {
  const palette = dark ? DARK : LIGHT;
  let lines = 0;
  const data = plot.traces.map((trace) => {
    const observed = (trace.style === "bars" || trace.style === "points") && plot.traces.length > 1;
    return toData(trace, observed ? palette.data : palette.lines[lines++ % palette.lines.length]);
  });
  // Each drawing has an element of its own, so that erasing one never hits its successor.
  const canvas = element.appendChild(document.createElement("div"));
  canvas.style.height = "100%";
  await Plotly.newPlot(canvas, data, toLayout(plot, palette), { displayModeBar: false });
  const observer = new ResizeObserver(
    () => void (element.offsetWidth > 0 && Plotly.Plots.resize(canvas)),
  );
  observer.observe(element);
  return () => {
    observer.disconnect();
    Plotly.purge(canvas);
    canvas.remove();
  };
}
