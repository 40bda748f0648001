import { counted, wrongInput, type Range } from "../../cells/cell";
import { nameKey } from "../../cells/names";
import { choiceOption, columnOption, type Settings } from "../../cells/option";
import { pairRows } from "../../cells/paired";
import {
  describeLayout,
  readSeries,
  seriesOptions,
  valuesOf,
  type Series,
} from "../../cells/series";
import { columnLabel, columnList, findColumn, type Column } from "../../cells/table";
import { timeOrder } from "../../cells/time-order";
import { labelRows, type Days } from "./verdict";

// The two ranges of VAR_TEST: what was earned, and what had been forecast.

export const forecastOptions = {
  forecasts: choiceOption(["var", "scenarios"], {
    help: "What the second range holds: each day's value at risk, or a row of that day's equally likely scenarios.",
    default: "var",
  }),
  sign: choiceOption(["profit", "loss"], {
    help: "What a positive number is in pnl, and in scenarios.",
    otherwise: "profit, unless the column is headed loss",
  }),
  pnl_column: columnOption("The column of profits, where the range has several."),
  var_column: {
    ...columnOption("The column of values at risk, where the range has several."),
    only: { forecasts: ["var"] },
  },
  ...seriesOptions,
};

type ForecastSettings = Settings<typeof forecastOptions>;

const LOSS_HEADERS = ["loss", "losses"];
const HEADERS = {
  pnl: ["pnl", "pl", "profit", "profitloss", "profitandloss", ...LOSS_HEADERS],
  var: ["var", "valueatrisk", "forecast"],
};

function reader(role: "pnl" | "var") {
  return (argument: string, range: Range, settings: ForecastSettings): Series => {
    // Scenarios may outnumber the days, and still each day is a row.
    const scenarios = role === "var" && settings.forecasts === "scenarios";
    const series = readSeries(
      argument,
      range,
      scenarios ? { ...settings, layout: settings.layout ?? "columns" } : settings,
    );
    if (scenarios) return series;
    const { table, data } = series;
    const column = findColumn(table, role, settings[`${role}_column`], HEADERS[role]);
    if (column || data.length === 1) return { ...series, data: [column ?? data[0]] };
    const or = role === "var" ? ', or "forecasts=scenarios"' : "";
    throw wrongInput(
      argument,
      `one column is needed, but the range has ${columnList(table, data)}. Select one, or add "${role}_column=" and its header${or}.`,
    );
  };
}

function describe(series: Series): string {
  const { table, data } = series;
  const what = data.length > 1 ? counted(data.length, "scenario") : columnLabel(table, data[0]);
  return [`${counted(table.rowCount, "row")} of ${what}`, ...describeLayout(series, 0)].join(", ");
}

export const forecastInputs = {
  pnl: { read: reader("pnl"), describe },
  value_at_risk: { read: reader("var"), describe },
};

export interface Paired {
  days: Days;
  /** The value at risk, or each scenario's profit, for the same days. NaN where there is none. */
  forecasts: Float64Array[];
  sign: "profit" | "loss";
}

/** By date where both ranges have dates, and else row by row. A single number holds for all days. */
export function pairForecasts(pnl: Series, given: Series, settings: ForecastSettings): Paired {
  const fixed = given.table.rowCount === 1 && !given.dated && given.data.length === 1;
  const byDate = pnl.dated && given.dated;
  if (!byDate && !fixed) pairRows(pnl.table, given.table);
  const leader = given.dated && !pnl.dated ? given : pnl;
  const order = timeOrder(leader, settings);
  const { rows, dates } = order;
  let partners: (number | undefined)[] = fixed ? rows.map(() => 0) : rows;
  if (byDate) {
    const other = timeOrder(given, settings);
    const rowOf = new Map(other.rows.map((row) => [other.dates?.[row], row]));
    partners = rows.map((row) => rowOf.get(dates?.[row]));
  }
  // No one forecasts a risk of exactly nothing, so that is a blank.
  const zeros = settings.zeros ?? (settings.forecasts === "var" ? "missing" : "value");
  const sign =
    settings.sign ?? (LOSS_HEADERS.includes(nameKey(pnl.data[0].name)) ? "loss" : "profit");
  const toProfit = sign === "loss" ? -1 : 1;
  const factor = settings.forecasts === "var" ? 1 : toProfit;
  const forecastsOf = (column: Column): Float64Array => {
    const values = valuesOf(given, column, zeros);
    return Float64Array.from(partners, (row) => (row === undefined ? NaN : factor * values[row]));
  };
  const earned = valuesOf(pnl, pnl.data[0], settings.zeros);
  const profits = Float64Array.from(rows, (row) => toProfit * earned[row]);
  return {
    days: { ...labelRows(leader, order, rows), profits },
    forecasts: given.data.map(forecastsOf),
    sign,
  };
}
