import { counted, wrongInput } from "../../../cells/cell";
import type { Chain, ChainQuote } from "../../../cells/chain";
import { isoDate } from "../../../cells/date-text";
import type { Settings } from "../../../cells/option";
import {
  cdfAt,
  quantileAt,
  tableMass,
  type Moments,
} from "../../../models/densities/density-table";
import { clamp } from "../../../numerics/elementary";
import { Failure } from "../../../numerics/failure";
import { partOf, type Job } from "../../../numerics/job";
import { countBelow, median } from "../../../numerics/statistics";
import { priceExpiries, type MarketSettings } from "../chain-market";
import { densityAtMaturity, type EstimatorSettings, type interpolationOptions } from "../estimator";

export interface Forecast extends Moments {
  lower: number;
  upper: number;
  /** What the density gave to less than the realised price. */
  probability?: number;
}

export interface HistoryDay {
  date: number;
  spot: number;
  /** The spot one maturity later, if the quotes reach that far. */
  realised?: number;
  forecast?: Forecast;
  /** Why there is no forecast. */
  reason?: string;
}

type HistorySettings = EstimatorSettings &
  Settings<typeof interpolationOptions> &
  Pick<MarketSettings, "maturity" | "rate" | "dividend"> & { level: number };

/** That of the day's last trade, or the median where trades have no times. */
function spotOf(quotes: ChainQuote[]): number {
  const known = quotes.filter(({ underlying }) => underlying > 0);
  const last = known.reduce((latest, { time }) => (time > latest ? time : latest), -Infinity);
  return median(known.filter(({ time }) => !(time < last)).map(({ underlying }) => underlying));
}

function byDay({ quotes }: Chain): { date: number; spot: number; quotes: ChainQuote[] }[] {
  const days = new Map<number, ChainQuote[]>();
  for (const quote of quotes) {
    if (!days.get(quote.date)?.push(quote)) days.set(quote.date, [quote]);
  }
  if (days.size < 2)
    throw wrongInput(
      "quotes",
      'a history needs a column "date" with several days. For one day, use SPD.',
    );
  return [...days]
    .sort(([a], [b]) => a - b)
    .map(([date, own]) => {
      const spot = spotOf(own);
      if (spot > 0) return { date, spot, quotes: own };
      throw wrongInput(
        "quotes",
        `nothing gives the price of the underlying on ${isoDate(date)}. Add a column "spot", or "underlying_column=" and its header.`,
      );
    });
}

/** A day that misses the maturity by more than this share, or than a weekend does, is not taken for it. */
const NEAR = 0.1;

export function historyDays(
  chain: Chain,
  settings: HistorySettings,
  job: Job,
): { days: HistoryDay[]; warnings: string[] } {
  const all = byDay(chain);
  const dates = all.map(({ date }) => date);
  const horizon = 365 * settings.maturity;
  const outcomeOf = (date: number): number | undefined => {
    const next = countBelow(dates, date + horizon - 1e-6);
    const miss = (day: number): number =>
      dates[day] > date ? Math.abs(dates[day] - date - horizon) : Infinity;
    const nearest = miss(next - 1) < miss(next) ? next - 1 : next;
    return miss(nearest) <= Math.max(1.01, NEAR * horizon) ? all[nearest].spot : undefined;
  };
  const warnings = new Set<string>();
  const days = all.map(({ date, spot, quotes }, i): HistoryDay => {
    const part = partOf(job, i / all.length, (i + 1) / all.length);
    part.progress(0, `Day ${i + 1} of ${all.length}`);
    const realised = outcomeOf(date);
    try {
      const market = { ...settings, spot, date: undefined, expiry: undefined };
      const { expiries } = priceExpiries({ ...chain, quotes }, market);
      const { table, moments, parts } = densityAtMaturity(
        expiries,
        settings.maturity,
        settings,
        part,
      );
      for (const { expiry } of parts)
        expiry.warnings
          .filter((text) => text.includes("dividend"))
          .forEach((text) => warnings.add(text));
      if (table.density.some((height) => height < 0))
        warnings.add("Some densities are negative in places.");
      const mass = tableMass(table);
      const [lower, upper] = [1 - settings.level, 1 + settings.level].map((twice) =>
        quantileAt(table, table.cdf[0] + (mass * twice) / 2),
      );
      const probability = realised && clamp((cdfAt(table, realised) - table.cdf[0]) / mass, 0, 1);
      return { date, spot, realised, forecast: { ...moments, lower, upper, probability } };
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      return { date, spot, realised, reason: error.message };
    }
  });
  const failed = days.filter(({ reason }) => reason);
  const first = failed.length ? `On ${isoDate(failed[0].date)}: ${failed[0].reason}` : "";
  if (failed.length === days.length) throw wrongInput("quotes", `no day gives a density. ${first}`);
  if (failed.length)
    warnings.add(`There is no density on ${counted(failed.length, "day")}. ${first}`);
  return { days, warnings: [...warnings] };
}
