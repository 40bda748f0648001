import { listed, notAvailable, wrongInput, type Range } from "../../../cells/cell";
import type { Chain } from "../../../cells/chain";
import { inYears } from "../../../cells/chain-expiry";
import { numberOption, type Settings } from "../../../cells/option";
import { mid, tickSize, type Quote } from "../../../models/options/chain";
import {
  needsHedge,
  needsMarket,
  staticArbitrage,
  type Arbitrage,
  type CheckedExpiry,
} from "../../../models/surfaces/smiles/static-arbitrage";
import { defineMethod } from "../../define";
import { rounded } from "../../example-data";
import type { Plot, Trace } from "../../plot";
import { chainInput, dayOptions, MOST_CHAIN_CELLS } from "./day-options";
import { dayParity } from "./day-parity";
import { exampleChain } from "./example-chain";
import { ascending } from "./list-option";
import { inDays } from "./surface-plots";

const NO_MATURITY = notAvailable("The chain does not say when its options expire.");
const MOST_EXPIRIES = 100;

const options = {
  tolerance: numberOption({
    help: "The gain per option, such as the cost of trading, up to which a trade is passed over.",
    otherwise:
      "the last decimal place of the prices, and twice that where the forward or the rate is involved",
    min: 0,
  }),
  ...dayOptions,
};

interface Checked {
  expiries: CheckedExpiry[];
  found: Arbitrage[];
  tolerance: number;
  warnings: string[];
}

function check(chain: Chain, settings: Settings<typeof options>): Checked {
  const day = dayParity(chain, settings);
  const { spot, warnings } = day;
  if (day.expiries.length > MOST_EXPIRIES)
    throw wrongInput(
      "chain",
      `found ${day.expiries.length} expiries, but the limit is ${MOST_EXPIRIES}.`,
    );
  if (day.expiries.every(({ quotes }) => quotes[0].strike === quotes[quotes.length - 1].strike))
    throw wrongInput(
      "chain",
      "each expiry has a single strike, which leaves nothing to compare. Select more rows.",
    );
  if (settings.forward !== undefined && day.expiries.length > 1)
    throw wrongInput(
      "forward",
      "each expiry has its own, and the chain has several. Leave it out.",
    );
  let carried = false;
  const expiries = day.expiries.map(({ maturity, quotes, discount, forward }): CheckedExpiry => {
    if (discount === undefined) return { maturity, quotes, discount: 1 };
    const known = settings.forward ?? forward;
    if (known !== undefined || spot === undefined)
      return { maturity, quotes, discount, forward: known };
    carried = true;
    return {
      maturity,
      quotes,
      discount,
      forward: (spot * Math.exp(-(settings.dividend ?? 0) * (maturity || 0))) / discount,
    };
  });
  if (carried && settings.dividend === undefined)
    warnings.push(
      'No dividend was assumed for the forward. If there is one, add "dividend=" or "forward=".',
    );
  if (!carried && settings.dividend !== undefined)
    warnings.push("The dividend was not used, since no forward came from the spot.");
  const blind = expiries
    .filter(({ forward }) => forward === undefined)
    .map(({ maturity }) => maturity);
  if (blind.length) {
    const where = expiries.length > 1 ? ` at the maturities ${listed(blind.map(inYears), 6)}` : "";
    warnings.push(
      `Bounds, parity and calendar spreads were not checked${where}, as they need the forward and the discount factor. Give the spot, and the rate or "rate_column=".`,
    );
  }
  const quotes = expiries.flatMap((expiry) => expiry.quotes);
  const tolerance =
    settings.tolerance ??
    tickSize(chain.form === "implied volatilities" ? quotes : (chain.quotes as Quote[]));
  const rounding = 1e-10 * quotes.reduce((most, { strike }) => Math.max(most, strike), 0);
  // A forward that was fitted to rounded prices is itself off by a part of their last place.
  const doubt = settings.tolerance === undefined ? tolerance : 0;
  const pays = (trade: Arbitrage): boolean =>
    trade.gain > tolerance + rounding + (needsMarket(trade) ? doubt : 0);
  return { expiries, found: staticArbitrage(expiries, pays), tolerance, warnings };
}

const typeName = ({ type }: Quote): string => (type === 1 ? "call" : "put");

function inWords(trade: Arbitrage): string {
  const { kind, legs } = trade;
  const options = legs.map(({ amount, quote, maturity }, i) => {
    const term = kind === "calendar" && i > 0 ? ` of ${inDays(maturity)}` : "";
    return `${amount < 0 ? "sell" : "buy"} ${Number(Math.abs(amount).toPrecision(4))} ${typeName(quote)} ${quote.strike}${term}`;
  });
  return [...options, ...(needsHedge(trade) ? ["hedge with the forward"] : [])].join(", ");
}

/** The expiry with the largest gain, or the first. */
function checkPlot({ expiries, found }: Checked): Plot {
  const [worst] = [...found].sort((a, b) => b.gain - a.gain);
  const { quotes, maturity } =
    expiries.find((expiry) => expiry.quotes.includes(worst?.legs[0].quote)) ?? expiries[0];
  const flagged = new Set(found.map(({ legs }) => legs[0].quote));
  const trace = (
    name: string,
    style: Trace["style"],
    own: Quote[],
    tone?: Trace["tone"],
  ): Trace[] =>
    own.length ? [{ name, style, tone, x: own.map(({ strike }) => strike), y: own.map(mid) }] : [];
  return {
    title: Number.isNaN(maturity) ? "Prices" : `Prices at ${inDays(maturity)}`,
    x: { title: "strike" },
    y: { title: "price" },
    traces: [
      ...trace(
        "calls",
        "line",
        quotes.filter(({ type }) => type === 1),
        "first",
      ),
      ...trace(
        "puts",
        "line",
        quotes.filter(({ type }) => type === -1),
        "third",
      ),
      ...trace(
        "arbitrage",
        "points",
        quotes.filter((quote) => flagged.has(quote)),
        "alert",
      ),
    ],
  };
}

function flawedChain(): Range {
  const chain = exampleChain();
  chain[8][2] = rounded(Number(chain[8][2]) + 0.4, 2);
  return chain;
}

export const chainCheck = defineMethod({
  name: "CHAIN_CHECK",
  title: "Arbitrage in a chain",
  group: "Model volatility surfaces",
  keywords:
    "static butterfly calendar vertical spread put call parity bounds convexity bad stale quotes clean",
  details: [
    "Lists the trades that gain for sure at the quoted prices, by maturity and strike. Options are sold at their bid and bought at their ask, and the gain is net of any cash that covers a later payment. A chain without any gives the header alone. It is read as in SPD.",
    "The kinds are lower_bound and upper_bound for a price alone, vertical for a spread of the wrong sign or size, butterfly for prices that are not convex in the strike, parity for a call against its put, and calendar for an option that costs more than a later one of its moneyness. The other legs may lie at any strike.",
    "Each row names the option that is sold, or for a lower bound bought. The wrong quote may be another leg, and then appears in many trades. Options are taken as European, and dividends as a known share of the price.",
  ],
  literature: [
    "Davis and Hobson (2007), The Range of Traded Option Prices, Mathematical Finance 17.",
    "Fengler (2009), Arbitrage-Free Smoothing of the Implied Volatility Surface, Quantitative Finance 9.",
  ],
  options,
  inputs: { chain: chainInput },
  arguments: ["chain", "spot", "maturity", "rate"],
  maxCells: MOST_CHAIN_CELLS,
  compute: ({ chain }, settings) => check(chain, settings),

  plain: "arbitrage",
  headline: { count: "Trades found", largest_gain: "Largest gain", observations: "Options" },
  tables: {
    arbitrage: {
      help: "For each option, the best trade of each kind, and what it brings in today.",
      columns: ["maturity", "strike", "type", "kind", "gain", "trade"],
      rows: ({ found }) =>
        found.map((trade) => {
          const [{ quote, maturity }] = trade.legs;
          return [
            Number.isNaN(maturity) ? NO_MATURITY : maturity,
            quote.strike,
            typeName(quote),
            trade.kind,
            trade.gain,
            inWords(trade),
          ];
        }),
    },
  },
  values: {
    count: { help: "The number of trades found.", value: ({ found }) => found.length },
    largest_gain: {
      help: "The largest gain.",
      value: ({ found }) => found.reduce((most, { gain }) => Math.max(most, gain), 0),
    },
    arbitrage_strikes: {
      help: 'The strikes of all their legs, or "none".',
      value: ({ found }) =>
        listed(ascending(found.flatMap(({ legs }) => legs.map(({ quote }) => quote.strike))), 30) ||
        "none",
    },
    observations: {
      help: "The options that were checked.",
      value: ({ expiries }) => expiries.flatMap(({ quotes }) => quotes).length,
    },
    tolerance: { help: "The tolerance that was used.", value: ({ tolerance }) => tolerance },
  },
  warnings: ({ warnings }) => warnings,
  plots: (checked) => [checkPlot(checked)],

  example: {
    note: "Simulated prices of calls and puts, of which one call is too dear.",
    arguments: () => ({ chain: flawedChain(), spot: 100, rate: 0.03 }),
  },
});
