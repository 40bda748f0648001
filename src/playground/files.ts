import { counted, isError, listed, type Cell } from "../cells/cell";
import {
  eachCell,
  findSheet,
  freeSheetName,
  type Book,
  type BookCell,
  type KeptBook,
} from "../files/book";
import { readCsv } from "../files/csv/read";
import { dataSheet } from "../files/data-sheet";
import { writeXlsx } from "../files/xlsx/write";
import { InputError } from "../numerics/failure";
import { addressOf, cellAt, SHEET_COLUMNS, SHEET_ROWS } from "../workbook/address";
import { dropForeignFormulas, sheetData } from "./book-to-grid";
import { bookIn, type Grid } from "./grid";
import { bookOfGrid } from "./grid-to-book";

// Between the grid and files. It is loaded on first use.

export { addPictures, snapshotOf } from "./book-to-grid";

/** The grid keeps an object for each cell, and more would exhaust a browser tab. */
const MOST_CELLS = 2_000_000;
const WAY_OUT = '"qf run" on the command line takes larger files.';

export async function workbookIn(grid: Grid, file: string, bytes: Uint8Array): Promise<KeptBook> {
  const kept = (await import("../files/xlsx/read")).readWorkbook(file, bytes);
  const cells = kept.book.sheets
    .flatMap((sheet) => sheet.cells)
    .reduce((total, row) => total + Object.keys(row ?? {}).length, 0);
  if (cells > MOST_CELLS) {
    throw new InputError(
      `${file}: it has ${counted(cells, "cell")}, but the playground holds ${counted(MOST_CELLS, "cell")}. ${WAY_OUT}`,
    );
  }
  dropForeignFormulas(grid, kept);
  return kept;
}

/** Adds the text as a new sheet. Returns what the user should know. */
export function addCsvSheet(grid: Grid, file: string, bytes: Uint8Array): string | undefined {
  const pieces = function* (): Generator<Uint8Array> {
    for (let at = 0; at < bytes.length; at += 2 ** 20) yield bytes.subarray(at, at + 2 ** 20);
  };
  const { rows, guessedEncoding } = readCsv(file, pieces, {
    mostCells: MOST_CELLS,
    wayOut: WAY_OUT,
  });
  if (rows.length > SHEET_ROWS || rows[0].length > SHEET_COLUMNS)
    throw new InputError(`${file}: it has more rows or columns than a sheet. ${WAY_OUT}`);
  const book = bookIn(grid);
  const taken = book.getSheets().map((sheet) => sheet.getSheetName());
  const name = freeSheetName(file.replace(/\.\w+$/, ""), taken);
  book.insertSheet(name, { sheet: sheetData(dataSheet(name, rows, { dates: true })) });
  return guessedEncoding
    ? `${file} is not in Unicode, and was read as Windows-1252. If letters look wrong, save it as "CSV UTF-8".`
    : undefined;
}

function agree(saved: Cell, found: Cell): boolean {
  if (typeof saved === "number" && typeof found === "number")
    return Math.abs(saved - found) <= 1e-6 * Math.abs(saved) + 1e-12;
  // A model's text spells out every last bit, and a file has no code for the newer errors.
  if (typeof saved === "string" && saved.startsWith("QF model:")) return typeof found === "string";
  return isError(saved) ? isError(found) : (saved ?? "") === (found ?? "");
}

/** Names the formulas to which the grid gives other results than the file held. */
export function differences(grid: Grid, saved: Book): string | undefined {
  const { book } = bookOfGrid(grid);
  const places: string[] = [];
  for (const sheet of saved.sheets) {
    const cells = findSheet(book, sheet.name)?.cells ?? [];
    eachCell(sheet, (cell, row, column) => {
      if (!cell.formula || cell.uncalculated) return;
      const found = cells[row]?.[column];
      const size = ({ spill }: BookCell): string => [spill?.rows ?? 1, spill?.columns ?? 1].join();
      if (!found || !agree(cell.value, found.value) || size(cell) !== size(found))
        places.push(addressOf(cellAt(sheet.name, row, column)));
    });
  }
  return places.length
    ? `Other results than in the file: ${counted(places.length, "formula")} (${listed(places, 5)}).`
    : undefined;
}

export function xlsxOf(grid: Grid): { bytes: Uint8Array; lost: Set<string> } {
  const { book, lost } = bookOfGrid(grid);
  return { bytes: writeXlsx(book), lost };
}
