import { InputError } from "../numerics/failure";
import {
  isError,
  isMissing,
  listed,
  shown,
  textOf,
  wrongInput,
  type Cell,
  type Range,
} from "./cell";
import { dateReadings } from "./date-text";
import { findName, nearestName } from "./names";
import { decimalMarkOf, isAmbiguous, numberReadings } from "./number-text";

/** One setting: how it is read, and what the dialog and the manual say about it. */
export interface Option<T> {
  kind: "number" | "numbers" | "choice" | "flag" | "text";
  help: string;
  /** The values it takes, in words. */
  takes: string;
  choices?: readonly string[];
  fallback: T;
  /** Says what happens without it, where that is not one fixed value. */
  otherwise?: string;
  /** It is an argument that must be given, and so is not an option by name. */
  required?: boolean;
  /** It settles how a range is read, and is seldom needed. */
  reading?: boolean;
  /** It picks what an output or a plot shows. The fit does not see it, so changing it costs no refit. */
  view?: boolean;
  /** It has a meaning only with these values of other options, and is refused with any other. */
  only?: Record<string, readonly string[]>;
  /** It is one of several options of this name, picked by an option that is declared before it. */
  variants?: { by: string; options: Record<string, Option<unknown> | undefined> };
  parse(name: string, cells: Cell[]): T;
  /** Takes the place of `parse` for an argument whose rows and columns matter. */
  parseRange?(name: string, range: Range): T;
  /** Settles what depends on a whole range, before each of its cells is parsed alone. */
  prepare?(cells: Cell[]): Cell[];
}

export type Options = Record<string, Option<unknown>>;

export type Settings<O extends Options> = { [Name in keyof O]: O[Name]["fallback"] };

type Described = Pick<Option<unknown>, "help" | "otherwise" | "only">;

export interface NumberRule {
  min?: number;
  max?: number;
  above?: number;
  below?: number;
  whole?: boolean;
  /** Explains a value that can only be a slip, and how to mend it. */
  slip?: (value: number) => string | undefined;
}

export function required<T>(option: Option<T | undefined>): Option<T> {
  // The fallback is never used, since a call without the argument is refused.
  return { ...option, required: true } as Option<T>;
}

export function readingOption<T>(option: Option<T>): Option<T> {
  return { otherwise: "found from the data", ...option, reading: true };
}

export function viewOption<T>(option: Option<T>): Option<T> {
  return { ...option, view: true };
}

function single(name: string, cells: Cell[]): Cell {
  if (cells.length !== 1) throw wrongInput(name, `give one value, not ${cells.length}.`);
  const [cell] = cells;
  if (isError(cell)) throw wrongInput(name, `the cell holds ${cell.error}. Mend that cell first.`);
  return cell;
}

function ruleInWords({ min, max, above, below, whole }: NumberRule): string {
  const written = (x: number): string => x.toLocaleString("en-US", { maximumFractionDigits: 9 });
  const limits =
    min !== undefined && max !== undefined
      ? [`from ${written(min)} to ${written(max)}`]
      : Object.entries({ "of at least": min, above, "of at most": max, below }).flatMap(
          ([words, limit]) => (limit === undefined ? [] : [`${words} ${written(limit)}`]),
        );
  return `a ${whole ? "whole " : ""}number ${limits.join(" and ")}`.trim().replace("and of", "and");
}

function readNumber(name: string, cell: Cell, rule: NumberRule): number {
  const readings = typeof cell === "string" ? numberReadings(cell) : undefined;
  // A lone "1.250" is a decimal, as formulas write it, unless a count is wanted.
  if (readings && isAmbiguous(readings) && (rule.whole || textOf(cell).includes(","))) {
    const [small, large] = [readings.point, readings.comma].sort(
      (a, b) => Math.abs(a) - Math.abs(b),
    );
    throw wrongInput(
      name,
      `${shown(cell)} could mean ${large} or ${small}. Write it without a separator.`,
    );
  }
  const value = readings ? (Number.isNaN(readings.point) ? readings.comma : readings.point) : cell;
  const slip = typeof value === "number" && rule.slip?.(value);
  if (slip) throw wrongInput(name, `${shown(value)} ${slip}`);
  const { min = -Infinity, max = Infinity, above = -Infinity, below = Infinity } = rule;
  if (typeof value === "number" && value >= min && value <= max && value > above && value < below) {
    if (!rule.whole || Number.isInteger(value)) return value;
  }
  throw wrongInput(name, `found ${shown(cell)}, but it must be ${ruleInWords(rule)}.`);
}

function numbersFromText(cells: Cell[]): Cell[] {
  const mark = cells.length > 1 ? decimalMarkOf(cells) : undefined;
  if (!mark) return cells;
  return cells.map((cell) => {
    const value = typeof cell === "string" ? numberReadings(cell)?.[mark] : undefined;
    return value === undefined || Number.isNaN(value) ? cell : value;
  });
}

export function numberOption<D extends number | undefined = undefined>(
  spec: Described & NumberRule & { default?: D },
): Option<number | NoInfer<D>> {
  return {
    ...described(spec),
    kind: "number",
    takes: ruleInWords(spec),
    fallback: spec.default as D,
    parse: (name, cells) => readNumber(name, single(name, cells), spec),
    prepare: numbersFromText,
  };
}

/** One number or several: a range, or text with spaces between them. */
export function numbersOption(
  spec: Described & NumberRule & { default: number[]; most: number },
): Option<number[]> {
  return {
    ...described(spec),
    kind: "numbers",
    takes: `${ruleInWords(spec)}, or several`,
    fallback: spec.default,
    parse(name, cells) {
      const items = cells.flatMap<Cell>((cell) =>
        typeof cell === "string" ? cell.trim().split(/\s+(?!%)/) : [cell],
      );
      if (items.length > spec.most)
        throw wrongInput(name, `give at most ${spec.most} values, not ${items.length}.`);
      return items.map((item) => readNumber(name, single(name, [item]), spec));
    },
  };
}

export function unknownWord(name: string, given: Cell, choices: readonly string[]): InputError {
  const nearest = nearestName(textOf(given), choices);
  const others = choices.length > 1 ? ` The choices are ${listed(choices, 16)}.` : "";
  return new InputError(
    `${name}: ${shown(given)} is not known. Did you mean "${nearest}"?${others}`,
  );
}

export function choiceOption<const C extends string, D extends C | undefined = undefined>(
  choices: readonly C[],
  spec: Described & { default?: D },
): Option<C | Extract<NoInfer<D>, undefined>> {
  return {
    ...described(spec),
    kind: "choice",
    choices,
    takes: choices.join(", "),
    fallback: spec.default as C,
    parse(name, cells) {
      const cell = single(name, cells);
      const choice = findName(textOf(cell), choices);
      if (choice === undefined) throw unknownWord(name, cell, choices);
      return choice;
    },
  };
}

export function flagOption(spec: Described & { default: boolean }): Option<boolean> {
  return {
    ...described(spec),
    kind: "flag",
    choices: ["true", "false"],
    takes: "true, false",
    fallback: spec.default,
    parse(name, cells) {
      const cell = single(name, cells);
      const word = textOf(cell).toLowerCase();
      if (["true", "yes", "1"].includes(word)) return true;
      if (["false", "no", "0"].includes(word)) return false;
      throw unknownWord(name, cell, ["true", "false"]);
    },
  };
}

export function columnOption(help: string): Option<string | undefined> {
  return readingOption({
    kind: "text",
    help,
    takes: "a header or a column number",
    fallback: undefined,
    parse: (name, cells) => textOf(single(name, cells)),
  });
}

/** As a serial number. */
export function dateOption(spec: Described): Option<number | undefined> {
  return {
    ...described(spec),
    kind: "text",
    takes: "a date",
    fallback: undefined,
    parse(name, cells) {
      const cell = single(name, cells);
      const readings = isMissing(cell) ? undefined : dateReadings(cell);
      const serials = new Set(
        Object.values(readings ?? {}).filter((serial) => !Number.isNaN(serial)),
      );
      if (serials.size === 1) return [...serials][0];
      throw wrongInput(name, `${shown(cell)} is not a clear date. Write it like 1997-01-03.`);
    },
  };
}

function described({ help, otherwise, only }: Described): Described {
  return { help, ...(otherwise && { otherwise }), ...(only && { only }) };
}

/** Joins the options that each choice of the option `by` brings with it. */
export function optionsByChoice(by: string, sets: Record<string, Options>): Options {
  const names = new Set(Object.values(sets).flatMap((options) => Object.keys(options)));
  const join = (name: string): Option<unknown> => {
    const owners = Object.keys(sets).filter((choice) => name in sets[choice]);
    const all = owners.map((choice) => sets[choice][name]);
    const [first] = all;
    const agree = (on: (option: Option<unknown>) => unknown): boolean =>
      all.every((option) => JSON.stringify(on(option)) === JSON.stringify(on(first)));
    const each = (words: (option: Option<unknown>) => string): string =>
      agree(words)
        ? words(first)
        : all.map((option, i) => `${words(option)} (${owners[i]})`).join("; ");
    return {
      ...first,
      help: agree(({ help }) => help) ? first.help : `As in the function of the chosen ${by}.`,
      takes: each(({ takes }) => takes),
      otherwise: each(defaultInWords),
      only: { [by]: owners, ...(agree(({ only }) => only) && first.only) },
      variants: { by, options: Object.fromEntries(owners.map((choice, i) => [choice, all[i]])) },
    };
  };
  return Object.fromEntries(Array.from(names, (name) => [name, join(name)]));
}

/** The variant of an option that the other settings pick. Without one, it has no meaning or value. */
export function variantOf(
  option: Option<unknown>,
  settings: Record<string, unknown>,
): Option<unknown> {
  const { variants } = option;
  if (!variants) return option;
  return variants.options[String(settings[variants.by])] ?? { ...option, fallback: undefined };
}

/** Whether an option has a meaning, given the values of the others. */
export function applies(option: Option<unknown>, settings: Record<string, unknown>): boolean {
  return Object.entries(option.only ?? {}).every(([other, values]) =>
    values.includes(String(settings[other])),
  );
}

/** What holds when the option is not given, as the dialog and the manual show it. */
export function defaultInWords({ fallback, otherwise }: Option<unknown>): string {
  return otherwise ?? [fallback].flat().join(" ");
}
