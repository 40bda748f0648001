import { HostError, keyOf, type Book, type Box, type HostObject, type Sheet } from "./book";
import { chartsObject, shapesObject } from "./drawings";
import { deleteSheet } from "./edits";

const VALUE_TYPES = { number: "Double", string: "String", boolean: "Boolean", object: "Error" };

function formatObject(sheet: Sheet, box: Box, names: string[], members = {}): HostObject {
  return {
    members,
    setters: Object.fromEntries(
      names.map((name) => [name, (value) => sheet.formats.push([box, name, value])]),
    ),
  };
}

function rangeObject(book: Book, sheet: Sheet, box: Box): HostObject {
  const { row, column, rows, columns } = box;
  if (
    row < 0 ||
    column < 0 ||
    rows < 1 ||
    columns < 1 ||
    row + rows > 1_048_576 ||
    column + columns > 16_384
  ) {
    throw new HostError("InvalidArgument");
  }
  const shaped = (use: (values: any[][]) => void) => (values) => {
    if (values.length !== rows || values.some((line) => line.length !== columns)) {
      throw new HostError("InvalidArgument", "the array and the range differ in shape");
    }
    use(values);
  };
  const write = shaped((values) => sheet.write(box, values));
  // Excel gives no values for whole columns.
  const grid = (pick) => () => (rows === 1_048_576 ? null : sheet.read(box, pick));
  const shown = (cell) => cell?.value.error ?? cell?.value ?? "";
  return {
    box,
    properties: {
      left: () => 48 * column,
      top: () => 15 * row,
      rowIndex: () => row,
      columnIndex: () => column,
      rowCount: () => rows,
      columnCount: () => columns,
      values: grid(shown),
      formulas: grid((cell) => cell?.formula ?? (cell?.anchor ? "" : shown(cell))),
      valueTypes: grid((cell) => (cell ? VALUE_TYPES[typeof cell.value] : "Empty")),
    },
    setters: {
      Values: write,
      Formulas: write,
      NumberFormat: shaped((formats) => sheet.formats.push([box, "NumberFormat", formats[0][0]])),
    },
    members: {
      Worksheet: () => sheetObject(book, sheet),
      Format: () =>
        formatObject(sheet, box, ["ColumnWidth", "HorizontalAlignment"], {
          Font: () => formatObject(sheet, box, ["Bold", "Size", "Color"]),
        }),
      // The client writes a large array in strips of rows, through these three.
      _ValidateArraySize(height, width) {
        if (height !== rows || width !== columns) throw new HostError("InvalidArgument");
      },
      GetRow: (i) => rangeObject(book, sheet, { ...box, row: row + i, rows: 1 }),
      GetBoundingRect: ({ properties: last }) =>
        rangeObject(book, sheet, { ...box, rows: last.rowIndex() + last.rowCount() - row }),
      Clear: () => sheet.clear(box),
      Select: () => void ([book.active, book.selection] = [sheet, [box]]),
      GetSpillingToRangeOrNullObject() {
        const spill = sheet.cells.get(keyOf(row, column))?.spill;
        return spill ? rangeObject(book, sheet, spill) : null;
      },
      GetUsedRangeOrNullObject() {
        const used = sheet.used(box);
        return used ? rangeObject(book, sheet, used) : null;
      },
    },
  };
}

function sheetObject(book: Book, sheet: Sheet): HostObject {
  return {
    properties: { id: () => sheet.id, name: () => sheet.name },
    setters: { Visibility: (value) => (sheet.hidden = value !== "Visible") },
    members: {
      Charts: () => chartsObject(sheet),
      Shapes: () => shapesObject(sheet),
      Protection: () => ({ properties: { protected: () => sheet.protected } }),
      Names: () => ({ items: () => [] }),
      Delete: () => deleteSheet(book, sheet.name),
      Activate: () => void (book.active = sheet),
      GetRangeByIndexes: (row, column, rows, columns) =>
        rangeObject(book, sheet, { row, column, rows, columns }),
    },
  };
}

export function workbookObject(book: Book): HostObject {
  return {
    members: {
      Worksheets: (): HostObject => ({
        items: () => book.sheets.map((sheet) => sheetObject(book, sheet)),
        members: {
          index: (name) => sheetObject(book, book.sheet(name)),
          Add: (name) => sheetObject(book, book.add(name)),
        },
      }),
      Names: (): HostObject => ({
        items: () =>
          book.names.map(({ name, formula }) => ({
            properties: { name: () => name, formula: () => formula },
          })),
      }),
      GetSelectedRange() {
        if (book.selection.length > 1) throw new HostError("InvalidSelection");
        return rangeObject(book, book.active, book.selection[0]);
      },
    },
  };
}
