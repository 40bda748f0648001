import { counted, isVoid, wrongInput, type Range } from "./cell";
import { commonRows, looksLikePrices, pricesOf } from "./history";
import { choiceOption, columnOption, type Settings } from "./option";
import { describeLayout, readSeries, seriesOptions, timeOrder, valuesOf } from "./series";
import { columnList, namedColumn } from "./table";

export const sampleOptions = {
  data: choiceOption(["returns", "values", "prices"], {
    help: "Prices are turned into simple returns. Returns and other values are taken as they are.",
    otherwise: "values, unless they look like prices",
  }),
  column: columnOption("The column to use, where the range has several."),
  ...seriesOptions,
};

/** One variable, without its missing values. */
export interface Sample {
  /** Oldest first if they are prices. */
  values: Float64Array;
  arePrices: boolean;
  skipped: number;
  description: string;
}

export function readSample(
  argument: string,
  range: Range,
  settings: Settings<typeof sampleOptions>,
): Sample {
  const found = readSeries(argument, range, settings);
  const { table } = found;
  if (settings.column === undefined && found.data.length > 1) {
    const [{ name, position }] = found.data;
    throw wrongInput(
      argument,
      `one column of numbers is needed, but there are ${columnList(table, found.data)}. ` +
        `Select one, or add "column=${name || position}".`,
    );
  }
  const column =
    settings.column === undefined ? found.data[0] : namedColumn(table, "column", settings.column);
  const series = { ...found, data: [column] };

  if (settings.data === "prices") {
    const prices = pricesOf(
      series,
      column,
      settings.zeros,
      'If these are returns, leave out "data=prices".',
    );
    const order = timeOrder(series, settings);
    const { rows, skipped } = commonRows({ series, order, kind: "prices", values: [prices] });
    const description = [
      counted(rows.length, "price"),
      ...describeLayout(series, skipped, order),
    ].join(", ");
    return {
      values: Float64Array.from(rows, (row) => prices[row]),
      arePrices: true,
      skipped,
      description,
    };
  }
  // The order does not matter to a sample, but what is said about it must be true.
  if (settings.order ?? settings.dates) timeOrder(series, settings);
  const all = valuesOf(series, column, settings.zeros);
  if (settings.data === undefined && looksLikePrices(all)) {
    throw wrongInput(
      argument,
      'these look like prices, not returns. Add "data=prices" to use their returns, or "data=values" to use them as they are.',
    );
  }
  const values = all.filter((value) => !Number.isNaN(value));
  const skipped = all.filter(
    (value, i) => Number.isNaN(value) && !table.columns.every(({ cells }) => isVoid(cells[i])),
  ).length;
  const description = [counted(values.length, "value"), ...describeLayout(series, skipped)].join(
    ", ",
  );
  return { values, arePrices: false, skipped, description };
}
