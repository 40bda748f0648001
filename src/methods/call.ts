import { counted, isVoid, textOf, toRange, wrongInput, type Cell, type Range } from "../cells/cell";
import { findName } from "../cells/names";
import {
  applies,
  choiceOption,
  flagOption,
  unknownWord,
  variantOf,
  type Options,
} from "../cells/option";
import { readOptionEntries, type OptionEntry } from "../cells/option-text";
import { InputError } from "../numerics/failure";
import type { Call, Method, Parameter } from "./method";

/** The options that may be given by name: the method's own, `output` and `headers`. */
export function namedOptions(method: Method): Options {
  const outputs = Object.entries(method.outputs);
  const own = Object.entries(method.options).filter(([, option]) => !option.required);
  const declared = choiceOption(Object.keys(method.outputs), {
    help: "Which table or value to return.",
    default: method.plain,
  });
  const output: typeof declared = {
    ...declared,
    parse(name, cells) {
      const word = cells.length === 1 ? textOf(cells[0]).toLowerCase() : "";
      return method.numberedParameters?.test(word) ? word : declared.parse(name, cells);
    },
  };
  const headers = flagOption({ help: "Whether a table has its header row.", default: true });
  return {
    ...Object.fromEntries(own),
    ...(outputs.length > 1 && { output }),
    ...(outputs.some(([, { kind }]) => kind === "table") && { headers }),
  };
}

/** Checks all that can be checked without reading the data. Arguments are as Excel passes them. */
export function bindCall(method: Method, args: readonly unknown[]): Call {
  const { parameters } = method;
  const ranges = args.map((arg, i) =>
    arg === null || arg === undefined ? undefined : sizedRange(method, parameters[i], arg),
  );
  if (ranges.slice(parameters.length + 1).some(Boolean)) {
    throw new InputError(
      `${method.name} takes ${signatureOf(method)}, but was given ${counted(args.length, "argument")}.`,
    );
  }
  const options = ranges[parameters.length] ?? takeMisplacedOptions(parameters, ranges);
  const entries = options ? readOptionEntries(options) : [];
  const data: Call["ranges"] = {};
  const positional: OptionEntry[] = [];
  parameters.forEach((parameter, i) => {
    const { name, kind, optional } = parameter;
    const range = ranges[i];
    if (!range || (optional && isLeftOut(method, name, range))) {
      if (optional) return;
      throw wrongInput(
        name,
        `this argument is missing. ${method.name} takes ${signatureOf(method)}.`,
      );
    }
    if (optional && entries.some((entry) => findName(entry.name, [name]))) {
      throw wrongInput(name, "it is given both as an argument and in the options. Keep one.");
    }
    if (kind === "setting") positional.push({ name, cells: settingCells(range) });
    else data[name] = range;
  });
  const {
    output = method.plain,
    headers = true,
    ...settings
  } = bindSettings(method, entries, positional);
  return {
    name: method.name,
    ranges: data,
    settings,
    output: output as string,
    headers: headers as boolean,
  };
}

export function bindSettings(
  method: Method,
  named: OptionEntry[],
  positional: OptionEntry[] = [],
): Call["settings"] {
  const allowed = namedOptions(method);
  const options = { ...method.options, ...allowed };
  const given = new Map(positional.map(({ name, cells }): [string, Cell[]] => [name, cells]));
  for (const entry of named) {
    const name = findName(entry.name, Object.keys(allowed));
    if (!name && Object.keys(allowed).length === 0)
      throw wrongInput("options", `${method.name} has none.`);
    if (!name) throw unknownWord("options", entry.name, Object.keys(allowed));
    if (given.has(name)) throw wrongInput("options", `"${name}" is given twice. Keep one.`);
    given.set(name, entry.cells);
  }
  const settings: Call["settings"] = {};
  for (const name of Object.keys(options)) {
    const option = (options[name] = variantOf(options[name], settings));
    const cells = given.get(name);
    settings[name] = cells ? option.parse(name, cells) : option.fallback;
  }
  for (const name of given.keys()) {
    if (applies(options[name], settings)) continue;
    const needs = Object.entries(options[name].only ?? {}).map(([other, values]) =>
      values.map((value) => `"${other}=${value}"`).join(" or "),
    );
    throw wrongInput(
      name,
      `it has an effect only with ${needs.join(" and ")}. Add that, or leave it out.`,
    );
  }
  return settings;
}

export function signatureOf({ parameters }: Method): string {
  return [
    ...parameters.map(({ name, optional }) => (optional ? `[${name}]` : name)),
    "[options]",
  ].join(", ");
}

/** Refuses oversized input before copying it. A tail of blanks does not count. */
function sizedRange(method: Method, parameter: Parameter | undefined, arg: unknown): Range {
  if (!Array.isArray(arg)) return toRange(arg);
  const rows = arg as unknown[];
  const lastRowWith = (test: (cell: unknown) => boolean): number =>
    rows.findLastIndex((row) => (Array.isArray(row) ? row.some(test) : test(row))) + 1;
  const width = Array.isArray(rows[0]) ? rows[0].length : 1;
  const each = parameter?.kind === "each";
  const cells = width * (each ? rows.length : lastRowWith(Boolean));
  const limit = parameter && parameter.kind !== "setting" ? method.maxCells : 10_000;
  if (cells > limit) {
    throw wrongInput(
      parameter?.name ?? "options",
      `the range has ${counted(cells, "cell")}, but the limit is ${counted(limit, "cell")}. Select less.`,
    );
  }
  // A short tail is kept, since it may line up with the last rows of another argument.
  const filled = lastRowWith((cell) => cell !== null && cell !== "");
  return toRange(each || rows.length - filled <= 10_000 ? rows : rows.slice(0, filled));
}

/** People skip commas, so text with "=" in the last optional argument given is the options. */
function takeMisplacedOptions(
  parameters: Parameter[],
  ranges: (Range | undefined)[],
): Range | undefined {
  const last = ranges.findLastIndex(Boolean);
  const range = ranges[last];
  const first = range?.[0][0];
  if (!parameters[last]?.optional || typeof first !== "string" || !first.includes("="))
    return undefined;
  ranges[last] = undefined;
  return range;
}

/** A blank cell in place of an optional argument. It may arrive as 0, which no word can be. */
function isLeftOut(method: Method, name: string, range: Range): boolean {
  const { kind, choices } = method.options[name];
  const cells = range.flat();
  return (
    cells.length === 1 &&
    (cells[0] === null || (cells[0] === 0 && kind === "choice" && !choices?.includes("0")))
  );
}

function settingCells(range: Range): Cell[] {
  const cells = range.flat();
  return cells.slice(0, Math.max(1, cells.findLastIndex((cell) => !isVoid(cell)) + 1));
}
