import { wrongInput } from "../../../cells/cell";
import { describeChain, readChain } from "../../../cells/chain";
import { choiceOption, numberOption } from "../../../cells/option";
import {
  expectation,
  quantileAt,
  tableMass,
  tableMoments,
} from "../../../models/densities/density-table";
import {
  cashFlow,
  logShape,
  payoffAt,
  tradeLegs,
  type Trade,
} from "../../../models/densities/market/trades";
import { NoAnswer } from "../../../numerics/failure";
import { sorted, sum } from "../../../numerics/statistics";
import { defineMethod } from "../../define";
import { marketOptions, priceChain } from "../chain-market";
import { densityInput, densityWarnings, roughly } from "../density-input";
import { estimateDensity, estimatorOptions } from "../estimator";
import { spd } from "../spd";
import { bothDensities, UNDERLYING } from "./plots";

export const spdTrade = defineMethod({
  name: "SPD_TRADE",
  title: "Skewness and kurtosis trades",
  group: "Read densities from options",
  keywords: "strategy risk reversal butterfly payoff implied against historical",
  details: [
    "Compares the skewness or kurtosis of the log return under the chain's density with that under a historical one, and sets up the trade that gains if the history is right. It takes one of each option that is out of the money in a region, and holds them to expiry.",
    "s1, where the implied density is skewed further to the left, sells puts and buys calls beyond 5% from the forward. k1, where it has more kurtosis, sells options within 5% and beyond 10%, and buys those between. s2 and k2 are their opposites.",
    "These trades are no arbitrage: s1 and k1 earn a premium most of the time and lose heavily in a crash, which a short history does not show.",
  ],
  literature: [
    "Blaskowitz and Schmidt (2002), Trading on Deviations of Implied and Historical Densities, in Applied Quantitative Finance.",
  ],
  options: {
    trade: choiceOption(["skewness", "kurtosis", "s1", "s2", "k1", "k2"], {
      help: "The moment that decides the trade, or the trade itself.",
      default: "skewness",
    }),
    width: numberOption({
      help: "The width of each region, as a share of the forward.",
      default: 0.05,
      above: 0,
      below: 0.5,
    }),
    costs: numberOption({
      help: "Costs as a share of each price. They come on top of buying at the ask and selling at the bid.",
      default: 0.05,
      min: 0,
      below: 1,
    }),
    final_price: numberOption({
      help: "The price of the underlying at expiry, if it is known by now.",
      otherwise: "not known",
      above: 0,
    }),
    ...estimatorOptions,
    ...marketOptions,
  },
  inputs: { chain: { read: readChain, describe: describeChain }, historical: densityInput },
  arguments: ["chain", "historical", "spot", "maturity", "rate"],
  maxCells: 2_200_000,

  compute({ chain: given, historical }, settings, job) {
    const { costs, width, final_price: finalPrice } = settings;
    const chain = priceChain(given, settings);
    if (historical.cutBelow || historical.cutAbove)
      throw wrongInput(
        "historical",
        "the table is cut off, so its moments are not known. Select all of it.",
      );
    const { mean, sd } = tableMoments(historical);
    if (!(Math.abs(mean - chain.forward) < 2 * sd)) {
      throw wrongInput(
        "historical",
        `its mean is ${roughly(mean)}, far from the forward ${roughly(chain.forward)}. Both must be of one underlying, day and maturity.`,
      );
    }
    const implied = estimateDensity(chain, settings, job).table;
    const shapes = { implied: logShape(implied), historical: logShape(historical) };
    if (!Number.isFinite(shapes.implied.skewness))
      throw new NoAnswer(
        "method: this density is too far below zero to have moments. Choose another.",
      );
    const signals: Record<string, Trade> = {
      skewness: shapes.implied.skewness < shapes.historical.skewness ? "s1" : "s2",
      kurtosis: shapes.implied.kurtosis > shapes.historical.kurtosis ? "k1" : "k2",
    };
    const trade = signals[settings.trade] ?? (settings.trade as Trade);
    const legs = tradeLegs(chain.quotes, trade, chain.forward, width);
    if (legs.length === 0) {
      throw new NoAnswer(
        `chain: it has no option out of the money for the trade ${trade}. Select more strikes, or lower "width".`,
      );
    }
    const initial = sum(legs.map((leg) => cashFlow(leg, costs)));
    const kinks = [...new Set(legs.map(({ strike }) => strike))];
    const ends = [1e-3, 1 - 1e-3].map((p) => quantileAt(implied, p));
    const prices = sorted([
      Math.min(ends[0], 0.98 * kinks[0]),
      ...kinks,
      Math.max(ends[1], 1.02 * Math.max(...kinks)),
    ]);
    return {
      ...{ chain, implied, historical, shapes, trade, legs, costs, initial, prices, finalPrice },
      payoffs: prices.map((price) => payoffAt(legs, price)),
      expected:
        expectation(historical, (price) => payoffAt(legs, price), kinks) / tableMass(historical),
      shifted: Math.abs(mean - chain.forward) > 0.02 * sd,
    };
  },

  plain: "positions",
  headline: { trade: "Trade", cash_flow: "Cash flow today", expected_net: "Expected net" },
  tables: {
    positions: {
      help: "The options of the trade: 1 is bought and −1 sold. The cash flow is today's, after costs.",
      columns: ["strike", "type", "region", "position", "price", "cash_flow"],
      rows: ({ legs, costs }) =>
        legs.map((leg) => [
          leg.strike,
          leg.type === 1 ? "call" : "put",
          leg.region,
          leg.position,
          leg.price,
          cashFlow(leg, costs),
        ]),
    },
    payoff: {
      help: "The payoff at expiry, which is linear between these prices, and its sum with today's cash flow.",
      columns: ["price", "payoff", "net"],
      rows: ({ prices, payoffs, initial }) =>
        Array.from(prices, (price, i) => [price, payoffs[i], payoffs[i] + initial]),
    },
  },
  values: {
    trade: { help: "The trade that was set up.", value: ({ trade }) => trade },
    cash_flow: { help: "What it brings in today, after costs.", value: ({ initial }) => initial },
    expected_net: {
      help: "That plus the mean payoff under the historical density, without interest.",
      value: ({ initial, expected }) => initial + expected,
    },
    realised_net: {
      help: "That plus the payoff at the final price, without interest.",
      value: ({ initial, legs, finalPrice }) =>
        finalPrice === undefined ? undefined : initial + payoffAt(legs, finalPrice),
    },
    implied_skewness: {
      help: "Of the log return.",
      value: ({ shapes }) => shapes.implied.skewness,
    },
    historical_skewness: {
      help: "Of the log return.",
      value: ({ shapes }) => shapes.historical.skewness,
    },
    implied_kurtosis: {
      help: "Of the log return.",
      value: ({ shapes }) => shapes.implied.kurtosis,
    },
    historical_kurtosis: {
      help: "Of the log return.",
      value: ({ shapes }) => shapes.historical.kurtosis,
    },
    forward: { help: "The forward price.", value: ({ chain }) => chain.forward },
    rate: { help: "The rate that discounts.", value: ({ chain }) => chain.rate },
    observations: {
      help: "The quotes of this day and expiry.",
      value: ({ chain }) => chain.observations,
    },
    skipped: { help: "The rows without a usable quote.", value: ({ chain }) => chain.skipped },
  },
  warnings: ({ chain, historical, legs, shifted }) => [
    ...chain.warnings,
    ...densityWarnings(historical).map((warning) => `historical: ${warning}`),
    ...(shifted
      ? [
          "The historical density's mean is not the forward, so expected_net includes a bet on the drift.",
        ]
      : []),
    ...(new Set(legs.map(({ position }) => position)).size === 1 ||
    new Set(legs.map(({ type }) => type)).size === 1
      ? ["The chain lacks options for one side of the trade."]
      : []),
  ],
  plots: ({ trade, prices: x, payoffs, initial, chain, implied, historical, finalPrice }) => [
    {
      title: `The trade ${trade} at expiry`,
      x: UNDERLYING,
      y: { title: "amount" },
      traces: [
        {
          name: "with today's cash flow",
          style: "line",
          x,
          y: payoffs.map((payoff) => payoff + initial),
        },
        { name: "payoff", style: "dashed", x, y: payoffs },
      ],
      marks: [
        { x: chain.forward, label: "forward" },
        ...(finalPrice ? [{ x: finalPrice, label: "final price" }] : []),
      ],
    },
    bothDensities(implied, historical),
  ],

  report: { tables: ["payoff"] },
  example: {
    note: "Simulated three-month options, against the density of a simulated index.",
    arguments: () => ({ ...spd.example.arguments(), historical: { from: "SPD_HISTORICAL" } }),
  },
});
