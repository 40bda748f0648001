import {
  counted,
  isMissing,
  isVoid,
  shown,
  textOf,
  wrongInput,
  type Range,
} from "../../cells/cell";
import { columnListOption, listedColumns } from "../../cells/column-list";
import { labelKey, nameKey } from "../../cells/names";
import { choiceOption, readingOption, type Settings } from "../../cells/option";
import { columnLabel, columnList, rowLabel, type Column, type Table } from "../../cells/table";
import { readUnits, UNIT_HEADERS, unitOptions } from "../../cells/units";
import type { Input } from "../define";

// The ranges of inputs and of outputs: which of their columns are data, and which name the units.

export const sideOptions = {
  input_columns: columnListOption(
    "The columns of inputs to use. With this and output_columns, one table can be both arguments.",
    "every column of numbers",
  ),
  output_columns: columnListOption("The columns of outputs to use.", "every column of numbers"),
  ...unitOptions,
  zeros: readingOption(
    choiceOption(["value", "missing"], {
      help: "Whether a zero is an amount or a missing value. Some builds of Excel pass blanks as zeros.",
      otherwise: "value",
    }),
  ),
};

export type SideSettings = Settings<typeof sideOptions>;

export type Role = "input" | "output";

export interface Side {
  table: Table;
  label?: Column;
  /** A first column of whole numbers in order, which may name the units or be data. */
  counter?: Column;
  /** The data, with the counter as long as that is in doubt. */
  columns: Column[];
}

export function readSide(argument: string, range: Range, settings: SideSettings, role: Role): Side {
  const byNumber = role === "input" && /^\d+$/.test(settings.label_column ?? "");
  const { table, label } = readUnits(argument, range, settings, !byNumber);
  const chosen = settings[`${role}_columns`];
  if (chosen) {
    const columns = listedColumns(table, `${role}_columns`, chosen);
    if (!label || !columns.includes(label)) return { table, label, columns };
    if (settings.label_column === undefined) return { table, columns };
    throw wrongInput(
      "label_column",
      `${columnLabel(table, label)} is in ${role}_columns too. Take it out of one.`,
    );
  }
  const guessed =
    label?.kind === "number" &&
    settings.label_column === undefined &&
    !UNIT_HEADERS.includes(nameKey(label.name));
  const columns = table.columns.filter(
    (column) => (guessed || column !== label) && ["number", "empty"].includes(column.kind),
  );
  if (columns.length === 0) {
    throw wrongInput(
      argument,
      `there are no numbers in ${columnList(table)}. Select a column for each ${role}.`,
    );
  }
  if (!guessed) return { table, label, columns };
  const isVariable = /^((in|out)(put|_| )|[xy]_?\d*$)/i.test(label.name);
  return { table, columns, counter: isVariable ? undefined : label };
}

export function sideInput(role: Role): Input<Side, SideSettings> {
  return {
    read(argument, range, settings) {
      const side = readSide(argument, range, settings, role);
      // With names along both edges only the shape tells: there are more units than variables.
      const { hasHeader, across, rowCount, columns } = side.table;
      const wide = side.columns.length > Math.max(4, 2 * rowCount);
      return wide && hasHeader && !across && columns[0].kind === "text" && !settings.layout
        ? readSide(argument, range, { ...settings, layout: "rows" }, role)
        : side;
    },
    describe({ table, label, counter, columns }) {
      const isLabel = counter !== undefined && looksLikeCodes(counter);
      const naming = isLabel ? counter : label;
      return [
        counted(table.rowCount, "row"),
        counted(columns.length - Number(isLabel), role),
        ...(naming ? [`named by ${columnLabel(table, naming)}`] : []),
      ].join(", ");
    },
  };
}

export const sideInputs = { inputs: sideInput("input"), outputs: sideInput("output") };

/** Evenly spaced, or long codes of one length. A table sorted by a real input is seldom either. */
function looksLikeCodes({ cells }: Column): boolean {
  const values = cells.filter((cell) => !isVoid(cell) && !isMissing(cell)).map(Number);
  const steps = new Set(values.slice(1).map((value, i) => value - values[i]));
  const widths = new Set(values.map((value) => String(value).length));
  // A few small numbers are often evenly spaced by chance.
  const counts = steps.size === 1 && values.length > (steps.has(1) || steps.has(-1) ? 2 : 10);
  return counts || (widths.size === 1 && values[0] >= 1000);
}

function firstDifference(first: Column, second: Column): number {
  return first.cells.findIndex((cell, i) => {
    const pair = [cell, second.cells[i]];
    if (pair.some((entry) => isVoid(entry) || isMissing(entry))) return false;
    return labelKey(textOf(pair[0])) !== labelKey(textOf(pair[1]));
  });
}

/** Whether two ranges hold the same column. */
export function isCopy(first: Column, second: Column): boolean {
  return (
    nameKey(first.name) === nameKey(second.name) &&
    first.cells.every((cell, i) => textOf(cell || null) === textOf(second.cells[i] || null))
  );
}

/** Takes a column that names units or periods out of the data, wherever it appears. */
export function setAside(key: Column, ...sides: Side[]): void {
  for (const side of sides) {
    side.columns = side.columns.filter((column) => !isCopy(column, key));
    if (side.columns.length > 0) continue;
    throw wrongInput(
      side.table.argument,
      `it holds only ${columnLabel(side.table, key)}, which names the rows. Select the amounts too.`,
    );
  }
}

export interface Naming {
  label?: Column;
  warning?: string;
}

/** Settles which column of two paired ranges names the units, and takes it out of their data. */
export function settleLabel(inputs: Side, outputs: Side): Naming {
  if (inputs.label && outputs.label && nameKey(inputs.label.name) === nameKey(outputs.label.name)) {
    const row = firstDifference(inputs.label, outputs.label);
    if (row >= 0) {
      throw wrongInput(
        outputs.table.argument,
        `${rowLabel(outputs.table, row)} is ${shown(outputs.label.cells[row])}, but ${inputs.table.argument} has ${shown(inputs.label.cells[row])} there. Put the units in the same order in both.`,
      );
    }
  }
  const known = inputs.label ?? outputs.label;
  if (known) {
    setAside(known, inputs, outputs);
    return { label: known };
  }
  const { counter, table } = inputs;
  if (!counter) return {};
  const name = columnLabel(table, counter);
  const inBoth = outputs.counter !== undefined && isCopy(counter, outputs.counter);
  if (!inBoth && !looksLikeCodes(counter)) {
    throw wrongInput(
      table.argument,
      `${name} holds whole numbers in order, which could name the units or be an input. Add "label_column=${counter.position}" or "label_column=none".`,
    );
  }
  setAside(counter, inputs, outputs);
  const warning = `The units are named by ${name}. If it is an input, add "label_column=none".`;
  return { label: counter, warning: inBoth ? undefined : warning };
}
