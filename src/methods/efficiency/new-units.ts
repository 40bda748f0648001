import {
  counted,
  isVoid,
  shown,
  textOf,
  transpose,
  wrongInput,
  type Range,
} from "../../cells/cell";
import { nameKey } from "../../cells/names";
import { columnList, type Column } from "../../cells/table";
import type { Input } from "../define";
import { readSide, sideInput, type Role, type Side, type SideSettings } from "./sides";

// New units are too few for their range to show its own layout, so the reference decides.

interface NewUnits {
  range: Range;
  read(layout?: "columns" | "rows"): Side;
}

/** A single row is one unit here, where elsewhere it would be a series. */
const isOneRow = (range: Range): boolean => range.filter((row) => !row.every(isVoid)).length === 1;

export function newUnitsInput(role: Role): Input<NewUnits, SideSettings> {
  return {
    read: (argument, range, settings) => ({
      range,
      read: (layout = isOneRow(range) ? "columns" : undefined) =>
        readSide(argument, range, { ...settings, layout: settings.layout ?? layout }, role),
    }),
    describe: (units) => sideInput(role).describe(units.read()),
  };
}

function runsInRows(range: Range, { columns, table }: Side): boolean {
  if (columns.length === 1) return table.across && isOneRow(range);
  return transpose(range).some((cells) => {
    const names = new Set(cells.map((cell) => nameKey(textOf(cell))));
    return columns.every(({ name }) => name && names.has(nameKey(name)));
  });
}

/** The reader drops a column of zeros without a header, which among few units may well be data. */
function restoreZeros(range: Range, { table, columns }: Side): void {
  if (table.hasHeader || table.across) return;
  const rows = range.slice(table.firstRow - 1, table.firstRow - 1 + table.rowCount);
  transpose(rows).forEach((cells, j) => {
    if (!cells.every((cell) => cell === 0)) return;
    const column: Column = { name: "", position: j + 1, kind: "empty", cells };
    table.columns.push(column);
    columns.push(column);
  });
  columns.sort((a, b) => a.position - b.position);
}

function byHeader({ table }: Side, reference: Side): Column[] {
  const free = [...table.columns];
  return reference.columns.map(({ name }) => {
    const at = free.findIndex((column) => nameKey(column.name) === nameKey(name));
    if (at >= 0) return free.splice(at, 1)[0];
    throw wrongInput(
      table.argument,
      `${reference.table.argument} has ${shown(name)}, but here are ${columnList(table)}. Use the same headers, or none.`,
    );
  });
}

function byPlace({ table, columns, counter }: Side, reference: Side): Column[] {
  const wanted = reference.columns.length;
  if (columns.length === wanted) return columns;
  if (counter && columns.length === wanted + 1) return columns.slice(1);
  throw wrongInput(
    table.argument,
    `it has ${counted(columns.length, "column")} of numbers, but ${reference.table.argument} has ${wanted}. Select the same variables in both.`,
  );
}

/** With the columns of the reference, in its order: by header if both have them, else by place. */
export function sideLike(units: NewUnits, reference: Side): Side {
  const side = units.read(runsInRows(units.range, reference) ? "rows" : undefined);
  if (side.columns.length < reference.columns.length) restoreZeros(units.range, side);
  const named = [...reference.columns, ...side.columns].every(({ name }) => name);
  const columns = named ? byHeader(side, reference) : byPlace(side, reference);
  const label = [side.label, side.counter].find((column) => column && !columns.includes(column));
  return { table: side.table, columns, label };
}
