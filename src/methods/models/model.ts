import { listed, wrongInput, type Range } from "../../cells/cell";
import { MOST_MODEL_CELLS, readModelCells } from "../../cells/model-cells";
import { NoAnswer } from "../../numerics/failure";
import { defineMethod, type TableOutput, type ValueOutput } from "../define";
import type { Method } from "../method";
import type { ModelFormat } from "../model-format";
import { FORMATS } from "./formats";

interface Opened {
  kind: string;
  version: number;
  model: unknown;
}

/** `MODEL`, whose outputs are those of all the given formats. */
function modelMethod(formats: ModelFormat<unknown>[]): Method {
  const formatOf = (kind: string): ModelFormat<unknown> => {
    const format = formats.find((candidate) => candidate.kind === kind);
    if (!format)
      throw wrongInput("model", `this QF does not know models of the kind ${kind}. Update QF.`);
    return format;
  };
  const read = (argument: string, range: Range): Opened => {
    const stored = readModelCells(argument, range);
    return {
      kind: stored.kind,
      version: stored.version,
      model: formatOf(stored.kind).open(argument, stored),
    };
  };
  const helpFor = (part: "tables" | "values", name: string): string =>
    formats
      .flatMap((format) =>
        name in format[part] ? `${format.kind}: ${format[part][name].help}` : [],
      )
      .join(" ");
  const names = (part: "tables" | "values"): string[] => [
    ...new Set(formats.flatMap((format) => Object.keys(format[part]))),
  ];

  const tables = names("tables").map((name): [string, TableOutput<Opened>] => {
    const tableOf = ({ kind }: Opened): TableOutput<Opened> => {
      const own = formatOf(kind).tables;
      if (name in own) return own[name];
      throw new NoAnswer(
        `output: a model of the kind ${kind} has no "${name}". Its tables are ${listed(["summary", ...Object.keys(own)])}.`,
      );
    };
    return [
      name,
      {
        help: helpFor("tables", name),
        header: (fit) => tableOf(fit).header?.(fit) ?? tableOf(fit).columns?.slice(),
        rows: (fit, job, settings) => tableOf(fit).rows(fit, job, settings),
      },
    ];
  });
  const values = names("values").map((name): [string, ValueOutput<Opened>] => [
    name,
    { help: helpFor("values", name), value: (fit) => formatOf(fit.kind).values[name]?.value(fit) },
  ]);

  return defineMethod({
    name: "MODEL",
    title: "Look into a model",
    group: "Look into a fitted model",
    keywords: "stored fitted cells summary inspect",
    details: [
      "A large fit returns its model as a short column of text. That column needs neither the data nor any hidden state, so it survives saving, pasting as values and copying to another workbook.",
      "A model that is cut off, edited or from a newer QF is refused. Tables with a row per observation come only from the fit itself.",
    ],
    literature: [],
    options: {},
    inputs: {
      model: {
        isModel: true,
        read,
        describe: ({ kind, model }: Opened) => formatOf(kind).input.describe(model),
      },
    },
    arguments: ["model"],
    maxCells: MOST_MODEL_CELLS,
    compute: ({ model }) => model,
    plain: "summary",
    tables: Object.fromEntries(tables),
    values: {
      kind: { help: "The kind of the model.", value: ({ kind }) => kind },
      format: { help: "The version of its format.", value: ({ version }) => version },
      ...Object.fromEntries(values),
    },
    example: {
      note: "The summary of a model that was fitted to simulated data.",
      arguments: () => ({ model: { from: formats[0].fittedBy } }),
    },
  });
}

export const model = modelMethod(FORMATS);
