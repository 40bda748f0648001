import { counted, wrongInput, type Cell, type Range } from "../../cells/cell";
import { datesOf } from "../../cells/column-values";
import { commonRows, looksLikePrices, pricesOf } from "../../cells/history";
import { choiceOption, type Settings } from "../../cells/option";
import {
  describeLayout,
  readSeries,
  seriesName,
  seriesOptions,
  valuesOf,
  type Series,
} from "../../cells/series";
import { columnLabel } from "../../cells/table";
import { timeOrder } from "../../cells/time-order";
import { logReturns } from "../../models/series/returns";
import { Failure } from "../../numerics/failure";
import { MOST_VARIABLES } from "./law-options";

export const FEWEST_ROWS = 20;

export const dataOptions = {
  data: choiceOption(["returns", "values", "prices"], {
    help: "Prices are turned into log returns. Returns and other values are taken as they are.",
    otherwise: "values, unless they look like prices",
  }),
  ...seriesOptions,
};

/** The rows in which every variable has a value, oldest first. */
export interface JointSample {
  names: string[];
  columns: Float64Array[];
  /** Each row's date or label, or else its number. */
  keys: Cell[];
  /** As serial numbers. */
  dates?: Float64Array;
  skipped: number;
  description: string;
}

export function readJointSample(
  argument: string,
  range: Range,
  settings: Settings<typeof dataOptions>,
): JointSample {
  const series = readSeries(argument, range, settings);
  const { table, data, key } = series;
  if (data.length < 2 || data.length > MOST_VARIABLES) {
    throw wrongInput(
      argument,
      `found ${counted(data.length, "column")} of numbers, but a copula joins 2 to ${MOST_VARIABLES} variables.`,
    );
  }
  const arePrices = settings.data === "prices";
  const values = data.map((column) => {
    if (arePrices)
      return pricesOf(
        series,
        column,
        settings.zeros,
        'If these are returns, leave out "data=prices".',
      );
    const given = valuesOf(series, column, settings.zeros);
    if (settings.data === "values" || !looksLikePrices(given)) return given;
    throw wrongInput(
      argument,
      `${columnLabel(table, column)} looks like prices, not returns. Add "data=prices" to use the returns, or "data=values" to use the numbers as they are.`,
    );
  });
  const ifRepeated = 'Keep one row per date, or add "data=values" if the rows are events.';
  const order = timeOrder(series, settings, settings.data === "values" ? null : ifRepeated);
  const { rows, skipped } = commonRows({ series, order, kind: "returns", values });
  const used = arePrices ? rows.slice(1) : rows;
  const needed = Math.max(FEWEST_ROWS, data.length + 2);
  if (used.length < needed) {
    throw wrongInput(
      argument,
      `found ${counted(used.length, "complete observation")}, but ${data.length} variables need at least ${needed}.`,
    );
  }
  const columns = values.map((all) => {
    const column = Float64Array.from(rows, (row) => all[row]);
    return arePrices ? logReturns(column) : column;
  });
  const dates = serialDates(series);
  const size = [counted(used.length, "observation"), `${data.length} variables`];
  return {
    names: data.map((column) => seriesName(series, column)),
    columns,
    keys: used.map((row) => (key ? key.cells[row] : row + 1)),
    dates: dates && Float64Array.from(used, (row) => dates[row]),
    skipped,
    description: [...size, ...describeLayout(series, skipped, order)].join(", "),
  };
}

/** For a plot's axis only, so years and doubtful dates do without. */
function serialDates({ table, key, dated }: Series): Float64Array | undefined {
  try {
    const dates = dated && key ? datesOf(table, key) : undefined;
    return dates?.some((date) => date > 3000) ? dates : undefined;
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}
