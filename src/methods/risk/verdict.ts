import { counted, notAvailable, textOf } from "../../cells/cell";
import { isoDate } from "../../cells/date-text";
import { choiceOption } from "../../cells/option";
import type { Entry } from "../../cells/result";
import type { Series } from "../../cells/series";
import type { TimeOrder } from "../../cells/time-order";
import {
  BASEL_DAYS,
  byPeriod,
  periodTest,
  quantileLoss,
  testCoverage,
  trafficLight,
  type Coverage,
  type Period,
} from "../../models/risk/coverage";
import { mean } from "../../numerics/statistics";
import type { TableOutput, ValueOutput } from "../define";
import { percent } from "./var-outputs";

// What VAR_BACKTEST and VAR_TEST say about a series of forecasts.

export const periodOption = choiceOption(["year", "quarter"], {
  help: "The periods in which exceedances are counted. Without dates they are 250 or 63 forecasts long.",
  default: "year",
});

/** The days of a test, oldest first. */
export interface Days {
  /** Serial dates, or else the rows' own labels or their numbers. */
  labels: (number | string)[];
  dated: boolean;
  profits: Float64Array;
}

export function labelRows(
  { key }: Series,
  { dates }: TimeOrder,
  rows: number[],
): Omit<Days, "profits"> {
  const labels = rows.map((row) => {
    const cell = dates?.[row] ?? key?.cells[row] ?? row + 1;
    return typeof cell === "number" ? cell : textOf(cell);
  });
  return { labels, dated: dates !== undefined };
}

/** At one level. NaN marks a day without a forecast. */
export interface Verdict extends Coverage {
  valuesAtRisk: Float64Array;
  exceeded: Float64Array;
  periods: Period[];
  meanValueAtRisk: number;
  quantileLoss: number;
}

export interface Judged {
  days: Days;
  verdicts: Verdict[];
}

function periodNumber({ labels, dated }: Days, period: "year" | "quarter"): (t: number) => number {
  // Counted back from the end, so that the last period is the supervisor's.
  if (!dated)
    return (t) => Math.floor((labels.length - 1 - t) / (period === "year" ? BASEL_DAYS : 63));
  return (t) => {
    const [year, month] = isoDate(Number(labels[t])).split("-").map(Number);
    return period === "year" ? year : 4 * year + Math.ceil(month / 3);
  };
}

export function judge(
  days: Days,
  valuesAtRisk: Float64Array,
  level: number,
  period: "year" | "quarter",
): Verdict {
  const { profits } = days;
  const exceeded = valuesAtRisk.map((limit, t) =>
    Number.isNaN(limit + profits[t]) ? NaN : Number(-profits[t] > limit),
  );
  const overKnown = (values: Float64Array): number =>
    mean(values.filter((_, t) => !Number.isNaN(exceeded[t])));
  return {
    ...testCoverage(exceeded, level),
    valuesAtRisk,
    exceeded,
    periods: byPeriod(exceeded, level, periodNumber(days, period)),
    meanValueAtRisk: overKnown(valuesAtRisk),
    quantileLoss: overKnown(valuesAtRisk.map((limit, t) => quantileLoss(profits[t], limit, level))),
  };
}

const NO_PLUS_FACTOR = notAvailable("The plus factor is defined for 250 days at the level 99%.");

const FIGURES: Record<string, [help: string, of: (verdict: Verdict) => Entry]> = {
  exceedance_rate: [
    "The share of days with a loss beyond the value at risk.",
    (v) => v.exceedances / v.days,
  ],
  exceedances: ["The number of those days.", (v) => v.exceedances],
  expected_exceedances: [
    "How many the level promises.",
    (v) => Number((v.days * (1 - v.level)).toPrecision(12)),
  ],
  days: ["The number of days that were tested.", (v) => v.days],
  kupiec: ["Kupiec's likelihood ratio for the rate of exceedances.", (v) => v.kupiec.statistic],
  kupiec_p: ["Its p-value. Under 0.05, the rate is too high or too low.", (v) => v.kupiec.pValue],
  independence: [
    "Christoffersen's likelihood ratio for independence from one day to the next.",
    (v) => v.independence.statistic,
  ],
  independence_p: [
    "Its p-value. Under 0.05, exceedances depend on the day before.",
    (v) => v.independence.pValue,
  ],
  christoffersen: [
    "Christoffersen's test of conditional coverage: the sum of both ratios.",
    (v) => v.conditional.statistic,
  ],
  christoffersen_p: ["Its p-value.", (v) => v.conditional.pValue],
  traffic_light: ["The Basel zone of the latest 250 days: green, yellow or red.", (v) => v.zone],
  recent_exceedances: ["The exceedances in those days.", (v) => v.recentExceedances],
  plus_factor: [
    "What the Basel rules of 1996 add to the capital multiplier.",
    (v) => v.plusFactor ?? NO_PLUS_FACTOR,
  ],
  period_chi_square: [
    "Pearson's statistic for the promised rate in every period.",
    (v) => periodTest(v.periods).statistic,
  ],
  period_p: [
    "Its p-value, which is rough where a period expects under five exceedances.",
    (v) => periodTest(v.periods).pValue,
  ],
  mean_var: ["The mean value at risk.", (v) => v.meanValueAtRisk],
  quantile_loss: [
    "The mean pinball loss. Of two methods on the same days, the lower is the better.",
    (v) => v.quantileLoss,
  ],
};

export const VERDICT_HEADLINE = {
  exceedances: "Exceedances",
  expected_exceedances: "Expected",
  kupiec_p: "Kupiec's p-value",
  traffic_light: "Basel traffic light",
};

export const verdictValues: Record<string, ValueOutput<Judged>> = Object.fromEntries(
  Object.entries(FIGURES).map(([name, [help, of]]) => [
    name,
    { help, value: ({ verdicts }: Judged) => verdicts.map(of) },
  ]),
);

export const verdictTables: Record<string, TableOutput<Judged>> = {
  tests: {
    help: "The tests, with a row for each level. The summary shows only the first level.",
    columns: ["level", ...Object.keys(FIGURES)],
    rows: ({ verdicts }) =>
      verdicts.map((verdict) => [
        verdict.level,
        ...Object.values(FIGURES).map(([, of]) => of(verdict)),
      ]),
  },
  periods: {
    help: "The exceedances at the first level in each period, which ends on the date. z is their excess in binomial deviations.",
    columns: ["date", "days", "exceedances", "exceedance_rate", "z", "traffic_light"],
    rows: ({ days: { labels }, verdicts: [{ periods, level }] }) =>
      periods.map(({ last, days, exceedances, score }) => [
        labels[last],
        days,
        exceedances,
        exceedances / days,
        score,
        trafficLight(exceedances, days, level),
      ]),
  },
};

export const DAY_COLUMNS = ["date", "pnl", "var", "exceeded"];

/** Under `DAY_COLUMNS`, at the first level. */
export function dayRows(
  { days, verdicts: [verdict] }: Judged,
  whyNone: (t: number) => string,
): Entry[][] {
  return days.labels.map((label, t) => [
    label,
    ...[days.profits, verdict.valuesAtRisk, verdict.exceeded].map((values) =>
      Number.isNaN(values[t]) ? notAvailable(whyNone(t)) : values[t],
    ),
  ]);
}

export function verdictWarnings({ verdicts }: Judged): string[] {
  const { days } = verdicts[0];
  const level = Math.max(...verdicts.map((verdict) => verdict.level));
  const weak = `In ${counted(days, "day")}, under 5 exceedances are expected at ${percent(level)}, so the p-values are rough and a poor model may pass.`;
  const short = `The traffic light rests on ${counted(days, "day")}, not ${BASEL_DAYS}.`;
  return [...(days * (1 - level) < 5 - 1e-9 ? [weak] : []), ...(days < BASEL_DAYS ? [short] : [])];
}
