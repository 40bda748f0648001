import { counted, listed, wrongInput } from "../../../cells/cell";
import type { Chain, ChainQuote } from "../../../cells/chain";
import { inYears, selectExpiry, splitExpiries } from "../../../cells/chain-expiry";
import {
  mergeQuotes,
  type Market,
  type MergedQuote,
  type Quote,
} from "../../../models/options/chain";
import { parityForward, parityPairs } from "../../../models/options/parity";
import {
  intervalOf,
  quotedSmile,
  type QuotedSmile,
} from "../../../models/surfaces/smiles/quoted-smile";
import { NoAnswer } from "../../../numerics/failure";
import { median, sum } from "../../../numerics/statistics";
import { priceExpiries } from "../../densities/chain-market";
import type { DaySettings } from "./day-options";

export interface ExpirySmile extends QuotedSmile, Market {
  /** The option behind each volatility. */
  quotes: MergedQuote[];
}

export interface DaySmiles {
  /** Nearest first, and never empty. */
  smiles: ExpirySmile[];
  /** As given, or as the nearest forward implies it. */
  spot: number;
  /** The strikes, of all expiries, that gave no volatility. */
  skipped: number;
  warnings: string[];
}

const FEWEST_STRIKES = 3;
const MOST_EXPIRIES = 60;
const MOST_STRIKES = 20_000;

/** One day's quotes by expiry, or those of `maturity`. A maturity that nothing tells is NaN. */
export function expiriesOf(
  chain: Chain,
  settings: Pick<DaySettings, "maturity" | "date" | "expiry">,
): { expiries: { maturity: number; quotes: ChainQuote[] }[]; warnings: string[] } {
  const { maturity = NaN } = settings;
  const listedExpiries = splitExpiries(chain.quotes, settings);
  if (listedExpiries.length && Number.isNaN(maturity))
    return { expiries: listedExpiries, warnings: [] };
  const { quotes, warnings } = selectExpiry(chain.quotes, maturity, settings);
  return { expiries: [{ maturity, quotes }], warnings };
}

/** The typical entry of the chain's column of spots, if it has one. */
export function listedSpot(expiries: { quotes: ChainQuote[] }[]): number | undefined {
  const levels = expiries.flatMap(({ quotes }) => quotes.map(({ underlying }) => underlying));
  return median(levels.filter((level) => level > 0)) || undefined;
}

function impliedSpot(chain: Chain, settings: DaySettings): number {
  const { rate = 0, dividend = 0, forward } = settings;
  for (const { maturity, quotes } of expiriesOf(chain, settings).expiries) {
    const years = maturity || 0;
    const today = (price: number): number => price * Math.exp((dividend - rate) * years);
    if (forward !== undefined) return today(forward);
    if (chain.form === "implied volatilities") break;
    const pairs = parityPairs(mergeQuotes(quotes as Quote[]));
    if (pairs.strikes.length) return today(parityForward(pairs, Math.exp(-rate * years)));
  }
  throw wrongInput(
    "spot",
    "no strike has both a call price and a put price, so parity cannot give the forward. Give the spot and the rate.",
  );
}

/** The implied volatilities of one day. With `maturity`, those of that expiry. */
export function daySmiles(whole: Chain, settings: DaySettings): DaySmiles {
  const { maturity } = settings;
  const picked = expiriesOf(whole, settings);
  const chain =
    maturity === undefined
      ? whole
      : { ...whole, quotes: picked.expiries[0].quotes.map((quote) => ({ ...quote, maturity })) };
  const known = settings.spot ?? listedSpot(picked.expiries);
  const spot = known ?? impliedSpot(chain, settings);
  const { expiries, warnings } = priceExpiries(chain, { ...settings, spot });
  const strikes = sum(expiries.map(({ quotes }) => new Set(quotes.map((q) => q.strike)).size));
  if (expiries.length > MOST_EXPIRIES || strikes > MOST_STRIKES) {
    throw wrongInput(
      "chain",
      `found ${counted(expiries.length, "expiry", "expiries")} with ${counted(strikes, "strike")}, but the limit is ${MOST_EXPIRIES} with ${counted(MOST_STRIKES, "strike")}.`,
    );
  }
  const all = expiries.map(({ quotes, forward, discount, maturity: years }) => ({
    ...{ forward, discount },
    ...quotedSmile(quotes, { forward, discount }, years),
  }));
  const smiles = all.filter(({ quotes }) => quotes.length >= FEWEST_STRIKES);
  const lack = `fewer than ${FEWEST_STRIKES} strikes whose price tells a volatility`;
  if (smiles.length === 0)
    throw new NoAnswer(
      `chain: each expiry has ${lack}. Check the spot and the rate, and that calls and puts are not swapped.`,
    );
  const about = (found: { maturity: number }[], text: string): string[] =>
    found.length
      ? [
          `${text}: ${listed(
            found.map((expiry) => inYears(expiry.maturity)),
            6,
          )}.`,
        ]
      : [];
  return {
    smiles,
    spot: known ?? smiles[0].forward * smiles[0].discount,
    skipped: strikes - sum(smiles.map(({ quotes }) => quotes.length)),
    warnings: [
      ...picked.warnings,
      ...warnings,
      ...about(
        all.filter((smile) => !smiles.includes(smile)),
        `Maturities with ${lack} were left out`,
      ),
      ...about(
        expiries.filter(({ rateSource }) => rateSource.startsWith("zero")),
        "No rate was given, and zero was used where put-call parity does not determine it",
      ),
    ],
  };
}

/** With constant rates and yields between expiries. */
export function marketAt({ smiles, spot }: DaySmiles, maturity: number): Market {
  const { index, share } = intervalOf(smiles, maturity);
  const [early, late] = [smiles[index - 1] ?? { forward: spot, discount: 1 }, smiles[index]];
  const between = (from: number, to: number): number => to * (from / to) ** (1 - share);
  return {
    forward: between(early.forward, late.forward),
    discount: between(early.discount, late.discount),
  };
}

export function outlierWarnings({ smiles }: DaySmiles, outliers: number[][]): string[] {
  const places = smiles.flatMap(({ quotes, maturity }, j) =>
    outliers[j]?.length
      ? [
          `${listed(
            outliers[j].map((i) => quotes[i].strike),
            6,
          )} of maturity ${inYears(maturity)}`,
        ]
      : [],
  );
  return places.length
    ? [
        `These strikes were given little weight, since the other quotes contradict them: ${places.slice(0, 10).join("; ")}.`,
      ]
    : [];
}

/** A share of the volatility that no noise in the quotes explains. */
const POOR_FIT = 0.03;

/** `fitted` has the volatilities at each expiry's quotes. */
export function misfitWarnings({ smiles }: DaySmiles, fitted: Float64Array[]): string[] {
  const poor = smiles.filter(({ volatility }, j) => {
    const misses = fitted[j].map((value, i) => Math.abs(value / volatility[i] - 1));
    return median(misses.filter(Number.isFinite)) > POOR_FIT;
  });
  const where = listed(
    poor.map(({ maturity }) => inYears(maturity)),
    6,
  );
  return poor.length
    ? [
        `At the maturities ${where} the surface misses most quotes by over ${100 * POOR_FIT}% of their volatility. They are noisy, allow arbitrage, or are smoothed too much.`,
      ]
    : [];
}
