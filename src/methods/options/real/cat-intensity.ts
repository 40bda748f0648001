import { counted, isVoid, shown, wrongInput, type Range } from "../../../cells/cell";
import { numbersOf } from "../../../cells/column-values";
import { tableFrom } from "../../../cells/known-headers";
import { kindOfCell } from "../../../cells/layout";
import type { TableSettings } from "../../../cells/table";
import {
  bondPrice,
  coupons,
  fairSpread,
  intensityFromPremium,
  intensityFromPrice,
  zeroCouponPrice,
  type CatBond,
} from "../../../models/options/real/cat-bond";
import { NoAnswer } from "../../../numerics/failure";

// The trigger intensity that one quoted number implies.

export const QUOTES = ["intensity", "premium", "spread", "price"] as const;
export type Quote = (typeof QUOTES)[number];

/** One number, with or without a label beside it. */
export function readQuote(argument: string, range: Range, settings: TableSettings): number {
  const all = range.flat();
  const cells =
    all.length > 1 ? all.filter((cell) => !isVoid(cell) && kindOfCell(cell) !== "text") : all;
  const place = { start: 0, hasHeader: false, across: false };
  const table = cells.length === 1 && tableFrom(argument, [cells], place, settings);
  const value = table ? numbersOf(table, table.columns[0])[0] : NaN;
  if (value >= 0) return value;
  const found = cells.length === 1 ? shown(cells[0]) : counted(cells.length, "value");
  throw wrongInput(
    argument,
    `found ${found}, but one number of at least 0 is needed. For a list of events, set given to "history".`,
  );
}

export function spreadSlip(spread: number): string | undefined {
  return spread >= 1
    ? `would be ${shown(100 * spread)}% a year. Write ${shown(spread / 100)} for ${spread}%, or ${shown(spread / 10_000)} for ${spread} basis points.`
    : undefined;
}

/** Only then does the price fall steadily with the intensity, and so name one. */
function checkCoupons(bond: CatBond, spread: number): void {
  if (coupons(bond).every(({ referenceRate }) => referenceRate + spread >= 0)) return;
  throw wrongInput(
    "spread",
    `at ${shown(spread)} the coupons would be negative. If they have a floor, add "reference_rate=0".`,
  );
}

function fromPremium(bond: CatBond, premium: number): number {
  const cover = bond.principal * (1 - bond.recovery);
  if (premium < cover) return intensityFromPremium(bond, premium);
  throw new NoAnswer(
    `source: a premium of ${shown(premium)} is not below the cover of ${shown(cover)}. Give the cover as "principal=".`,
  );
}

function fromSpread(bond: CatBond, spread: number): number {
  const slip = spreadSlip(spread);
  if (slip) throw wrongInput("source", `${shown(spread)} ${slip}`);
  checkCoupons(bond, spread);
  const least = fairSpread(bond, 0);
  if (spread === least) return 0;
  if (spread > least) return fromPrice(bond, spread, bond.principal);
  throw new NoAnswer(
    `source: a spread of ${shown(spread)} leaves nothing for the risk, since a riskless bond needs ${shown(least)}. Check reference_rate.`,
  );
}

function fromPrice(bond: CatBond, spread: number | undefined, price: number): number {
  if (spread === undefined)
    throw wrongInput(
      "spread",
      'a price means nothing without the coupon. Add it, as in "spread=2.35%".',
    );
  checkCoupons(bond, spread);
  const [lowest, highest] = [zeroCouponPrice(bond, Infinity), bondPrice(bond, spread, 0)];
  if (price > lowest && price <= highest * (1 + 1e-14))
    return intensityFromPrice(bond, spread, price);
  throw new NoAnswer(
    `source: no intensity gives a price of ${shown(price)}, since the bond is worth ${shown(highest)} without risk and ${shown(lowest)} once triggered. Check principal and spread.`,
  );
}

export function quotedIntensity(
  bond: CatBond,
  given: Quote,
  quote: number,
  spread: number | undefined,
): number {
  if (given === "premium") return fromPremium(bond, quote);
  if (given === "spread") return fromSpread(bond, quote);
  return given === "price" ? fromPrice(bond, spread, quote) : quote;
}
