import { shown, wrongInput, type Cell, type Range, type Value } from "../cells/cell";
import { DATE_HEADERS } from "../cells/layout";
import { nameKey } from "../cells/names";
import { addressOf, cellAt, isOnSheet, overlap, sizedFor, wholeSheet } from "./address";
import { findArea } from "./arguments";
import type { Area, Style, Workbook } from "./workbook";

/** A cell with only empty columns from there on: beside the first input, past all that is in use. */
export async function freeCorner(workbook: Workbook, inputs: Area[]): Promise<Area> {
  const { sheet, row } = inputs[0] ?? (await workbook.selection());
  const used = await workbook.usedPart(wholeSheet(sheet));
  return cellAt(sheet, row, used ? used.column + used.columns + 1 : 0);
}

/** Where a result would go, and which filled cells it would replace. Changes nothing. */
export async function planPlacement(
  workbook: Workbook,
  destination: string,
  values: Value[][],
  inputs: Area[],
): Promise<{ area: Area; occupied?: Area }> {
  const corner = await findArea(workbook, "Place at", destination);
  if (!corner)
    throw wrongInput(
      "Place at",
      `${shown(destination)} is not a cell. Select one, or type an address like H2.`,
    );
  const area = sizedFor(corner, values);
  if (!isOnSheet(area))
    throw wrongInput(
      "Place at",
      "the result would run off the sheet. Choose a cell further up or left.",
    );
  const input = inputs.find((other) => overlap(area, other));
  if (input) {
    throw wrongInput(
      "Place at",
      `the result would cover its own input, ${addressOf(input, area.sheet)}. Choose another cell.`,
    );
  }
  return { area, occupied: await workbook.usedPart(area) };
}

export function hasHeaderRow(values: Range): boolean {
  return (
    values.length > 1 &&
    values[0].every((cell) => typeof cell === "string" && !cell.startsWith("QF model:"))
  );
}

/** The columns of a table whose numbers are dates, going by their headers. */
export function dateColumns([header, ...rows]: Range): number[] {
  const isSerial = (value: Cell): boolean =>
    typeof value === "number" && value > 3000 && value < 200_000;
  return header.flatMap((name, j) =>
    typeof name === "string" &&
    DATE_HEADERS.includes(nameKey(name)) &&
    rows.some((row) => isSerial(row[j]))
      ? [j]
      : [],
  );
}

export function dateStyles(area: Area, values: Range): [Area, Style][] {
  return dateColumns(values).map((j) => [
    { ...area, column: area.column + j, columns: 1 },
    { numberFormat: "yyyy-mm-dd" },
  ]);
}

/** Puts a result in its area, as a formula if one is given and else as values. */
export async function place(
  workbook: Workbook,
  area: Area,
  values: Value[][],
  formula?: string,
): Promise<void> {
  if (formula) {
    // The formula goes in first, so that nothing has been cleared if it is refused.
    await workbook.setFormula(area, formula);
    const rest = [
      { ...area, column: area.column + 1, columns: area.columns - 1, rows: 1 },
      { ...area, row: area.row + 1, rows: area.rows - 1 },
    ];
    for (const part of rest.filter(({ rows, columns }) => rows * columns > 0))
      await workbook.clear(part);
  } else {
    await workbook.write(area, values);
  }
  await workbook.format(dateStyles(area, values));
  await workbook.show(area);
}
