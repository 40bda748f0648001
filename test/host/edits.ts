import { cellName, keyOf, parseBox, placeOf, type Book, type Box, type Sheet } from "./book";

// What users do to a workbook, and how Excel then rewrites references. Written apart from QF's own
// reading of formulas, so that the two can disagree.

const REFERENCE =
  /"(?:[^"]|"")*"|(?<![\w.!])((?:'(?:[^']|'')+'|\w+)!)?(\$?[A-Z]{1,3}\$?\d+)(?::(\$?[A-Z]{1,3}\$?\d+))?(#?)(?![\w(])/g;

type Place = { sheet: Sheet; box: Box };

const prefixOf = (name: string) =>
  /^\w+$/.test(name) ? `${name}!` : `'${name.replaceAll("'", "''")}'!`;

function withDollars(old: string, row: number, column: number) {
  const [, left, right] = /^(\$?)[A-Z]+(\$?)/.exec(old);
  return cellName(row, column).replace(
    /([A-Z]+)(\d+)/,
    (_, letters, digits) => left + letters + right + digits,
  );
}

/** `where` says where a block has gone: undefined if it has been deleted. `nameOf` is a sheet's name afterwards. */
function rearrange(
  book: Book,
  where: (place: Place) => Place | undefined,
  nameOf = (sheet: Sheet) => sheet.name,
) {
  const cells = book.sheets.flatMap((sheet) =>
    [...sheet.cells].flatMap(([key, cell]) => {
      const [row, column] = placeOf(key);
      const to = where({ sheet, box: { row, column, rows: 1, columns: 1 } });
      return to && !cell.anchor ? [{ from: sheet, to, cell }] : [];
    }),
  );
  for (const { from, to, cell } of cells.filter(({ cell }) => cell.formula)) {
    cell.formula = cell.formula.replace(REFERENCE, (whole, prefix, first, last, mark) => {
      if (!first) return whole;
      const sheet = prefix ? book.locate(`${prefix}A1`)[0] : from;
      const now = where({ sheet, box: parseBox(last ? `${first}:${last}` : first) });
      if (!now) return "#REF!";
      const { row, column, rows, columns } = now.box;
      const end = last ? `:${withDollars(last, row + rows - 1, column + columns - 1)}` : "";
      const named = prefix || now.sheet !== to.sheet ? prefixOf(nameOf(now.sheet)) : "";
      return named + withDollars(first, row, column) + end + mark;
    });
  }
  for (const sheet of book.sheets) sheet.cells.clear();
  for (const { to, cell } of cells) to.sheet.cells.set(keyOf(to.box.row, to.box.column), cell);
}

export function renameSheet(book: Book, old: string, name: string) {
  const renamed = book.sheet(old);
  rearrange(
    book,
    (place) => place,
    (sheet) => (sheet === renamed ? name : sheet.name),
  );
  renamed.name = name;
}

export function deleteSheet(book: Book, name: string) {
  const deleted = book.sheet(name);
  rearrange(book, (place) => (place.sheet === deleted ? undefined : place));
  book.sheets.splice(book.sheets.indexOf(deleted), 1);
  if (book.active === deleted) book.active = book.sheets[0];
}

/** Above the row of this cell. */
export function insertRows(book: Book, address: string, count: number) {
  const [on, { row: at }] = book.locate(address);
  rearrange(book, ({ sheet, box }) => {
    if (sheet !== on || box.row + box.rows <= at) return { sheet, box };
    return {
      sheet,
      box: box.row >= at ? { ...box, row: box.row + count } : { ...box, rows: box.rows + count },
    };
  });
}

/** Cut and paste, onto empty cells. A reference follows if all its cells move. */
export function move(book: Book, address: string, corner: string) {
  const [[from, cut], [to, target]] = [book.locate(address), book.locate(corner)];
  rearrange(book, ({ sheet, box }) => {
    const [top, left] = [box.row - cut.row, box.column - cut.column];
    const inside =
      top >= 0 && left >= 0 && top + box.rows <= cut.rows && left + box.columns <= cut.columns;
    if (sheet !== from || !inside) return { sheet, box };
    return { sheet: to, box: { ...box, row: target.row + top, column: target.column + left } };
  });
}

/** Back to one empty sheet, which is quicker than starting the client again. */
export function reset(book: Book) {
  book.sheets.length = book.names.length = 0;
  book.active = book.add("Sheet1");
}

export function addSheet(book: Book, name: string) {
  book.add(name);
}

export function protect(book: Book, name: string, on = true) {
  book.sheet(name).protected = on;
}

/** Leaves a formula as #NAME? until it is entered again. */
export function unbind(book: Book, address: string) {
  const [sheet, { row, column }] = book.locate(address);
  const { formula } = sheet.cells.get(keyOf(row, column));
  sheet.cells.set(keyOf(row, column), { formula, value: { error: "#NAME?" }, unbound: true });
}
