import type { Range, Value } from "../cells/cell";
import type { Options } from "../cells/option";
import type { Entry } from "../cells/result";
import type { Job } from "../numerics/job";
import type { Plot } from "./plot";

/** The branches of the method tree, in their order. Each names a task. */
export const GROUPS = [
  "Measure market risk",
  "Read densities from options",
  "Price options",
  "Model volatility surfaces",
  "Rate companies",
  "Measure credit risk",
  "Value catastrophe bonds and land",
  "Compare efficiency",
  "Fit distributions",
  "Model dependence",
  "Describe and test a series",
  "Forecast volatility",
  "Model a time series",
  "Watch for a change",
  "Look into a fitted model",
] as const;

/** A value, rows of cells, or the plain result of another method's example, such as a model. */
export type Given = Record<string, number | string | Range | { from: string }>;

export interface Example {
  /** Says what the data is, and that it is simulated. */
  note: string;
  arguments(): Given;
  options?: string;
}

/** What a report sheet holds besides the settings, the summary, the plots and the plain result. */
export interface ReportPlan {
  /** Outputs. One that has no answer under the settings used is left out. */
  tables: string[];
  /** A live formula on the report's model cells. Arguments not given here are those of the fit. */
  usage?: { name: string; arguments(summary: Record<string, Value>): Given };
}

/** What people are told about a method. Its one-line description is the JSDoc in functions/. */
export interface About {
  name: string;
  title: string;
  group: (typeof GROUPS)[number];
  /** Further words by which people search for it. */
  keywords: string;
  /** Paragraphs of help. */
  details: string[];
  literature: string[];
  example: Example;
  report?: ReportPlan;
}

export interface Parameter {
  name: string;
  optional: boolean;
  /** A table of data, one setting, or a value that may be a range for one result per cell. */
  kind: "data" | "setting" | "each";
  /** The data is model cells. */
  isModel?: boolean;
}

export interface Output {
  kind: "table" | "value";
  help: string;
  columns?: readonly string[];
}

/** A look at an argument as it was read. */
export interface Preview {
  /** The place in the range of the column that plays each role. */
  roles: Record<string, number>;
  counts: [label: string, count: number][];
  plots: Plot[];
}

/** A call with its options read and checked, and its data not yet read. */
export interface Call {
  name: string;
  ranges: Record<string, Range>;
  settings: Record<string, unknown>;
  output: string;
  headers: boolean;
}

/** A declaration as the runtime, the pane and the manual see it. */
export interface Method extends About {
  /** The arguments before `options`. */
  parameters: Parameter[];
  /** Every argument that is not data has an entry here too. */
  options: Options;
  outputs: Record<string, Output>;
  /** Further outputs: rows of the table `parameters` whose names depend on the data. */
  numberedParameters?: RegExp;
  /** The output of the plain call. */
  plain: string;
  /** Values that the pane shows above the tables, each with its label. */
  headline: Record<string, string>;
  /** The most cells in one argument. */
  maxCells: number;
  describeInput(name: string, range: Range, settings: Call["settings"]): string;
  preview?(name: string, range: Range, settings: Call["settings"]): Preview | undefined;
  /** The costly part, which all outputs share. Its result is plain data that can cross threads. */
  compute?(call: Call, job: Job): unknown;
  present(call: Call, fit: unknown, job: Job): Entry[][];
  plots(call: Call, fit: unknown): Plot[];
}

export type Loaders = Record<string, () => Promise<Method>>;

export const SUMMARY: Output = {
  kind: "table",
  help: "The results, the settings and the data used, and any warnings.",
  columns: ["name", "value"],
};

export function withHeader(
  header: readonly Entry[] | undefined,
  rows: Entry[][],
  call: Call,
): Entry[][] {
  return call.headers && header ? [[...header], ...rows] : rows;
}
