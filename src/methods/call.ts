import {
  counted,
  isVoid,
  rangeOf,
  rowOf,
  selectionOf,
  textOf,
  toCell,
  wrongInput,
  type Cell,
  type Range,
  type Selection,
} from "../cells/cell";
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

/** A call whose data is still as it was given. */
export type OpenCall = Omit<Call, "ranges"> & { ranges: Record<string, Selection> };

/** The most cells in the options, or in an argument that is a setting. */
const SETTING_CELLS = 10_000;
/** The most cells that are looked through for a tail of blanks: 32 whole columns. */
const SELECTED_CELLS = 32 * 2 ** 20;
/** A tail of up to so many blank rows is kept, since it may line up with another argument. */
const SHORT_TAIL = 10_000;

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
export function checkCall(method: Method, args: readonly unknown[]): OpenCall {
  const { parameters } = method;
  const ranges = args.map((arg, i) =>
    arg === null || arg === undefined ? undefined : sized(method, parameters[i], arg),
  );
  if (ranges.slice(parameters.length + 1).some(Boolean)) {
    throw new InputError(
      `${method.name} takes ${signatureOf(method)}, but was given ${counted(args.length, "argument")}.`,
    );
  }
  const options = ranges[parameters.length] ?? takeMisplacedOptions(parameters, ranges);
  const entries = options ? readOptionEntries(rangeOf(options)) : [];
  const data: OpenCall["ranges"] = {};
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
    if (kind === "setting") {
      const given = rangeOf(range);
      positional.push({ name, cells: settingCells(given), range: given });
    } else data[name] = range;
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

/** `checkCall`, with the data as cells, for a method that runs on this thread. */
export function bindCall(method: Method, args: readonly unknown[]): Call {
  const call = checkCall(method, args);
  const ranges = Object.entries(call.ranges).map(
    ([name, given]) => [name, rangeOf(given)] as const,
  );
  return { ...call, ranges: Object.fromEntries(ranges) };
}

/** A fit does not see the options that only pick what is shown. */
export function fitSettings({ options }: Method, settings: Call["settings"]): Call["settings"] {
  return Object.fromEntries(
    Object.entries(options).map(([name, { view, fallback }]) => [
      name,
      view ? fallback : settings[name],
    ]),
  );
}

export function bindSettings(
  method: Method,
  named: OptionEntry[],
  positional: OptionEntry[] = [],
): Call["settings"] {
  const allowed = namedOptions(method);
  const options = { ...method.options, ...allowed };
  const given = new Map(positional.map((entry) => [entry.name, entry]));
  for (const entry of named) {
    const name = findName(entry.name, Object.keys(allowed));
    if (!name && Object.keys(allowed).length === 0)
      throw wrongInput("options", `${method.name} has none.`);
    if (!name) throw unknownWord("options", entry.name, Object.keys(allowed));
    if (given.has(name)) throw wrongInput("options", `"${name}" is given twice. Keep one.`);
    given.set(name, entry);
  }
  const settings: Call["settings"] = {};
  for (const name of Object.keys(options)) {
    const option = (options[name] = variantOf(options[name], settings));
    const entry = given.get(name);
    if (entry?.range && option.parseRange) settings[name] = option.parseRange(name, entry.range);
    else settings[name] = entry ? option.parse(name, entry.cells) : option.fallback;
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

/** The height without a tail of blanks, and without a tail of blanks and zeros. */
function heights(rows: readonly unknown[]): [filled: number, used: number] {
  let filled = 0;
  for (let i = rows.length - 1; i >= 0; i--) {
    const row = rowOf(rows[i]);
    for (let j = 0; j < row.length; j++) {
      const cell = row.at(j);
      if (cell === null || cell === undefined || cell === "") continue;
      filled ||= i + 1;
      if (cell !== 0) return [filled, i + 1];
    }
  }
  return [filled, 0];
}

/** Refuses oversized input before copying it. A tail of blanks does not count. */
function sized(method: Method, parameter: Parameter | undefined, arg: unknown): Selection {
  const isSetting = !parameter || parameter.kind === "setting";
  const limit = isSetting ? SETTING_CELLS : method.maxCells;
  const refuseOver = (most: number, cells: number): void => {
    if (cells <= most) return;
    throw wrongInput(
      parameter?.name ?? "options",
      `the range has ${counted(cells, "cell")}, but the limit is ${counted(limit, "cell")}. Select less.`,
    );
  };
  const most = parameter?.kind === "each" ? limit : Math.max(limit, SELECTED_CELLS);
  refuseOver(Math.max(limit, SELECTED_CELLS), rowOf(arg).length);
  const { rows, width } = selectionOf(arg);
  refuseOver(most, width * rows.length);
  if (parameter?.kind === "each") return { rows, width };
  const [filled, used] = heights(rows);
  refuseOver(limit, width * used);
  const end = Math.max(isSetting ? used : filled, 1);
  return { rows: rows.length - end <= SHORT_TAIL ? rows : rows.slice(0, end), width };
}

const firstCell = ({ rows }: Selection): Cell => toCell(rowOf(rows[0])[0]);

/** People skip commas, so text with "=" in the last optional argument given is the options. */
function takeMisplacedOptions(
  parameters: Parameter[],
  ranges: (Selection | undefined)[],
): Selection | undefined {
  const last = ranges.findLastIndex(Boolean);
  const range = ranges[last];
  const first = range && firstCell(range);
  if (!parameters[last]?.optional || typeof first !== "string" || !first.includes("="))
    return undefined;
  ranges[last] = undefined;
  return range;
}

/** A blank cell in place of an optional argument. It may arrive as 0, which no word can be. */
function isLeftOut(method: Method, name: string, range: Selection): boolean {
  const { kind, choices } = method.options[name];
  const cell = firstCell(range);
  return (
    range.rows.length * range.width === 1 &&
    (cell === null || (cell === 0 && kind === "choice" && !choices?.includes("0")))
  );
}

function settingCells(range: Range): Cell[] {
  const cells = range.flat();
  return cells.slice(0, Math.max(1, cells.findLastIndex((cell) => !isVoid(cell)) + 1));
}
