import { listed, notAvailable, wrongInput } from "../../../cells/cell";
import { inYears } from "../../../cells/chain-expiry";
import type { Entry } from "../../../cells/result";
import { NoAnswer } from "../../../numerics/failure";
import { defineMethod, type ValueOutput } from "../../define";
import type { Plot, Trace } from "../../plot";
import { chainInput, dayOptions, MOST_CHAIN_CELLS, parityOptions } from "./day-options";
import { dayParity, type DayParity, type ExpiryParity } from "./day-parity";
import { exampleChain } from "./example-chain";
import { inDays, threeOf } from "./surface-plots";

const NO_PAIR = notAvailable("No strike of this expiry has both a call and a put.");
const NO_DISCOUNT = notAvailable(
  "Parity needs three strikes with a call and a put to give this. Give the rate.",
);
const NO_MATURITY = notAvailable("This needs a maturity above zero.");
const NO_SPOT = notAvailable("This needs the spot.");
const NO_ERROR = notAvailable("The rate was not estimated.");
/** Half a percentage point. */
const VAGUE_RATE = 0.005;

type Quantity = (expiry: ExpiryParity, spot?: number) => Entry;

const yearly = (amount: number, { maturity }: ExpiryParity): Entry =>
  maturity > 0 ? amount / maturity : NO_MATURITY;

/** From the spot and from what the underlying is worth without its dividends. */
const ofDividends =
  (value: (spot: number, stripped: number, expiry: ExpiryParity) => Entry): Quantity =>
  (expiry, spot) => {
    if (expiry.forward === undefined) return NO_PAIR;
    if (expiry.discount === undefined) return NO_DISCOUNT;
    return spot === undefined ? NO_SPOT : value(spot, expiry.discount * expiry.forward, expiry);
  };

const QUANTITIES: Record<string, [help: string, Quantity]> = {
  forward: ["The forward price", ({ forward }) => forward ?? NO_PAIR],
  discount: ["The discount factor", ({ discount }) => discount ?? NO_DISCOUNT],
  rate: [
    "The interest rate",
    (expiry) =>
      expiry.discount === undefined ? NO_DISCOUNT : yearly(-Math.log(expiry.discount), expiry),
  ],
  rate_error: [
    "The standard error of the rate",
    (expiry) =>
      expiry.discountError === undefined
        ? NO_ERROR
        : yearly(expiry.discountError / (expiry.discount ?? 1), expiry),
  ],
  dividend: [
    "The dividend yield",
    ofDividends((spot, stripped, expiry) => yearly(Math.log(spot / stripped), expiry)),
  ],
  dividend_value: [
    "The present value of the dividends until expiry",
    ofDividends((spot, stripped) => spot - stripped),
  ],
  pairs: ["The strikes with both a call and a put", ({ pairs }) => pairs.strikes.length],
};

const maturityOf = ({ maturity }: ExpiryParity): Entry =>
  Number.isNaN(maturity) ? NO_MATURITY : maturity;

const strikeForwards = ({ pairs, discount = 1 }: ExpiryParity): Float64Array =>
  pairs.strikes.map((strike, i) => strike + pairs.differences[i] / discount);

function parityWarnings({ expiries, warnings }: DayParity): string[] {
  const about = (test: (expiry: ExpiryParity) => boolean, text: string): string[] => {
    const found = expiries.filter(test).map(({ maturity }) => maturity);
    const where = Number.isNaN(found[0])
      ? ""
      : ` at the maturities ${listed(found.map(inYears), 6)}`;
    return found.length ? [text.replace("@", where)] : [];
  };
  return [
    ...warnings,
    ...about(({ forward }) => forward === undefined, "No strike has both a call and a put@."),
    ...about(
      ({ forward, discount }) => forward !== undefined && discount === undefined,
      "Too few strikes give the discount factor@, so the forward takes it as one.",
    ),
    ...about(
      ({ discountError = 0, maturity }) => discountError > VAGUE_RATE * maturity,
      "The rate, and with it the dividend yield, is uncertain by over half a percentage point@. Give the rate if you know it.",
    ),
  ];
}

function parityPlots({ expiries }: DayParity): Plot[] {
  const known = expiries.filter(({ forward }) => forward !== undefined);
  const strikes: Plot = {
    title: "Each strike's forward, less the fitted one",
    x: { title: "strike" },
    y: { title: "difference" },
    traces: threeOf(known).map(({ item, tone }): Trace => ({
      name: Number.isNaN(item.maturity) ? "strikes" : inDays(item.maturity),
      style: "points",
      tone,
      x: item.pairs.strikes,
      y: strikeForwards(item).map((value) => value - (item.forward ?? NaN)),
    })),
  };
  const [x, y] = [
    known.map(({ maturity }) => maturity),
    known.map(({ forward }) => forward ?? NaN),
  ];
  const curve: Plot = {
    title: "Forward curve",
    x: { title: "maturity" },
    y: { title: "forward" },
    traces: [{ name: "forward", style: "line", x, y }],
  };
  return known.length > 1 ? [curve, strikes] : [strikes];
}

export const impliedForward = defineMethod({
  name: "IMPLIED_FORWARD",
  title: "Forward from put-call parity",
  group: "Model volatility surfaces",
  keywords: "implied dividend yield discount factor rate box spread carry futures chain",
  details: [
    "Call minus put is the discounted forward minus the discounted strike. A line through the strikes of each expiry gives its forward and its discount factor, and with the spot the dividends. The chain is read as in SPD.",
    "Narrow spreads and strikes near the money count most, and a quote that the others contradict has no say. A short expiry hardly determines the rate, so see rate_error, and give the rate if you know it.",
    "Parity holds for European options. Early exercise makes American ones seem to have a lower rate.",
  ],
  literature: [
    "Hafner and Wallmeier (2001), The Dynamics of DAX Implied Volatilities, International Quarterly Journal of Finance 1.",
  ],
  options: {
    ...parityOptions,
    spot: { ...dayOptions.spot, otherwise: "the chain's column, or no dividends are given" },
  },
  inputs: { chain: chainInput },
  arguments: ["chain", "spot", "maturity", "rate"],
  maxCells: MOST_CHAIN_CELLS,
  compute({ chain }, settings) {
    if (chain.form === "implied volatilities")
      throw wrongInput(
        "chain",
        "it holds implied volatilities, but parity needs the prices of calls and puts.",
      );
    const day = dayParity(chain, settings);
    if (day.expiries.every(({ forward }) => forward === undefined))
      throw new NoAnswer(
        "chain: no strike has both a call price and a put price, so parity cannot give the forward.",
      );
    return day;
  },

  plain: "expiries",
  headline: { forward: "Nearest forward", rate: "Rate", dividend: "Dividend yield" },
  tables: {
    expiries: {
      help: "A row for each expiry, nearest first.",
      columns: ["maturity", ...Object.keys(QUANTITIES)],
      rows: ({ expiries, spot }) =>
        expiries.map((expiry) => [
          maturityOf(expiry),
          ...Object.values(QUANTITIES).map(([, of]) => of(expiry, spot)),
        ]),
    },
    strikes: {
      help: "The forward that each strike gives alone, and how far that is from the fitted one.",
      columns: ["maturity", "strike", "call_minus_put", "forward", "residual"],
      rows: ({ expiries }) =>
        expiries.flatMap((expiry) =>
          Array.from(strikeForwards(expiry), (own, i) => [
            ...[maturityOf(expiry), expiry.pairs.strikes[i], expiry.pairs.differences[i]],
            ...[own, own - (expiry.forward ?? NaN)],
          ]),
        ),
    },
  },
  values: {
    ...Object.fromEntries(
      Object.entries(QUANTITIES).map(([name, [help, of]]): [string, ValueOutput<DayParity>] => [
        name,
        {
          help: `${help}, for each expiry.`,
          value: ({ expiries, spot }) => expiries.map((expiry) => of(expiry, spot)),
        },
      ]),
    ),
    spot: { help: "The spot that was used.", value: ({ spot }) => spot },
  },
  warnings: parityWarnings,
  plots: parityPlots,

  example: {
    note: "Simulated prices of calls and puts, with a rate of 3% and a dividend yield of 1%.",
    arguments: () => ({ chain: exampleChain(), spot: 100 }),
  },
});
