import { isVoid, textOf, wrongInput, type Cell } from "../../../../cells/cell";
import { kindOfCell, kindOfCells } from "../../../../cells/layout";
import { labelKey, nameKey } from "../../../../cells/names";
import { wrongCell, type Column, type Table } from "../../../../cells/table";
import { UNIT_HEADERS } from "../../../../cells/units";
import { countCohorts, type History } from "./cohorts";
import { readTimes } from "./period-column";
import { refuseOthers, type Migrations, type ReadingSettings } from "./reading-options";
import { labelsOf } from "./scale";

// Firms' ratings over time: a row for each firm and date, or a row for each firm.

export const ID_HEADERS = [
  "obligor",
  "issuer",
  "borrower",
  "customer",
  "counterparty",
  "entity",
  "firm",
  "company",
  "loan",
]
  .flatMap((header) => [`${header}id`, header])
  .concat(UNIT_HEADERS);

export function readLongHistory(
  table: Table,
  columns: { id: Column; date: Column; rating: Column },
  settings: ReadingSettings,
): Migrations {
  refuseOthers(
    settings,
    ["data", "months", "start", "end", "id_column", "date_column", "rating_column"],
    "a history",
  );
  const { times, dated, name } = readTimes(table, columns.date);
  const [ids, ratings] = [labelsOf(table, columns.id), labelsOf(table, columns.rating)];
  const firms: History["firms"] = new Map();
  const spellings = new Map<string, string>();
  ids.forEach((id, row) => {
    const undated = Number.isNaN(times[row]);
    if (undated && (!ratings[row] || ratings[row] === "0")) return;
    if (undated) throw wrongCell(table, columns.date, row, "but every rating needs its date.");
    if (!id) throw wrongCell(table, columns.id, row, "but every rating needs its firm.");
    const firm = spellings.get(labelKey(id)) ?? id;
    spellings.set(labelKey(id), firm);
    if (!firms.has(firm)) firms.set(firm, []);
    firms.get(firm)?.push({ time: times[row], rating: ratings[row] });
  });
  return countCohorts({ argument: table.argument, firms, dated, name }, settings);
}

/** A date, or anything with a year in it. */
export function isTime(cell: Cell): boolean {
  const text = textOf(cell);
  return (
    kindOfCell(cell) === "date" || /(?<!\d)(19|20)\d\d(?!\d)|^[2-6]\d{4}$|^(19|20)\d{6}$/.test(text)
  );
}

/** Ratings repeat, and names do not. */
function namesFirms({ name, cells }: Column): boolean {
  const filled = cells.filter((cell) => !isVoid(cell));
  return ID_HEADERS.includes(nameKey(name)) || new Set(filled).size === filled.length;
}

/** A column for each date. Without dates in the header, they run from left to right. */
export function readWideHistory(table: Table, settings: ReadingSettings): Migrations {
  refuseOthers(settings, ["data", "months", "start", "end"], "a row of ratings for each firm");
  const timed = table.columns.filter(({ name }) => isTime(name));
  const skipped = table.columns.length > 2 && namesFirms(table.columns[0]) ? 1 : 0;
  const columns = timed.length > 1 ? timed : table.columns.slice(skipped);
  const cells = columns.map(({ name }, k) => (timed.length > 1 ? name : k + 1));
  const header = {
    name: "the header",
    position: 1,
    cells,
    kind: kindOfCells(cells.length, (k) => cells[k]),
  };
  const { times, dated, name } = readTimes(
    { ...table, across: !table.across, firstRow: columns[0]?.position ?? 1 },
    header,
  );
  const ratings = columns.map((column) => labelsOf(table, column));
  const grades = new Set(ratings.flat().filter((rating) => Number(rating) > 0)).size;
  if (!settings.data && table.rowCount < 2 * grades) {
    throw wrongInput(
      table.argument,
      'these numbers are no square of counts, and too varied to be grades. Select a whole matrix with its ratings, or for grades add "data=snapshots".',
    );
  }
  const firms: History["firms"] = new Map();
  for (let row = 0; row < table.rowCount; row++) {
    const records = ratings.map((labels, k) => ({ time: times[k], rating: labels[row] }));
    firms.set(`row ${table.firstRow + row}`, records);
  }
  const history = { argument: table.argument, firms, dated, name };
  if (settings.data !== "actions") return countCohorts(history, settings);
  for (const [firm, records] of firms)
    firms.set(
      firm,
      records.filter(({ rating }) => rating && rating !== "0"),
    );
  return countCohorts(history, settings);
}
