import { countBelow, median } from "../numerics/statistics";
import { listed, shown, wrongInput } from "./cell";
import type { ChainQuote } from "./chain";
import { isoDate } from "./date-text";
import { dateOption, readingOption, type Settings } from "./option";

export const expiryOptions = {
  date: readingOption(
    dateOption({ help: "The day to use, where the chain has several.", otherwise: "the only one" }),
  ),
  expiry: readingOption(
    dateOption({
      help: "The expiry to use, where the chain has expiry dates but no date of the quotes.",
      otherwise: "the one that matches the maturity",
    }),
  ),
};

/** Half a day, or the gap between years of 360 and of 365 days with a little to spare. */
export function matches(listedMaturity: number, maturity: number): boolean {
  return Math.abs(listedMaturity - maturity) <= Math.max(0.6 / 365, 0.02 * maturity);
}

export const inYears = (years: number): string =>
  `${shown(Number(years.toPrecision(4)))} (${Math.round(365 * years)} days)`;

function distinct(quotes: ChainQuote[], field: "date" | "expiry" | "maturity"): number[] {
  return [...new Set(quotes.map((quote) => quote[field]))]
    .filter((x) => !Number.isNaN(x))
    .sort((a, b) => a - b);
}

function onDay(
  quotes: ChainQuote[],
  field: "date" | "expiry",
  day: number | undefined,
): ChainQuote[] {
  if (day === undefined) return quotes;
  const found = quotes.filter((quote) => quote[field] === Math.floor(day));
  if (found.length) return found;
  const days = distinct(quotes, field).map(isoDate);
  throw wrongInput(
    field,
    days.length
      ? `the chain has no quotes for ${isoDate(day)}, only for ${listed(days, 8)}.`
      : `the chain has no ${field} column. Leave the option out.`,
  );
}

function refuseSeveral(quotes: ChainQuote[], field: "date" | "expiry", plural: string): void {
  const days = distinct(quotes, field).map(isoDate);
  if (days.length > 1) {
    throw wrongInput(
      "chain",
      `it holds ${days.length} ${plural}: ${listed(days, 6)}. Select one, or add "${field}=${days[0]}".`,
    );
  }
}

/** The time to expiry of trades shrinks during their day. */
const SAME_EXPIRY = 0.5 / 365;

function selectDay(all: ChainQuote[], settings: Settings<typeof expiryOptions>): ChainQuote[] {
  const ofDay = onDay(onDay(all, "date", settings.date), "expiry", settings.expiry);
  refuseSeveral(ofDay, "date", "days");
  return ofDay;
}

/** The quotes of one day by expiry, nearest first. Empty if the chain does not tell its maturities. */
export function splitExpiries(
  all: ChainQuote[],
  settings: Settings<typeof expiryOptions>,
): { maturity: number; quotes: ChainQuote[] }[] {
  const timed = selectDay(all, settings).filter(({ maturity }) => !Number.isNaN(maturity));
  const starts = distinct(timed, "maturity").reduce<number[]>(
    (kept, term) => (term - (kept.at(-1) ?? -Infinity) < SAME_EXPIRY ? kept : [...kept, term]),
    [],
  );
  const groups = starts.map((): ChainQuote[] => []);
  for (const quote of timed) groups[countBelow(starts, quote.maturity, true) - 1].push(quote);
  return groups.map((quotes) => ({ maturity: median(quotes.map((q) => q.maturity)), quotes }));
}

/** The maturity matches no expiry of the day, but has one on each side. */
export function liesBetweenExpiries(
  all: ChainQuote[],
  maturity: number,
  settings: Settings<typeof expiryOptions>,
): boolean {
  const maturities = distinct(selectDay(all, settings), "maturity");
  const inside = maturity > maturities[0] && maturity < maturities[maturities.length - 1];
  return inside && !maturities.some((listedMaturity) => matches(listedMaturity, maturity));
}

/** The quotes of one day and one expiry. Days and expiries are never pooled. */
export function selectExpiry(
  all: ChainQuote[],
  maturity: number,
  settings: Settings<typeof expiryOptions>,
): { quotes: ChainQuote[]; warnings: string[] } {
  const ofDay = selectDay(all, settings);
  const maturities = distinct(ofDay, "maturity");
  const [nearest] = [...maturities].sort((a, b) => Math.abs(a - maturity) - Math.abs(b - maturity));
  if (maturities.length > 1 && !matches(nearest, maturity)) {
    throw wrongInput(
      "maturity",
      `${inYears(maturity)} matches no expiry of the chain. It has ${listed(maturities.map(inYears))}.`,
    );
  }
  const quotes =
    maturities.length > 1
      ? ofDay.filter((quote) => Math.abs(quote.maturity - nearest) < SAME_EXPIRY)
      : ofDay;
  refuseSeveral(quotes, "expiry", "expiries");
  const differs = nearest !== undefined && !matches(nearest, maturity);
  return {
    quotes,
    warnings: differs
      ? [`The chain's own maturity is ${inYears(nearest)}, not ${inYears(maturity)}.`]
      : [],
  };
}
