import { counted, isVoid, notAvailable, wrongInput, type Cell, type Range } from "../../cells/cell";
import {
  commonRows,
  describeHistory,
  gapWarnings,
  readPrices,
  type History,
} from "../../cells/history";
import { flagOption } from "../../cells/option";
import { seriesName, seriesOptions, type SeriesSettings } from "../../cells/series";
import { logReturns, simpleReturns } from "../../models/series/returns";
import { defineMethod } from "../define";
import { examplePrices } from "../example-data";

const GAP = notAvailable(
  "This row has no return: a price is missing here, or in every earlier row.",
);

function read(argument: string, range: Range, settings: SeriesSettings): History {
  return readPrices(argument, range, settings, "Are these returns already?");
}

/** The table's rows without the oldest, and without blank ends, which may have arrived as zeros. */
function resultRows({ series, order }: History): number[] {
  const filled = (row: number): boolean =>
    series.table.columns.some(({ cells }) => !isVoid(cells[row]));
  const all = Array.from({ length: series.table.rowCount }, (_, row) => row);
  const oldest = order.rows.find(filled);
  return all
    .slice(all.findIndex(filled), all.findLastIndex(filled) + 1)
    .filter((row) => row !== oldest);
}

export const returns = defineMethod({
  name: "RETURNS",
  title: "Returns from prices",
  group: "Describe and test a series",
  keywords: "log simple percentage change growth",
  details: [
    "Each return stands in the row of its later price, so the result keeps the input's order, dates and headers, with one row fewer.",
    "Only the dates on which every asset has a price are used. A row with a gap shows #N/A, and the next return spans the gap.",
  ],
  literature: [],
  options: {
    log: flagOption({ help: "Return log returns instead of simple ones.", default: false }),
    ...seriesOptions,
  },
  inputs: { prices: { read, describe: describeHistory } },
  arguments: ["prices"],
  maxCells: 5_000_000,

  compute({ prices }, { log }) {
    const { series, order } = prices;
    const { rows, skipped, longerSteps } = commonRows(prices);
    if (rows.length < 2) {
      throw wrongInput(
        "prices",
        `found ${counted(rows.length, "row")} with a price for every asset, but a return needs 2.`,
      );
    }
    const columns = prices.values.map((column) => {
      const changes = (log ? logReturns : simpleReturns)(
        Float64Array.from(rows, (row) => column[row]),
      );
      const byRow = column.map(() => NaN);
      changes.forEach((change, i) => (byRow[rows[i + 1]] = change));
      return byRow;
    });
    const shownColumns = [...(series.key ? [series.key] : []), ...series.data];
    return {
      header: series.table.hasHeader ? shownColumns.map(({ name }) => name) : undefined,
      names: series.data.map((column) => seriesName(series, column)),
      keys: series.key?.cells,
      across: series.table.across,
      direction: order.direction,
      resultRows: resultRows(prices),
      warnings: gapWarnings(prices),
      ...{ columns, rows, skipped, longerSteps },
    };
  },

  plain: "returns",
  tables: {
    returns: {
      help: "The returns, laid out like the prices.",
      header: ({ header }) => header,
      across: ({ across }) => across,
      rows: ({ resultRows, keys, columns }) =>
        resultRows.map((row): Cell[] => [
          ...(keys ? [keys[row]] : []),
          ...columns.map((column) => (Number.isNaN(column[row]) ? GAP : column[row])),
        ]),
    },
  },
  values: {
    observations: { help: "The returns per asset.", value: ({ rows }) => rows.length - 1 },
    assets: { help: "The number of assets.", value: ({ names }) => names.length },
    skipped: { help: "The rows left out for a gap.", value: ({ skipped }) => skipped },
    longer_returns: {
      help: "The returns that span a gap.",
      value: ({ longerSteps }) => longerSteps,
    },
    row_order: { help: "How the rows ran.", value: ({ direction }) => direction },
  },
  warnings: ({ warnings }) => warnings,
  plots: ({ columns, rows, names }) =>
    columns.slice(0, 3).map((column, j) => {
      const y = Float64Array.from(rows.slice(1).slice(-20_000), (row) => column[row]);
      return {
        title: names[j],
        x: { title: "observation, oldest first" },
        y: { title: "return" },
        traces: [
          { name: names[j], style: "line", x: y.map((_, i) => rows.length - y.length + i), y },
        ],
      };
    }),

  example: {
    note: "Simulated daily prices of three assets.",
    arguments: () => ({ prices: examplePrices(120) }),
  },
});
