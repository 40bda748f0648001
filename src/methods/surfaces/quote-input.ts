import { counted, listed, shown, wrongInput, type Range } from "../../cells/cell";
import { maturitySlip, VOLATILITY } from "../../cells/market-options";
import { numberOption, type Settings } from "../../cells/option";
import { quoteOptions, readQuoteTable } from "../../cells/quotes";
import {
  countFates,
  FATES,
  fatesOf,
  impliedVolatilities,
  usedRows,
  type Fate,
  type Filters,
} from "../../models/surfaces/filters";
import { panelOf, type Panel, type QuoteColumns } from "../../models/surfaces/panel";
import type { Input, ValueOutput } from "../define";
import type { Plot, Trace } from "../plot";

export const MOST_QUOTE_CELLS = 12_000_000;

export const moneynessRule = {
  above: 0,
  slip: (value: number) =>
    value >= 20
      ? `is not a strike over a forward. For ${value}%, write ${shown(value / 100)}.`
      : undefined,
};

export const filterOptions = {
  min_moneyness: numberOption({
    help: "The lowest strike over forward that is kept.",
    default: 0.8,
    ...moneynessRule,
  }),
  max_moneyness: numberOption({
    help: "The highest strike over forward that is kept.",
    default: 1.2,
    ...moneynessRule,
  }),
  min_maturity: numberOption({
    help: "The shortest maturity that is kept, in years.",
    default: 10 / 365,
    otherwise: "10 days",
    min: 0.0001,
    slip: maturitySlip,
  }),
  max_maturity: numberOption({
    help: "The longest maturity that is kept, in years.",
    otherwise: "no limit",
    above: 0,
    slip: maturitySlip,
  }),
  min_volatility: numberOption({
    help: "The lowest volatility that is kept.",
    default: 0.04,
    ...VOLATILITY,
  }),
  max_volatility: numberOption({
    help: "The highest volatility that is kept.",
    default: 0.8,
    ...VOLATILITY,
  }),
};

export function filtersOf(settings: Settings<typeof filterOptions>): Filters {
  const limits = (name: keyof Filters): [number, number] => {
    const [lowest, highest = 100] = [settings[`min_${name}`], settings[`max_${name}`]];
    if (lowest < highest) return [lowest, highest];
    throw wrongInput(
      `min_${name}`,
      `${shown(lowest)} is not below "max_${name}", which is ${shown(highest)}.`,
    );
  };
  return {
    moneyness: limits("moneyness"),
    maturity: limits("maturity"),
    volatility: limits("volatility"),
  };
}

export interface Quotes extends QuoteColumns {
  roles: Record<string, number>;
  blank: Uint8Array;
}

export function readQuotes(
  argument: string,
  range: Range,
  settings: Settings<typeof quoteOptions>,
): Quotes {
  const { quotes, types, ...terms } = readQuoteTable(argument, range, settings);
  return { ...terms, volatility: types ? impliedVolatilities(quotes, types, terms) : quotes };
}

export type Tally = Record<Fate, number>;

/** Quotes with what the filters make of each row. */
export interface Sifted extends Quotes {
  fates: Uint8Array;
  tally: Tally;
}

export function sift(quotes: Quotes, filters: Filters): Sifted {
  const fates = fatesOf(quotes, quotes.blank, filters);
  const counts = countFates(fates);
  return {
    ...quotes,
    fates,
    tally: Object.fromEntries(FATES.map((fate, i) => [fate, counts[i]])) as Tally,
  };
}

export const REASONS = {
  incomplete: "without a date, moneyness or maturity",
  no_volatility: "without a volatility",
  maturity: "outside the maturities",
  moneyness: "outside the moneyness",
  volatility: "outside the volatilities",
};
const DROPPED = Object.keys(REASONS) as (keyof typeof REASONS)[];

const droppedOf = (tally: Tally): number => DROPPED.reduce((total, fate) => total + tally[fate], 0);

function droppedInWords(tally: Tally): string {
  const reasons = DROPPED.filter((fate) => tally[fate] > 0);
  return listed(reasons.map((fate) => `${tally[fate].toLocaleString("en-US")} ${REASONS[fate]}`));
}

export function droppedWarnings(tally: Tally): string[] {
  const dropped = droppedOf(tally);
  return dropped
    ? [
        `Left out ${dropped.toLocaleString("en-US")} of ${counted(dropped + tally.used, "quote")}: ${droppedInWords(tally)}.`,
      ]
    : [];
}

/** The quotes that passed, and the row of each. */
export function usedPanel(quotes: Sifted): { panel: Panel; rows: Int32Array } {
  const { fates, tally } = quotes;
  if (tally.used === 0)
    throw wrongInput(
      "quotes",
      `none can be used: ${droppedInWords(tally) || "all rows are blank"}. Check the columns and their units.`,
    );
  return panelOf(quotes, usedRows(fates, tally.used));
}

export const tallyValues: Record<string, ValueOutput<{ tally: Tally }>> = {
  skipped: { help: "The quotes that were left out.", value: ({ tally }) => droppedOf(tally) },
  ...Object.fromEntries(
    DROPPED.map((fate) => [
      `skipped_${fate}`,
      {
        help: `Of these, the quotes ${REASONS[fate]}.`,
        value: ({ tally }: { tally: Tally }) => tally[fate],
      },
    ]),
  ),
};

/** More points than this would only slow a plot down. */
export const MOST_PLOTTED = 3000;

function designPlot({ fates, moneyness, maturity }: Sifted): Plot {
  // The golden ratio picks rows evenly, and cannot fall in step with a chain's strikes.
  const rows = Array.from({ length: Math.min(fates.length, MOST_PLOTTED) }, (_, i) =>
    fates.length > MOST_PLOTTED ? Math.floor(((i * 0.6180339887498949) % 1) * fates.length) : i,
  ).filter((row) => Number.isFinite(moneyness[row] + maturity[row]));
  const trace = (name: string, tone: Trace["tone"], used: boolean): Trace[] => {
    const own = rows.filter((row) => (fates[row] === 0) === used);
    const [x, y] = [own.map((row) => moneyness[row]), own.map((row) => maturity[row])];
    return own.length ? [{ name, style: "points", tone, x, y }] : [];
  };
  return {
    title: fates.length > MOST_PLOTTED ? "Where the quotes lie (a sample)" : "Where the quotes lie",
    x: { title: "moneyness" },
    y: { title: "maturity" },
    traces: [...trace("used", "first", true), ...trace("left out", "alert", false)],
  };
}

function dayCount({ fates, date }: Sifted): number {
  const days = new Set<number>();
  for (let row = 0; row < fates.length; row++) if (fates[row] === 0) days.add(date[row]);
  return days.size;
}

export const siftedInput: Input<Sifted, Settings<typeof quoteOptions & typeof filterOptions>> = {
  read: (argument, range, settings) =>
    sift(readQuotes(argument, range, settings), filtersOf(settings)),
  describe: (quotes) =>
    [
      `${counted(quotes.tally.used, "quote")} on ${counted(dayCount(quotes), "day")}`,
      ...(droppedOf(quotes.tally) ? [`left out: ${droppedInWords(quotes.tally)}`] : []),
    ].join("; "),
  preview: (quotes) => ({
    roles: quotes.roles,
    counts: [
      ["Days", dayCount(quotes)],
      ["Quotes used", quotes.tally.used],
      ...DROPPED.filter((fate) => quotes.tally[fate] > 0).map((fate): [string, number] => [
        `Left out, ${REASONS[fate]}`,
        quotes.tally[fate],
      ]),
    ],
    plots: [designPlot(quotes)],
  }),
};
