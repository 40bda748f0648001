import { isMissing, isVoid } from "../../../../cells/cell";
import { numbersOf } from "../../../../cells/column-values";
import { wrongCell, type Column, type Table } from "../../../../cells/table";
import { readPeriods } from "./period-column";
import { refuseOthers, type Migrations, type ReadingSettings } from "./reading-options";
import { labelsOf, ratingKey, ratingScale } from "./scale";
import { Tally } from "./tally";

// Tables with a row for each move, or for each rating's defaults in a period.

/** The rows in which these columns hold something, each of which must have its period. */
function rowsOf(
  table: Table,
  columns: Column[],
  period: Column | undefined,
): { rows: number[]; places: number[]; names: string[] } {
  const rows = [...columns[0].cells.keys()].filter((row) =>
    columns.some(({ cells }) => !isVoid(cells[row]) && !isMissing(cells[row])),
  );
  const { places, names } = readPeriods(table, period);
  const odd = rows.find((row) => Number.isNaN(places[row]));
  if (period && odd !== undefined)
    throw wrongCell(table, period, odd, "but every row needs its period.");
  return { rows, places, names };
}

function countsOf(table: Table, column: Column, rows: number[]): Float64Array {
  const counts = numbersOf(table, column);
  const odd = rows.find((row) => !(Number.isInteger(counts[row]) && counts[row] >= 0));
  if (odd !== undefined)
    throw wrongCell(table, column, odd, "but a count is a whole number from 0.");
  return counts;
}

export function readMoves(
  table: Table,
  columns: { from: Column; to: Column; date?: Column; count?: Column },
  settings: ReadingSettings,
): Migrations {
  const layout = "a list of moves";
  refuseOthers(settings, ["from_column", "to_column", "date_column", "count_column"], layout);
  const { rows, places, names } = rowsOf(table, [columns.from, columns.to], columns.date);
  const [from, to] = [labelsOf(table, columns.from), labelsOf(table, columns.to)];
  const counts = columns.count && countsOf(table, columns.count, rows);
  const isLeft = (key: string): boolean =>
    rows.some(
      (row) => ratingKey(from[row]) === key && ratingKey(to[row]) !== key && counts?.[row] !== 0,
    );
  const scale = ratingScale(table.argument, [...from, ...to], { ordered: false, isLeft }, settings);
  const tally = new Tally(table.argument, scale, names);
  for (const row of rows)
    tally.add(places[row], scale.place(from[row]), scale.place(to[row]), counts?.[row] ?? 1);
  return tally.finish(layout);
}

export function readDefaults(
  table: Table,
  columns: { rating: Column; count: Column; defaults: Column; date?: Column },
  settings: ReadingSettings,
): Migrations {
  const layout = "obligors and their defaults";
  refuseOthers(settings, ["rating_column", "date_column", "count_column"], layout);
  const { rows, places, names } = rowsOf(
    table,
    [columns.rating, columns.count, columns.defaults],
    columns.date,
  );
  const ratings = labelsOf(table, columns.rating);
  const [obligors, defaults] = [columns.count, columns.defaults].map((column) =>
    countsOf(table, column, rows),
  );
  const scale = ratingScale(
    table.argument,
    [...ratings, "default"],
    { ordered: false, isLeft: () => true },
    { ...settings, default_rating: ["default", ...(settings.default_rating ?? [])] },
  );
  const tally = new Tally(table.argument, scale, names);
  for (const row of rows) {
    if (!ratings[row])
      throw wrongCell(table, columns.rating, row, "but every row needs its rating.");
    if (defaults[row] > obligors[row])
      throw wrongCell(table, columns.defaults, row, "which is more than its obligors.");
    const place = scale.place(ratings[row]);
    tally.add(places[row], place, place, obligors[row] - defaults[row]);
    tally.add(places[row], place, scale.names.length - 1, defaults[row]);
  }
  const stayed = tally.finish(layout);
  const counts = stayed.counts.map((period) =>
    period.map((row, j) => [row[j], row[row.length - 1]]),
  );
  return { ...stayed, counts, to: ["no_default", "default"], isChain: false };
}
