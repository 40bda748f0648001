import { counted, isError, wrongInput, type Value } from "../cells/cell";
import type { Options, Settings } from "../cells/option";
import type { Entry } from "../cells/result";
import { Failure } from "../numerics/failure";
import type { Job } from "../numerics/job";
import { MAX_CELLS, overGrids, parseGrid, type Grid } from "./cell-grids";
import type { Input } from "./define";
import { SUMMARY, withHeader, type About, type Call, type Method, type Output } from "./method";
import type { Plot } from "./plot";

export interface CellwiseDeclaration<A extends Options, O extends Options, M> extends About {
  /** A first argument, `model`, which all the cells share. */
  model?: Input<M, unknown>;
  /** In place of a model, a table of data under this name. */
  data?: Input<M, Settings<O>> & { name: string };
  /** In the order of the formula. Each may be a range. */
  arguments: A;
  options: O;
  /** The data follows the other arguments, which must all be required. */
  dataLast?: boolean;
  /** The first is the plain result. */
  values: Record<
    string,
    { help: string; value(inputs: Settings<A> & Settings<O>, model: NoInfer<M>): number }
  >;
  /** The name of a table with all the values, one row per cell. */
  table?: string;
}

/** Declares a function of single values, which spills one result per cell of its arguments. */
export function defineCellwise<A extends Options, O extends Options, M = undefined>(
  declaration: CellwiseDeclaration<A, O, M>,
): Method {
  const { name, title, group, keywords, details, literature, example, values, table } = declaration;
  const names = Object.keys(values);
  const options: Options = { ...declaration.arguments, ...declaration.options };
  const outputs: Record<string, Output> = {};
  for (const value of names) outputs[value] = { kind: "value", help: values[value].help };
  if (table) {
    outputs[table] = {
      kind: "table",
      help: "All of these, one row per cell of the arguments.",
      columns: names,
    };
    outputs.summary = { ...SUMMARY, help: "All of these for single values, one in each row." };
  }

  const gridsOf = (call: Call): Grid[] =>
    Object.entries(call.ranges)
      .filter(([argument]) => argument in options)
      .map(([argument, range]) => parseGrid(argument, range, options));
  const input: Input<M, never> | undefined = declaration.model ?? declaration.data;
  const shared = declaration.data?.name ?? "model";
  const evaluate = (call: Call, output: string, job?: Job): Value[][] => {
    const model = input?.read(shared, call.ranges[shared], call.settings as never) as M;
    const declared = values[output];
    return overGrids(
      gridsOf(call),
      call.settings,
      (inputs) => declared.value(inputs as Settings<A> & Settings<O>, model),
      job,
    );
  };

  return {
    ...{ name, title, group, keywords, details, literature, example },
    options,
    outputs,
    plain: names[0],
    headline: {},
    maxCells: MAX_CELLS,
    parameters: [
      ...(input
        ? [{ name: shared, optional: false, kind: "data", isModel: !declaration.data } as const]
        : []),
      ...Object.entries(declaration.arguments).map(([argument, option]) => ({
        name: argument,
        optional: !option.required,
        kind: "each" as const,
      })),
    ].sort((a, b) =>
      declaration.dataLast ? Number(a.kind === "data") - Number(b.kind === "data") : 0,
    ),
    describeInput(argument, range, settings) {
      if (input && argument === shared)
        return input.describe(input.read(argument, range, settings as never));
      const { items } = parseGrid(argument, range, options);
      const failed = Array.from(items).filter((item) => item instanceof Failure);
      if (failed.length === items.length) throw failed[0];
      return (
        counted(items.length, "value") + (failed.length ? `, ${failed.length} not usable` : "")
      );
    },
    present(call, _, job): Entry[][] {
      if (call.output in values) return evaluate(call, call.output, job);
      const columns = names.map((value) => evaluate(call, value, job).flat());
      if (columns[0].length === 1 && isError(columns[0][0])) return [columns[0]];
      if (call.output === table)
        return withHeader(
          names,
          columns[0].map((_, i) => columns.map((column) => column[i])),
          call,
        );
      if (columns[0].length > 1)
        throw wrongInput(
          "output",
          `a summary is for single values. For ranges use "output=${table}".`,
        );
      return withHeader(
        SUMMARY.columns,
        names.map((value, j) => [value, columns[j][0]]),
        call,
      );
    },
    plots(call): Plot[] {
      const varying = gridsOf(call).filter(
        ({ name, items }) => items.length > 2 && options[name].kind === "number",
      );
      const y = evaluate(call, names[0]).flat();
      if (varying[0]?.items.length !== y.length || y.length > 20_000) return [];
      const numbers = (items: ArrayLike<unknown>): number[] =>
        Array.from(items, (item) => (typeof item === "number" ? item : NaN));
      const x = numbers(varying[0].items);
      const style = x.every((value, i) => !(value <= x[i - 1])) ? "line" : "points";
      return [
        {
          title,
          x: { title: varying[0].name },
          y: { title: names[0] },
          traces: [{ name: names[0], style, x, y: numbers(y) }],
        },
      ];
    },
  };
}
