import { isError, textOf, wrongInput } from "./cell";
import { nameKey } from "./names";
import { readingOption, type Option } from "./option";
import { columnLabel, namedColumn, type Column, type Table } from "./table";

/** Several columns: text with spaces between them, or a cell for each. */
export function columnListOption(help: string, otherwise: string): Option<string[] | undefined> {
  return readingOption({
    kind: "text",
    help,
    otherwise,
    takes: "headers or column numbers, with _ for a space in a header",
    fallback: undefined,
    parse(name, cells) {
      const failed = cells.find(isError);
      if (failed) throw wrongInput(name, `the cell holds ${failed.error}. Mend that cell first.`);
      return cells.length > 1 ? cells.map(textOf) : textOf(cells[0]).split(/\s+/);
    },
  });
}

export function listedColumns(table: Table, option: string, given: string[]): Column[] {
  const isHeader = (text: string): boolean =>
    table.columns.some(({ name }) => name !== "" && nameKey(name) === nameKey(text));
  // One header with spaces may be written as it stands, unless its words are headers too.
  const isOne = isHeader(given.join(" ")) && !given.every(isHeader);
  const names = isOne ? [given.join(" ")] : given.map((name) => name.replace(/,$/, ""));
  const columns = names.map((name) => namedColumn(table, option, name));
  const twice = columns.find((column, i) => columns.indexOf(column) < i);
  if (twice) throw wrongInput(option, `${columnLabel(table, twice)} is listed twice. Keep one.`);
  return columns;
}
