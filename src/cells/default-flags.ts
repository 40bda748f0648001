import {
  counted,
  isError,
  isMissing,
  isVoid,
  listed,
  shown,
  textOf,
  wrongInput,
  type Cell,
  type Range,
} from "./cell";
import { kindOfCell } from "./layout";
import { nameKey } from "./names";
import { numberReadings } from "./number-text";
import { columnOption, readingOption, type Settings } from "./option";
import { pairRows } from "./paired";
import { columnLabel, columnList, findColumn, wrongCell, type Column, type Table } from "./table";
import { readUnits, type unitOptions, type Units } from "./units";

export const flagOptions = {
  default_value: readingOption({
    kind: "text",
    help: "The flag that marks a default. Every other flag then marks a sound firm.",
    takes: "a number or a word",
    fallback: undefined as string | undefined,
    parse: (_, [cell]) => textOf(cell),
  }),
  default_column: columnOption("The column of the flags, where defaults has several."),
};

type FlagSettings = Settings<typeof flagOptions> & Settings<typeof unitOptions>;

export const FLAG_HEADERS = [
  ...["default", "defaults", "defaulted", "bankrupt", "bankruptcy", "insolvent", "insolvency"],
  ...["failed", "bad", "flag", "defaultflag", "status", "class", "target", "y"],
];
const DEFAULT_WORDS = [
  ...["default", "defaulted", "bankrupt", "insolvent", "failed", "fail", "failure", "bad"],
  ...["distressed", "nonperforming"],
];
const SOUND_WORDS = [
  ...["sound", "solvent", "good", "healthy", "active", "alive", "survived", "performing", "ok"],
  ...["paid", "nondefault", "nodefault", "nonbankrupt", "successful"],
];
const YES_AND_NO = [
  ["1", "0"],
  ["1", "-1"],
  ["true", "false"],
  ["yes", "no"],
  ["y", "n"],
];

export interface FlagColumn {
  table: Table;
  column: Column;
  /** The flag of a default, as `flagKey` spells it. */
  defaultValue: string;
  /** Zero is not among the flags, and so stands for a blank. */
  zeroIsBlank: boolean;
}

/** A flag without its case and its format, so that 1, " 1" and "1.00" are one. */
export function flagKey(cell: Cell): string {
  const readings = typeof cell === "string" ? numberReadings(cell) : undefined;
  if (!readings) return textOf(cell).toLowerCase();
  return String(Number.isNaN(readings.point) ? readings.comma : readings.point);
}

/** Which of two flags marks a default, if that is beyond doubt. */
export function usualDefault(flags: string[], header: string): string | undefined {
  if (flags.length !== 2) return undefined;
  const among = (words: string[]): string[] =>
    flags.filter((flag) => words.includes(nameKey(flag)));
  const [bad, good] = [among(DEFAULT_WORDS), among(SOUND_WORDS)];
  if (bad.length === 1) return bad[0];
  if (good.length === 1) return flags.find((flag) => flag !== good[0]);
  // Under a header like "solvent", a yes may well be a sound firm.
  if (SOUND_WORDS.includes(nameKey(header))) return undefined;
  return YES_AND_NO.find((pair) => pair.every((flag) => flags.includes(flag)))?.[0];
}

/**
 * The reader knows a header by the numbers below it. So where there are none, the words that
 * repeat go through it as numbers.
 */
function readWords(argument: string, range: Range, settings: FlagSettings): Units {
  const counts = new Map<Cell, number>();
  const hasNumbers = range.some((row) => row.some((cell) => kindOfCell(cell) === "number"));
  for (const cell of hasNumbers ? [] : range.flat()) {
    if (kindOfCell(cell) === "text") counts.set(cell, (counts.get(cell) ?? 0) + 1);
  }
  const words = [...counts.keys()].filter(
    (word) => typeof word === "boolean" || counts.get(word) !== 1,
  );
  const codes = new Map(words.map((word, i) => [word, i + 1.5]));
  const coded = words.length
    ? range.map((row) => row.map((cell) => codes.get(cell) ?? cell))
    : range;
  const { table, data } = readUnits(argument, coded, settings);
  for (const column of words.length ? table.columns : []) {
    column.cells = column.cells.map((cell) =>
      typeof cell === "number" && cell !== 0 ? words[cell - 1.5] : cell,
    );
  }
  return { table, data };
}

function tally(table: Table, column: Column): Map<string, number> {
  const counts = new Map<string, number>();
  column.cells.forEach((cell, i) => {
    if (isMissing(cell)) return;
    if (isError(cell)) throw wrongCell(table, column, i, "which is no flag. Mend that cell first.");
    const flag = flagKey(cell);
    counts.set(flag, (counts.get(flag) ?? 0) + 1);
  });
  return counts;
}

export function readFlags(argument: string, range: Range, settings: FlagSettings): FlagColumn {
  // A label_column that is a number counts the columns of the other range.
  const { table, data } = readWords(argument, range, { ...settings, label_column: undefined });
  const column =
    findColumn(table, "default", settings.default_column, FLAG_HEADERS) ??
    (data.length === 1 ? data[0] : undefined);
  if (!column) {
    throw wrongInput(
      argument,
      `there are several columns (${columnList(table)}). Select the one with the flags, or name it with "default_column=".`,
    );
  }
  const counts = tally(table, column);
  const others = [...counts.keys()].filter((flag) => flag !== "0");
  const zeroIsBlank =
    others.length > 1 && (others.includes("-1") || others.some((x) => Number.isNaN(Number(x))));
  const flags = (zeroIsBlank ? others : [...counts.keys()]).sort();
  const found = listed(
    flags.map((flag) => `${shown(flag)} (${counts.get(flag)})`),
    6,
  );
  const refuse = (problem: string): Error =>
    wrongInput(argument, `${columnLabel(table, column)} holds ${found || "no flags"}. ${problem}`);
  if (flags.length < 2) throw refuse("Both defaults and sound firms are needed.");
  if (flags.length > 10) throw refuse("Select a column of flags, such as 1 and 0.");
  const given = settings.default_value;
  const defaultValue = given === undefined ? usualDefault(flags, column.name) : flagKey(given);
  if (defaultValue === undefined) {
    const mend = flags.length > 2 ? "Correct any slips, or say" : "Say";
    throw refuse(`${mend} which marks a default, like "default_value=${flags[flags.length - 1]}".`);
  }
  if (!flags.includes(defaultValue)) {
    throw wrongInput("default_value", `${shown(defaultValue)} is not among the flags, ${found}.`);
  }
  return { table, column, defaultValue, zeroIsBlank };
}

/** One for a default, zero for a sound firm, NaN for a firm without a flag. */
export function flagValues({ column, defaultValue, zeroIsBlank }: FlagColumn): Float64Array {
  return Float64Array.from(column.cells, (cell) =>
    isMissing(cell) || (zeroIsBlank && isVoid(cell)) ? NaN : Number(flagKey(cell) === defaultValue),
  );
}

export function describeFlags(flags: FlagColumn): string {
  const values = flagValues(flags);
  const count = (flag: number): number => values.filter((value) => value === flag).length;
  return `${counted(count(1), "default")} (${shown(flags.defaultValue)}), ${counted(count(0), "sound firm")}`;
}

/** `pairRows`, which also knows the header "default" above the flags "default" and "sound". */
export function pairWithFlags(other: Table, { table, column }: FlagColumn): void {
  const headed = FLAG_HEADERS.includes(nameKey(textOf(column.cells[0])));
  const height = ({ rowCount, blanksBelow }: Table): number => rowCount + blanksBelow;
  const oneMore = table.rowCount === other.rowCount + 1 || height(table) === height(other) + 1;
  if (headed && !table.hasHeader && oneMore) {
    table.columns.forEach(({ cells }) => cells.shift());
    table.rowCount--;
    table.firstRow++;
  }
  pairRows(other, table);
}
