import { wrongInput, type Range } from "../../cells/cell";
import { describeChain, readChain } from "../../cells/chain";
import { blackScholesPrice } from "../../models/options/black-scholes";
import { mid } from "../../models/options/chain";
import { unwatched } from "../../numerics/job";
import { defineMethod } from "../define";
import { densityOutput } from "./density-output";
import { rounded } from "../example-data";
import { marketOptions } from "./chain-market";
import { estimatorOptions, interpolationOptions } from "./estimator";
import { fitSpd, greekRows, repriced, spdWarnings } from "./spd-fit";
import { BAND_COLUMNS, bandsOf, inferenceOptions, shapeTests } from "./spd-inference";
import { bandsPlot, densityPlot, smilePlot } from "./spd-plots";
import { spdValues } from "./spd-summary";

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
  group: "Read densities from options",
  keywords:
    "risk neutral implied distribution probability option chain breeden litzenberger rnd skewness kurtosis confidence bands delta gamma ebbs",
  details: [
    "The risk-neutral density of the underlying at expiry, from one day's option quotes. With the default method it is smooth and positive, has mass one, and has the forward as its mean.",
    "The chain has a strike column, and then call and put, or type and price, or bids and asks, or implied volatilities. Without headers it is strike, call and perhaps put. Of several expiries, the one that matches the maturity is used, or else the two around it. Trades may come with their time and the price of the underlying.",
    "With spline, the logarithm of the density is a cubic spline, fitted to the quotes by least squares with a penalty that draws it towards a lognormal. Narrow spreads weigh more than wide ones. A zero bid only caps the price, repeated trades count by their median, and a quote that the others contradict loses its weight.",
    "rookley smooths the smile by local parabolas, and its density can be negative; smile does so free of arbitrage. constrained fits one probability to each strike without smoothing, and suits many trades at few strikes. sobolev fits a smooth, falling and convex call price. tree is the last level of an implied binomial tree, and lognormal is Black and Scholes's.",
    "Beyond the quoted strikes the tails are an extrapolation, on which the kurtosis depends most.",
  ],
  literature: [
    "Huynh, Kervella and Zheng (2002), Estimating State-Price Densities with Nonparametric Regression, in Applied Quantitative Finance, for rookley.",
    "Benko, Fengler, Härdle and Kopa (2007), On Extracting Information Implied in Options, Computational Statistics 22, for smile.",
    "Härdle and Hlávka (2005), Dynamics of State Price Densities, SFB 649 Discussion Paper 2005-021, for constrained.",
    "Yatchew and Härdle (2006), Nonparametric State Price Density Estimation Using Constrained Least Squares and the Bootstrap, Journal of Econometrics 133, for sobolev.",
    "Härdle and Zheng (2002), How Precise Are Price Distributions Predicted by Implied Binomial Trees?, in Applied Quantitative Finance, for tree.",
  ],
  options: { ...estimatorOptions, ...interpolationOptions, ...inferenceOptions, ...marketOptions },
  inputs: { chain: { read: readChain, describe: describeChain } },
  arguments: ["chain", "spot", "maturity", "rate"],
  maxCells: 2_200_000,

  compute: ({ chain }, settings, job) => fitSpd(chain, settings, job),

  plain: "density",
  headline: {
    forward: "Forward",
    sd: "Standard deviation",
    skewness: "Skewness",
    kurtosis: "Kurtosis",
  },
  tables: {
    density: densityOutput,
    fit: {
      help: "Each option repriced by the density of its expiry. price is the middle of bid and ask, which are equal for a single price.",
      columns: ["strike", "type", "price", "fitted", "residual", "bid", "ask", "maturity"],
      rows: (fit) =>
        repriced(fit).map(({ quote, price, expiry }) => [
          quote.strike,
          quote.type === 1 ? "call" : "put",
          mid(quote),
          price,
          mid(quote) - price,
          quote.bid,
          quote.ask,
          expiry.maturity,
        ]),
    },
    bands: {
      help: "Confidence bands over the quoted strikes: lower and upper hold the true density at each strike, and the uniform ones at all strikes at once.",
      columns: BAND_COLUMNS,
      rows(fit, job, settings) {
        const bands = bandsOf(fit, settings, job);
        return Array.from(bands.strike, (_, i) => BAND_COLUMNS.map((name) => bands[name][i]));
      },
    },
    greeks: {
      help: "Delta and gamma of the call at each strike, with a smile that moves with the spot. So they differ from Black and Scholes's.",
      columns: ["strike", "delta", "gamma"],
      rows: greekRows,
    },
    smile: {
      help: "The fitted implied volatility of rookley or smile, and the bandwidth at each strike.",
      columns: ["strike", "volatility", "bandwidth", "maturity"],
      rows: ({ parts }) =>
        parts.flatMap(({ expiry, estimate: { smile } }) => {
          if (!smile)
            throw wrongInput("output", 'a smile needs "method=rookley" or "method=smile".');
          return Array.from(smile.strikes, (strike, i) => [
            strike,
            smile.volatility[i],
            smile.bandwidth[i],
            expiry.maturity,
          ]);
        }),
    },
    shape_test: {
      help: "With sobolev, a test of whether the prices have the shape that the fit imposes. A small p_value, which is from the bootstrap, says that they do not.",
      columns: ["statistic", "p_value", "p_value_error", "asymptotic_p_value", "maturity"],
      rows: (fit, job, settings) =>
        shapeTests(fit, settings, job).map(({ statistic, pValue, asymptoticPValue }, n) => [
          statistic,
          pValue,
          Math.sqrt((pValue * (1 - pValue)) / settings.draws),
          asymptoticPValue,
          fit.parts[n].expiry.maturity,
        ]),
    },
  },
  values: spdValues,
  warnings: spdWarnings,
  plots: (fit, settings) => [
    densityPlot(fit.table, fit.forward, fit.deviation),
    ...(settings.plot_bands ? [bandsPlot(bandsOf(fit, settings, unwatched))] : []),
    ...fit.parts.map(({ expiry, estimate }) =>
      smilePlot(expiry, estimate.prices, fit.parts.length > 1),
    ),
  ],

  report: { tables: ["fit"] },
  example: {
    note: "Simulated bids and asks of three-month options with a volatility skew.",
    arguments: () => ({ chain: exampleChain(), spot: 100, maturity: 0.25, rate: 0.03 }),
  },
});
