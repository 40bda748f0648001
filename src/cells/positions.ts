import { sum } from "../numerics/statistics";
import { counted, isError, isVoid, listed, shown, textOf, wrongInput, type Range } from "./cell";
import { numbersOf } from "./column-values";
import { nameKey, nearestName } from "./names";
import { columnOption, type Settings } from "./option";
import {
  columnList,
  findColumn,
  readTable,
  tableOptions,
  wrongCell,
  type Column,
  type Table,
} from "./table";

export const positionOptions = {
  decimal: tableOptions.decimal,
  position_column: columnOption("The column of amounts, where the positions have several."),
};

export interface Positions {
  amounts: number[];
  names?: string[];
  /** The header of a single amount, which may or may not be the asset's name. */
  heading?: string;
}

const NAME_HEADERS = ["asset", "ticker", "symbol", "name", "security", "instrument", "stock", "id"];
const AMOUNT_HEADERS = [
  "position",
  "positions",
  "amount",
  "weight",
  "weights",
  "value",
  "marketvalue",
  "exposure",
  "holding",
  "holdings",
  "units",
  "shares",
  "quantity",
];

/** Amounts in a row or a column, with or without the assets' names beside or above them. */
export function readPositions(
  argument: string,
  range: Range,
  settings: Settings<typeof positionOptions>,
): Positions {
  const table = readTable(argument, range, { decimal: settings.decimal, layout: undefined });
  const names =
    findColumn(table, "name", undefined, NAME_HEADERS) ??
    table.columns.find(({ kind }) => kind === "text");
  const numeric = table.columns.filter((column) => column !== names && column.kind !== "text");
  const filledRows = numeric[0]?.cells.filter((_, i) =>
    table.columns.some(({ cells }) => !isVoid(cells[i])),
  ).length;
  const keyed = numeric.some(({ name }) => AMOUNT_HEADERS.includes(nameKey(name)));
  if (table.hasHeader && filledRows === 1 && !keyed && settings.position_column === undefined) {
    const row = numeric[0].cells.findIndex((_, i) =>
      table.columns.some(({ cells }) => !isVoid(cells[i])),
    );
    if (numeric.length > 1) {
      return {
        names: numeric.map(({ name }) => name),
        amounts: numeric.map((column) => amountsOf(table, column, [row])[0]),
      };
    }
    if (table.rowCount === 1 && !names)
      return { heading: numeric[0].name, amounts: amountsOf(table, numeric[0], [row]) };
  }
  const known = numeric.filter(({ name }) => AMOUNT_HEADERS.includes(nameKey(name)));
  const chosen = findColumn(table, "position", settings.position_column, []);
  const candidates = chosen ? [chosen] : known.length ? known : numeric;
  if (candidates.length !== 1) {
    const mend = candidates.length
      ? 'Select one, or add "position_column=" and its header.'
      : "Select the amounts too.";
    throw wrongInput(
      argument,
      `one row or column of amounts is needed, but the range has ${columnList(table)}. ${mend}`,
    );
  }
  const [amounts] = candidates;
  const all = amounts.cells.map((_, i) => i);
  if (!names) return { amounts: amountsOf(table, amounts, all) };
  const rows = all.filter((i) => !isVoid(names.cells[i]) || !isVoid(amounts.cells[i]));
  const nameless = rows.find((i) => isVoid(names.cells[i]) || isError(names.cells[i]));
  if (nameless !== undefined)
    throw wrongCell(table, names, nameless, "but that row has an amount. Name its asset.");
  return {
    names: rows.map((i) => textOf(names.cells[i])),
    amounts: amountsOf(table, amounts, rows),
  };
}

function amountsOf(table: Table, column: Column, rows: number[]): number[] {
  const values = numbersOf(table, column);
  const missing = rows.find((row) => Number.isNaN(values[row]));
  if (missing !== undefined)
    throw wrongCell(table, column, missing, "but every asset needs an amount. Write 0 for none.");
  return rows.map((row) => values[row]);
}

/** The amount of each asset, by name where both sides have names. Undefined for one not named. */
export function matchPositions(positions: Positions, assets: string[]): (number | undefined)[] {
  const { amounts, heading } = positions;
  const names =
    positions.names ??
    (heading !== undefined &&
    assets.length > 1 &&
    assets.some((a) => nameKey(a) === nameKey(heading))
      ? [heading]
      : undefined);
  if (!names || assets.every((asset) => asset === "")) {
    // Zeros past the last asset are blank cells.
    if (
      amounts.length < assets.length ||
      amounts.slice(assets.length).some((amount) => amount !== 0)
    ) {
      throw wrongInput(
        "positions",
        `found ${counted(amounts.length, "position")} for ${counted(assets.length, "asset")}. Give one per asset, or label them. ` +
          'If a column of prices was taken for dates, add "date_column=none".',
      );
    }
    return amounts.slice(0, assets.length);
  }
  const matched = assets.map((): number | undefined => undefined);
  names.forEach((name, i) => {
    const exact = assets.flatMap((asset, j) => (asset === name ? [j] : []));
    const found = exact.length
      ? exact
      : assets.flatMap((asset, j) => (nameKey(asset) === nameKey(name) ? [j] : []));
    // Perhaps a title, beside a blank that arrived as 0.
    if (found.length === 0 && amounts[i] === 0) return;
    if (found.length === 0) {
      throw wrongInput(
        "positions",
        `${shown(name)} has no prices. Did you mean ${shown(nearestName(name, assets))}? The assets are ${listed(assets)}.`,
      );
    }
    if (found.length > 1)
      throw wrongInput(
        "positions",
        `${found.length} columns of prices are called ${shown(name)}. Rename them.`,
      );
    if (matched[found[0]] !== undefined)
      throw wrongInput(
        "positions",
        `${shown(name)} is listed twice. Add its amounts up in one row.`,
      );
    matched[found[0]] = amounts[i];
  });
  return matched;
}

export function describePositions({ amounts, names }: Positions): string {
  const total = sum(amounts).toLocaleString("en-US", { maximumSignificantDigits: 7 });
  return `${counted(amounts.length, "position")}, ${names ? "matched by name" : "in the order of the assets"}, total ${total}`;
}
