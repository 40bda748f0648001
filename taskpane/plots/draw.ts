import bar from "plotly.js/lib/bar";
import Plotly from "plotly.js/lib/core";
import type { Plot } from "../../src/methods/plot";
import { figureLayout } from "./layout";
import { DARK, LIGHT } from "./palette";
import { plain } from "./plain";
import { figureData } from "./traces";

Plotly.register([bar]);

export type OnPick = (trace: number, point: number) => void;

async function loadTraceTypes({ field }: Plot): Promise<void> {
  if (!field) return;
  const modules =
    field.style === "map"
      ? [import("plotly.js/lib/heatmap")]
      : [import("plotly.js/lib/surface"), import("plotly.js/lib/scatter3d")];
  Plotly.register((await Promise.all(modules)).map((loaded) => loaded.default));
}

/** Draws the plot, or changes the one that is there. */
export async function drawPlot(
  element: HTMLElement,
  plot: Plot,
  dark: boolean,
  onPick: OnPick,
): Promise<void> {
  await loadTraceTypes(plot);
  const palette = dark ? DARK : LIGHT;
  const drawn = await Plotly.react(
    element,
    figureData(plot, palette),
    figureLayout(plot, palette),
    { displayModeBar: false, scrollZoom: false },
  );
  drawn.removeAllListeners("plotly_click");
  drawn.on(
    "plotly_click",
    ({ points: [point] }) =>
      point.curveNumber < plot.traces.length && onPick(point.curveNumber, point.pointNumber),
  );
}

export function fitPlot(element: HTMLElement): void {
  if (element.offsetWidth > 0 && element.childElementCount > 0) Plotly.Plots.resize(element);
}

export function erasePlot(element: HTMLElement): void {
  Plotly.purge(element);
}

/** A PNG in base64, on white and with its title, at twice the size for sharp print. */
export async function paintPlot(plot: Plot, width: number, height: number): Promise<string> {
  await loadTraceTypes(plot);
  const base = figureLayout(plot, LIGHT);
  const layout = {
    ...base,
    title: { text: plain(plot.title), x: 0.02, font: { size: 14 } },
    margin: { ...base.margin, t: 52, r: 16 },
    paper_bgcolor: "#ffffff",
  };
  const url = await Plotly.toImage(
    { data: figureData(plot, LIGHT), layout },
    { format: "png", width, height, scale: 2 },
  );
  return url.slice(url.indexOf(",") + 1);
}
