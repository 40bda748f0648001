import type { Trace } from "../../src/methods/plot";

export interface Palette {
  text: string;
  grid: string;
  /** Behind a label that may lie on the data. */
  veil: string;
  tones: Record<NonNullable<Trace["tone"]>, string>;
  /** For traces without a tone, in turn. */
  lines: string[];
}

function palette(
  text: string,
  grid: string,
  veil: string,
  quiet: string,
  alert: string,
  lines: string[],
): Palette {
  return {
    text,
    grid,
    veil,
    lines,
    tones: { first: lines[0], second: lines[1], third: lines[2], alert, quiet },
  };
}

export const LIGHT = palette("#424242", "#ebebeb", "rgba(255,255,255,0.75)", "#93a7bb", "#b10e1c", [
  "#0f6cbd",
  "#ca5010",
  "#107c41",
  "#8764b8",
  "#038387",
  "#835b00",
]);
export const DARK = palette("#d6d6d6", "#3d3d3d", "rgba(41,41,41,0.75)", "#6b7f94", "#f1707b", [
  "#62abf5",
  "#faa06b",
  "#5ec75e",
  "#b696e0",
  "#58d3db",
  "#dac157",
]);

/** From low to high, readable without telling red from green. */
export const SCALE: [number, string][] = [
  [0, "#2b6cb0"],
  [0.35, "#9cc9e6"],
  [0.6, "#fbe9b7"],
  [0.8, "#f5a65b"],
  [1, "#c2410c"],
];
