import { counted, listed, shown, type Range } from "../../cells/cell";
import {
  eachCell,
  eachCellIn,
  findSheet,
  usedPart,
  valuesIn,
  type Book,
  type Sheet,
} from "../../files/book";
import { InputError } from "../../numerics/failure";
import { addressOf, cellAt, parseAddress, wholeSheet } from "../../workbook/address";
import type { Area } from "../../workbook/workbook";

// Which cells of a workbook an argument names.

export interface SheetPart {
  sheet: Sheet;
  /** An address, a list of columns, or nothing for the whole sheet. */
  rest?: string;
}

/** Sheets of nothing but text, such as notes, do not count beside one with numbers. */
function onlySheet({ sheets }: Book): Sheet {
  const filled = sheets.filter((sheet) => !sheet.hidden && usedPart(sheet, wholeSheet(sheet.name)));
  if (filled.length === 1) return filled[0];
  const numeric = filled.filter(({ cells }) =>
    cells.some((row) => row.some(({ value }) => typeof value === "number")),
  );
  if (numeric.length === 1) return numeric[0];
  if (filled.length === 0) throw new InputError("it is empty.");
  throw new InputError(
    `it has the sheets ${listed(filled.map(({ name }) => shown(name)))}. Add ":" and one of those to the file's name.`,
  );
}

function onlyModel(sheets: Sheet[]): SheetPart {
  const found: [Sheet, Area][] = [];
  for (const sheet of sheets) {
    eachCell(sheet, ({ value }, row, column) => {
      const [, cells] =
        (typeof value === "string" && /^QF model:.*; (\d+) cells;/.exec(value)) || [];
      if (cells) found.push([sheet, { ...cellAt(sheet.name, row, column), rows: Number(cells) }]);
    });
  }
  if (found.length === 1)
    return { sheet: found[0][0], rest: addressOf(found[0][1], found[0][0].name) };
  throw new InputError(
    found.length
      ? `it holds several models. Add ":" and one of ${listed(found.map(([, area]) => addressOf(area)))}.`
      : "it holds no model.",
  );
}

export function findPart(book: Book, selector: string | undefined, isModel = false): SheetPart {
  if (selector === undefined) return isModel ? onlyModel(book.sheets) : { sheet: onlySheet(book) };
  const unquoted = (name: string): string =>
    /^'(.*)'$/.exec(name)?.[1].replaceAll("''", "'") ?? name;
  const whole = findSheet(book, unquoted(selector));
  if (whole) return isModel ? onlyModel([whole]) : { sheet: whole };
  const defined = book.names.filter(({ name }) => name.toLowerCase() === selector.toLowerCase());
  if (defined.length > 1)
    throw new InputError(`several ranges are called ${shown(selector)}. Give the address of one.`);
  const text = defined.at(0)?.formula.slice(1) ?? selector;
  const cut = text.lastIndexOf("!");
  if (defined.length > 0 && (cut < 0 || !parseAddress(text.replace(/#$/, ""), "")))
    throw new InputError(`the name ${shown(selector)} stands for ${text}, which is not one range.`);
  if (cut < 0) return { sheet: onlySheet(book), rest: text };
  const name = unquoted(text.slice(0, cut));
  const sheet = findSheet(book, name);
  if (sheet) return { sheet, rest: text.slice(cut + 1) };
  throw new InputError(
    `no sheet is called ${shown(name)}. There are ${listed(book.sheets.map((known) => shown(known.name)))}.`,
  );
}

/** An address on the sheet, where A5# is the spill of that cell. */
export function areaOn(sheet: Sheet, address: string): Area | undefined {
  const area = parseAddress(address.replace(/#$/, ""), sheet.name);
  if (!area || !address.endsWith("#")) return area;
  const cell = sheet.cells[area.row]?.[area.column];
  if (!cell?.formula) throw new InputError(`${addressOf(area)} holds no formula that spills.`);
  return { ...area, ...cell.spill };
}

/** Without the blank rows and columns at its end. */
export function trimmedValues(sheet: Sheet, area: Area, mostCells: number): Range {
  const used = usedPart(sheet, area);
  if (!used) throw new InputError(`${addressOf(area)} is empty.`);
  const rows = used.row + used.rows - area.row;
  const columns = used.column + used.columns - area.column;
  // Small ranges keep their blank ends, which may line up with another argument.
  const part = area.rows * area.columns <= 10_000 ? area : { ...area, rows, columns };
  if (part.rows * part.columns > mostCells)
    throw new InputError(
      `${addressOf(part)} has over ${counted(mostCells, "cell")}. Name a smaller range.`,
    );
  return valuesIn(sheet, part);
}

export function refuseUncalculated(sheet: Sheet, area: Area): void {
  eachCellIn(sheet, area, ({ uncalculated }, row, column) => {
    if (!uncalculated) return;
    throw new InputError(
      `${addressOf(cellAt(sheet.name, row, column))} holds a formula without a saved value. Open the workbook in a spreadsheet, and save it again.`,
    );
  });
}
