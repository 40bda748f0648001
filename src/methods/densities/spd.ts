import { listed, type Range } from "../../cells/cell";
import { describeChain, readChain } from "../../cells/chain";
import { arbitrageStrikes } from "../../models/options/arbitrage";
import { blackScholesPrice } from "../../models/options/black-scholes";
import { halfSpread, intrinsicValue, mid, tickSize } from "../../models/options/chain";
import { countBelow, mean } from "../../numerics/statistics";
import { defineMethod } from "../define";
import { rounded } from "../example-data";
import { marketOptions, priceChain } from "./chain-market";
import { estimateDensity, estimatorOptions } from "./estimator";
import { densityPlot, smilePlot } from "./spd-plots";

const strikeList = (strikes: number[]): string =>
  listed(
    strikes.map((strike) => Number(strike.toPrecision(10))),
    30,
  );

function exampleChain(): Range {
  const rows = Array.from({ length: 25 }, (_, i) => {
    const strike = 70 + 2.5 * i;
    const k = Math.log(strike / 100.5);
    const volatility = Math.sqrt(0.015 + 0.16 * (Math.hypot(k - 0.02, 0.14) - 0.65 * (k - 0.02)));
    const quotes = ([1, -1] as const).flatMap((type) => {
      const price = blackScholesPrice(
        { type, spot: 100, strike, maturity: 0.25, rate: 0.03, dividend: 0.01 },
        volatility,
      );
      const margin = 0.015 + 0.006 * price;
      return [rounded(Math.max(price - margin, 0), 2), rounded(price + margin, 2)];
    });
    return [strike, ...quotes];
  });
  return [["strike", "call_bid", "call_ask", "put_bid", "put_ask"], ...rows];
}

export const spd = defineMethod({
  name: "SPD",
  title: "State price density",
  group: "Risk-neutral densities",
  keywords:
    "risk neutral implied distribution probability option chain breeden litzenberger rnd skewness kurtosis",
  details: [
    "The risk-neutral density of the underlying at expiry, from one day's option quotes. It is smooth and positive, has mass one, and has the forward as its mean.",
    "The chain has a strike column, and then call and put, or type and price, or bids and asks, or implied volatilities. Without headers it is strike, call and perhaps put. Of several expiries, the one that matches the maturity is used.",
    "The logarithm of the density is a cubic spline, fitted to the quotes by least squares with a penalty that draws it towards a lognormal. The Bayesian information criterion sets the penalty, and a second hump must fit clearly better to be kept.",
    "Narrow spreads weigh more than wide ones. A zero bid only caps the price, repeated trades count by their median, and a quote that the others contradict loses its weight. Beyond the quoted strikes the tails are an extrapolation, on which the kurtosis depends most.",
  ],
  literature: [
    "Huynh, Kervella and Zheng (2002), Estimating State-Price Densities with Nonparametric Regression, in Applied Quantitative Finance, for the link between prices and the density.",
  ],
  options: {
    ...estimatorOptions,
    ...marketOptions,
  },
  inputs: { chain: { read: readChain, describe: describeChain } },
  arguments: ["chain", "spot", "maturity", "rate"],
  maxCells: 2_200_000,

  compute({ chain: given }, settings, job) {
    const chain = priceChain(given, settings);
    const density = estimateDensity(chain, settings, job);
    const slack = Math.max(tickSize(chain.quotes), 1e-9 * chain.forward);
    return {
      chain,
      density,
      spot: settings.spot,
      maturity: settings.maturity,
      table: density.table,
      moments: density.moments,
      prices: density.prices,
      arbitrage: arbitrageStrikes(chain.quotes, chain, 1.001 * slack),
    };
  },

  plain: "density",
  headline: {
    forward: "Forward",
    sd: "Standard deviation",
    skewness: "Skewness",
    kurtosis: "Kurtosis",
  },
  tables: {
    density: {
      help: "The density and the distribution function, on a grid that holds the whole mass.",
      columns: ["strike", "density", "cdf"],
      rows: ({ table }) =>
        Array.from(table.strikes, (strike, i) => [strike, table.density[i], table.cdf[i]]),
    },
    fit: {
      help: "Each option repriced by the density. price is the middle of bid and ask, which are equal for a single price.",
      columns: ["strike", "type", "price", "fitted", "residual", "bid", "ask"],
      rows: ({ chain, prices }) =>
        chain.quotes.map((quote, i) => [
          quote.strike,
          quote.type === 1 ? "call" : "put",
          mid(quote),
          prices[i],
          mid(quote) - prices[i],
          quote.bid,
          quote.ask,
        ]),
    },
  },
  values: {
    forward: { help: "The forward price.", value: ({ chain }) => chain.forward },
    mean: { help: "The density's mean.", value: ({ moments }) => moments.mean },
    sd: {
      help: "Its standard deviation, in units of the price.",
      value: ({ moments }) => moments.sd,
    },
    skewness: { help: "Its skewness.", value: ({ moments }) => moments.skewness },
    kurtosis: {
      help: "Its kurtosis; 3 for a normal law.",
      value: ({ moments }) => moments.kurtosis,
    },
    modes: {
      help: "The number of its humps.",
      value: ({ table: { density } }) =>
        density.filter((value, i) => value > (density[i - 1] ?? 0) && value >= density[i + 1])
          .length,
    },
    atm_volatility: {
      help: "The implied volatility at the money.",
      value: ({ density, maturity }) => density.deviation / Math.sqrt(maturity),
    },
    forward_source: {
      help: "Where the forward came from.",
      value: ({ chain }) => chain.forwardSource,
    },
    rate: { help: "The rate that discounts.", value: ({ chain }) => chain.rate },
    rate_source: { help: "Where the rate came from.", value: ({ chain }) => chain.rateSource },
    dividend: {
      help: "The dividend yield that spot, rate and forward imply.",
      value: ({ chain, maturity, spot }) => chain.rate - Math.log(chain.forward / spot) / maturity,
    },
    observations: {
      help: "The quotes of this day and expiry.",
      value: ({ chain }) => chain.observations,
    },
    skipped: { help: "The rows without a usable quote.", value: ({ chain }) => chain.skipped },
    rmse: {
      help: "The root mean square error of the repriced options.",
      value: ({ chain, prices }) =>
        Math.sqrt(mean(prices.map((price, i) => (price - mid(chain.quotes[i])) ** 2))),
    },
    inside_spread: {
      help: "The share of out-of-the-money options with a bid that are repriced inside their spread.",
      value({ chain, prices }) {
        const inside = chain.quotes.flatMap((quote, i) =>
          quote.bid > 0 && halfSpread(quote) > 0 && intrinsicValue(quote, chain) === 0
            ? [Number(prices[i] >= quote.bid && prices[i] <= quote.ask)]
            : [],
        );
        return inside.length ? mean(inside) : undefined;
      },
    },
    quoted_mass: {
      help: "The mass between the lowest and the highest strike. The rest is extrapolated.",
      value({ chain: { quotes }, table }) {
        const below = (strike: number): number =>
          table.cdf[countBelow(table.strikes, strike, true) - 1] ?? 0;
        return below(quotes[quotes.length - 1].strike) - below(quotes[0].strike);
      },
    },
    effective_parameters: {
      help: "How flexible the fit is; 1 for a lognormal.",
      value: ({ density }) => density.freedom,
    },
    arbitrage_strikes: {
      help: 'The strikes whose quotes allow a static arbitrage, or "none".',
      value: ({ arbitrage }) => strikeList(arbitrage) || "none",
    },
  },
  warnings: ({ chain, density, arbitrage }) => [
    ...chain.warnings,
    ...(arbitrage.length
      ? [
          `The quotes allow arbitrage at strikes ${strikeList(arbitrage)}; the density is free of it.`,
        ]
      : []),
    ...(density.outliers?.length
      ? [
          `The other quotes contradict those at ${strikeList(density.outliers)}, which were given little weight.`,
        ]
      : []),
  ],
  plots: ({ chain, table, density, prices, maturity }) => [
    densityPlot(table, chain.forward, density.deviation),
    smilePlot(chain, prices, maturity),
  ],

  report: { tables: ["fit"] },
  example: {
    note: "Simulated bids and asks of three-month options with a volatility skew.",
    arguments: () => ({ chain: exampleChain(), spot: 100, maturity: 0.25, rate: 0.03 }),
  },
});
