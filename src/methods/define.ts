import { notAvailable, transpose, type Range } from "../cells/cell";
import { applies, defaultInWords, variantOf, type Options, type Settings } from "../cells/option";
import type { Entry } from "../cells/result";
import type { Job } from "../numerics/job";
import {
  SUMMARY,
  withHeader,
  type About,
  type Call,
  type Method,
  type Output,
  type Preview,
} from "./method";
import type { Plot } from "./plot";

/** A data argument: how it is read, and the line that tells the user how it was read. */
export interface Input<T, S> {
  isModel?: boolean;
  read: (argument: string, range: Range, settings: S) => T;
  describe(data: T): string;
  /** What a guide shows of the data before the method runs. */
  preview?(data: T): Preview;
}

type Inputs<S> = Record<string, Input<unknown, S>>;
type Data<I extends Inputs<never>> = { [Name in keyof I]: ReturnType<I[Name]["read"]> };

export interface TableOutput<Fit, S = unknown> {
  help: string;
  /** Left out where the table has no header, or one that follows the input. */
  columns?: readonly string[];
  header?(fit: Fit): Entry[] | undefined;
  /** Turns the table, header and all, to match an input that ran in rows. */
  across?(fit: Fit): boolean;
  rows(fit: Fit, job: Job, settings: S): Entry[][];
}

export interface ValueOutput<Fit> {
  help: string;
  /** A list is a column as an output, and its first entry in the summary. Undefined: does not apply. */
  value(fit: Fit): Entry | Entry[];
}

export interface Estimate<Fit> {
  help: string;
  /** Undefined: the model that was fitted has no such parameter. */
  estimate(fit: Fit): number | undefined;
  error(fit: Fit): number | undefined;
}

export interface Declaration<O extends Options, I extends Inputs<Settings<O>>, Fit> extends About {
  options: O;
  inputs: I;
  /** Names of inputs and options, in the order of the formula. */
  arguments: readonly NoInfer<Extract<keyof I | keyof O, string>>[];
  maxCells: number;
  compute(data: Data<I>, settings: Settings<O>, job: Job): Fit;
  plain: string;
  headline?: Method["headline"];
  /** The rows of the output `parameters`. */
  estimates?: Record<string, Estimate<NoInfer<Fit>>>;
  numberedParameters?: RegExp;
  tables?: Record<string, TableOutput<NoInfer<Fit>, NoInfer<Settings<O>>>>;
  /** The rows of the summary. The settings follow them, unless a row or a table has the same name. */
  values?: Record<string, ValueOutput<NoInfer<Fit>>>;
  warnings?(fit: NoInfer<Fit>): string[];
  plots?(fit: NoInfer<Fit>, settings: NoInfer<Settings<O>>): Plot[];
}

interface Presenter<Fit> extends Output {
  rows(fit: Fit, call: Call, job: Job): Entry[][];
}

type SummaryRow<Fit> = { help: string; value(fit: Fit, call: Call): Entry | Entry[] };

/** Declares a method that reads tables, computes once, and has several outputs. */
export function defineMethod<O extends Options, I extends Inputs<Settings<O>>, Fit>(
  declaration: Declaration<O, I, Fit>,
): Method {
  const { name, title, group, keywords, details, literature, example, report } = declaration;
  const { options, inputs, maxCells, plain, headline = {} } = declaration;
  const outputs = presenters(declaration);
  // Calls are bound by these very options, and fits come from this very `compute`.
  const read = (input: string, range: Range, settings: Call["settings"]): unknown =>
    inputs[input].read(input, range, settings as Settings<O>);
  return {
    ...{ name, title, group, keywords, details, literature, example, report },
    ...{ options, outputs, maxCells, plain, headline },
    numberedParameters: declaration.numberedParameters,
    parameters: declaration.arguments.map((argument) =>
      argument in inputs
        ? { name: argument, optional: false, kind: "data", isModel: inputs[argument].isModel }
        : { name: argument, optional: !options[argument].required, kind: "setting" },
    ),
    describeInput: (input, range, settings) => inputs[input].describe(read(input, range, settings)),
    preview: (input, range, settings) => inputs[input].preview?.(read(input, range, settings)),
    compute({ ranges, settings }, job) {
      const data = Object.keys(inputs).map((input) => [
        input,
        read(input, ranges[input], settings),
      ]);
      return declaration.compute(Object.fromEntries(data) as Data<I>, settings as Settings<O>, job);
    },
    present(call, fit, job) {
      if (call.output in outputs) return outputs[call.output].rows(fit as Fit, call, job);
      const row = outputs.parameters
        .rows(fit as Fit, call, job)
        .find(([key]) => key === call.output);
      return [[row?.[1] ?? notAvailable(`output: this fit has no parameter "${call.output}".`)]];
    },
    plots: (call, fit) => declaration.plots?.(fit as Fit, call.settings as Settings<O>) ?? [],
  };
}

function presenters<O extends Options, I extends Inputs<Settings<O>>, Fit>(
  declaration: Declaration<O, I, Fit>,
): Record<string, Presenter<Fit>> {
  const tables = { ...parameterTable(declaration.estimates), ...declaration.tables };
  const summary = summaryRows(declaration);
  const all: [string, Presenter<Fit>][] = [
    ...Object.entries(tables).map(([name, table]): [string, Presenter<Fit>] => [
      name,
      tablePresenter(table),
    ]),
    ["summary", summaryPresenter(summary)],
    ...summary.map(([name, row]): [string, Presenter<Fit>] => [name, valuePresenter(name, row)]),
  ];
  const repeated = all.find(([name], i) => all.findIndex(([other]) => other === name) < i);
  if (repeated) throw new Error(`${declaration.name} has two outputs called ${repeated[0]}.`);
  return Object.fromEntries(all);
}

function parameterTable<Fit>(
  estimates?: Record<string, Estimate<Fit>>,
): Record<string, TableOutput<Fit>> {
  if (!estimates) return {};
  const none = notAvailable(
    "This estimate has no standard error: it is on a boundary, or its method gives none.",
  );
  return {
    parameters: {
      help: "The estimates and their standard errors.",
      columns: ["parameter", "estimate", "std_error"],
      rows: (fit) =>
        Object.entries(estimates)
          .map(([name, row]) => [name, row.estimate(fit), row.error(fit) ?? none])
          .filter(([, estimate]) => estimate !== undefined),
    },
  };
}

function summaryRows<O extends Options, I extends Inputs<Settings<O>>, Fit>(
  declaration: Declaration<O, I, Fit>,
): [string, SummaryRow<Fit>][] {
  const { estimates = {}, values = {}, tables = {}, options } = declaration;
  const estimated = Object.entries(estimates).map(([name, row]): [string, SummaryRow<Fit>] => [
    name,
    { help: row.help, value: (fit) => row.estimate(fit) },
  ]);
  const settings = Object.entries(options)
    .filter(
      ([name, option]) => !option.reading && !option.view && !(name in values || name in tables),
    )
    .map(([name, option]): [string, SummaryRow<Fit>] => [
      name,
      {
        help: "The setting that was used.",
        value(_, { settings }) {
          const used = variantOf(option, settings);
          if (!applies(used, settings)) return undefined;
          const given = [(settings[name] as Entry | Entry[]) ?? []].flat();
          return given.length > 0 ? given : defaultInWords(used);
        },
      },
    ]);
  const warnings: SummaryRow<Fit> = {
    help: 'What to know before relying on the result, or "none".',
    value: (fit) => declaration.warnings?.(fit).join(" ") || "none",
  };
  return [...estimated, ...Object.entries(values), ...settings, ["warnings", warnings]];
}

function tablePresenter<Fit>(table: TableOutput<Fit>): Presenter<Fit> {
  return {
    kind: "table",
    help: table.help,
    columns: table.columns,
    rows(fit, call, job) {
      const rows = withHeader(
        table.header?.(fit) ?? table.columns,
        table.rows(fit, job, call.settings),
        call,
      );
      return table.across?.(fit) ? transpose(rows) : rows;
    },
  };
}

function summaryPresenter<Fit>(summary: [string, SummaryRow<Fit>][]): Presenter<Fit> {
  return {
    ...SUMMARY,
    rows(fit, call) {
      const rows = summary.map(([name, row]) => [name, [row.value(fit, call)].flat()[0]]);
      return withHeader(
        SUMMARY.columns,
        rows.filter(([, value]) => value !== undefined),
        call,
      );
    },
  };
}

function valuePresenter<Fit>(name: string, row: SummaryRow<Fit>): Presenter<Fit> {
  return {
    kind: "value",
    help: row.help,
    rows: (fit, call) =>
      [
        row.value(fit, call) ??
          notAvailable(`output: "${name}" does not apply with these settings.`),
      ]
        .flat()
        .map((value) => [value]),
  };
}
