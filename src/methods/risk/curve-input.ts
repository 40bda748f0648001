import { counted, shown, wrongInput, type Cell, type Range } from "../../cells/cell";
import { datesOf, hasPercentSigns, numbersOf } from "../../cells/column-values";
import { commonRows } from "../../cells/history";
import { choiceOption, numbersOption, readingOption, type Settings } from "../../cells/option";
import { describeLayout, readSeries, seriesOptions } from "../../cells/series";
import { columnLabel, wrongCell, type Column, type Table } from "../../cells/table";
import { timeOrder } from "../../cells/time-order";
import { curveWeights } from "../../models/risk/bonds";
import type { Curves } from "../../models/risk/spread";
import { median, sum } from "../../numerics/statistics";

export const curveOptions = {
  units: readingOption(
    choiceOption(["decimal", "percent"], {
      help: "Whether a yield of 5% is written 0.05 or 5 in both curves.",
      otherwise: "decimal",
    }),
  ),
  maturities: readingOption({
    ...numbersOption({
      help: "The years of each column of both curves, where the headers do not say.",
      default: [],
      above: 0,
      max: 100,
      most: 200,
    }),
  }),
  ...seriesOptions,
  zeros: { ...seriesOptions.zeros, otherwise: "missing" },
};
type CurveSettings = Settings<typeof curveOptions>;

/** A yield curve on the rows that have all its points, oldest first. */
export interface CurveHistory {
  /** Ascending. */
  maturities: number[];
  levels: Float64Array[];
  /** What pairs a row with one of the other curve: its date, or else its place. */
  times: number[];
  dated: boolean;
  keys: Cell[];
  rowCount: number;
  skipped: number;
  description: string;
}

const TENOR =
  /(\d+(?:[.,]\d+)?)[\s_-]*(d|days?|w|wks?|weeks?|m|mo|mths?|months?|y|yrs?|years?)(?![a-z\d])/i;
const PER_YEAR: Record<string, number> = { d: 365, w: 52, m: 12, y: 1 };

function maturityOf(table: Table, column: Column): number {
  const [, count = column.name, unit = "y"] = TENOR.exec(column.name) ?? [];
  const years = Number(count.replace(",", ".")) / PER_YEAR[unit[0].toLowerCase()];
  if (years > 0 && years <= 100) return years;
  throw wrongInput(
    table.argument,
    `${columnLabel(table, column)} names no maturity. Head the columns like 6M and 10Y, or add "maturities=0.5 10" with their years.`,
  );
}

function yieldsOf(table: Table, column: Column, { units, zeros }: CurveSettings): Float64Array {
  const given = numbersOf(table, column).map((y) => (y === 0 && zeros !== "value" ? NaN : y));
  const label = columnLabel(table, column);
  if (units === "percent" && hasPercentSigns(column))
    throw wrongInput(
      table.argument,
      `${label} has percent signs already. Leave out "units=percent".`,
    );
  const typical = median(given.filter(Number.isFinite).map(Math.abs));
  if (units === undefined && typical > 0.25) {
    throw wrongInput(
      table.argument,
      `${label} is typically ${shown(typical)}, which looks like percent. Add "units=percent", or confirm with "units=decimal".`,
    );
  }
  const yields = units === "percent" ? given.map((y) => y / 100) : given;
  const wild = yields.findIndex((y) => Math.abs(y) >= 1);
  if (wild < 0) return yields;
  throw wrongCell(table, column, wild, "which would be a yield of 100% or more. Check its units.");
}

export function readCurve(argument: string, range: Range, settings: CurveSettings): CurveHistory {
  const series = readSeries(argument, range, settings);
  const { table, data, key, dated } = series;
  const years = settings.maturities.length
    ? settings.maturities
    : data.map((column) => maturityOf(table, column));
  if (years.length !== data.length) {
    throw wrongInput(
      "maturities",
      `found ${years.length}, but ${argument} has ${counted(data.length, "column")} of yields.`,
    );
  }
  const twice = years.find((maturity, j) => years.indexOf(maturity) < j);
  if (twice)
    throw wrongInput(argument, `two columns have the maturity of ${shown(twice)} years. Keep one.`);
  const values = data.map((column) => yieldsOf(table, column, settings));
  const order = timeOrder(series, settings);
  const { rows, skipped } = commonRows({ series, order, kind: "prices", values });
  const dates = dated && key ? datesOf(table, key) : undefined;
  const ascending = [...years.keys()].sort((a, b) => years[a] - years[b]);
  const size = [
    counted(rows.length + skipped, "row"),
    counted(data.length, "maturity", "maturities"),
  ];
  return {
    maturities: ascending.map((j) => years[j]),
    levels: ascending.map((j) => Float64Array.from(rows, (row) => values[j][row])),
    times: rows.map((row) => (dates ? dates[row] : row)),
    keys: rows.map((row) => (key ? key.cells[row] : row + 1)),
    description: [...size, ...describeLayout(series, skipped, order)].join(", "),
    ...{ dated, skipped, rowCount: table.rowCount },
  };
}

export interface JoinedCurves extends Curves {
  keys: Cell[];
  /** Rows of the yields that have a gap, or no benchmark. */
  skipped: number;
  /** The yields go on after the last row that both curves share. */
  endsEarly: boolean;
}

/** On the dates that both have, and at the maturities of the yields. */
export function joinCurves(yields: CurveHistory, benchmark: CurveHistory): JoinedCurves {
  if (yields.dated !== benchmark.dated) {
    throw wrongInput(
      yields.dated ? "benchmark" : "yields",
      "it has no dates, but the other curve has. Select both with their dates, or both without.",
    );
  }
  if (!yields.dated && yields.rowCount !== benchmark.rowCount) {
    throw wrongInput(
      "benchmark",
      `it has ${counted(benchmark.rowCount, "row")}, but yields has ${yields.rowCount}. Select the same rows, or include the dates.`,
    );
  }
  const { maturities } = yields;
  const [shortest, longest] = [benchmark.maturities[0], Math.max(...benchmark.maturities)];
  const outside = maturities.find((years) => years < shortest || years > longest);
  if (outside) {
    throw wrongInput(
      "benchmark",
      `its maturities run from ${shown(shortest)} to ${shown(longest)} years, but yields has one of ${shown(outside)}. Select matching columns.`,
    );
  }
  const places = new Map(benchmark.times.map((time, row) => [time, row]));
  const shared = yields.times.flatMap((time, row) => {
    const other = places.get(time);
    return other === undefined ? [] : [{ row, other }];
  });
  return {
    maturities,
    yields: yields.levels.map((levels) => Float64Array.from(shared, ({ row }) => levels[row])),
    benchmark: maturities.map((years) => {
      const weights = curveWeights(benchmark.maturities, years);
      return Float64Array.from(shared, ({ other }) =>
        sum(weights.map(([j, weight]) => weight * benchmark.levels[j][other])),
      );
    }),
    keys: shared.map(({ row }) => yields.keys[row]),
    skipped: yields.skipped + yields.times.length - shared.length,
    endsEarly: shared.at(-1)?.row !== yields.times.length - 1,
  };
}
