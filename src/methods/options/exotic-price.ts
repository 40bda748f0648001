import { notAvailable } from "../../cells/cell";
import { choiceOption, required } from "../../cells/option";
import type { Entry } from "../../cells/result";
import { BASKETS, SINGLES } from "../../models/options/exotic/payoffs";
import { isExact, simulate, type Deal, type Simulated } from "../../models/options/exotic/price";
import { evenlySpaced } from "../../numerics/elementary";
import { estimateOf, pathCount } from "../../numerics/quasi-random/path-sampler";
import { mean } from "../../numerics/statistics";
import { defineMethod } from "../define";
import type { Plot, Trace } from "../plot";
import { CONVENTIONS } from "./contract";
import { assetOptions, assetsOf, lawsInput, reachWarnings, scenariosOf } from "./exotic-market";
import {
  fewPayingWarning,
  isBreached,
  productOf,
  simulationOptions,
  stepsFor,
  termOptions,
} from "./exotic-options";
import { RISK_PAPER, SIMULATION_PAPER } from "./literature";

const PRODUCTS = [...SINGLES, ...BASKETS];

interface Priced extends Simulated {
  deal: Deal;
  model: string;
  labels: string[];
  paths: number;
  notes: string[];
}

function comparisonRows({ prices, labels }: Priced): Entry[][] {
  const first = mean(prices[0]);
  return prices.map((own, k) => {
    const { value, error } = estimateOf(own);
    const ratio = value / first;
    const spread = estimateOf(own.map((price, batch) => price - ratio * prices[0][batch])).error;
    const none = notAvailable("The first price is zero.");
    return [labels[k], value, error, ...(first ? [ratio, spread / Math.abs(first)] : [none, none])];
  });
}

function warningsOf({ deal, notes, paying, growth }: Priced): string[] {
  if (isBreached(deal.product, deal.spots[0]))
    return [
      ...notes,
      "The spot is at or beyond the barrier, so the option is already knocked out or in.",
    ];
  const { value, error } = estimateOf(growth);
  const strays = Math.abs(value - 1) > Math.max(5 * error, 1e-3) || error > 0.02;
  return [
    ...notes,
    ...fewPayingWarning(paying),
    ...(strays
      ? [
          `The paths average ${Number((100 * value).toFixed(1))}% of the forward: rare ones weigh so much that a call's price and its error may both be too low.`,
        ]
      : []),
  ];
}

function plotsOf({ deal, prices, labels, samples, paths }: Priced): Plot[] {
  const { maturity, steps, product } = deal;
  const times = evenlySpaced(0, maturity, steps + 1);
  // One trace, in which a gap parts each path from the next.
  const traces: Trace[] = [
    {
      name: "paths",
      style: "line",
      x: samples.flatMap(() => [...times, NaN]),
      y: samples.flatMap((path) => [...path, NaN]),
    },
  ];
  if (product.barrier > 0)
    traces.push({
      name: "barrier",
      style: "dashed",
      tone: "alert",
      x: [0, maturity],
      y: [product.barrier, product.barrier],
    });
  const [batches] = prices;
  const running = Array.from(batches.subarray(3), (_, i) => estimateOf(batches.subarray(0, i + 4)));
  const x = running.map((_, i) => ((i + 4) * paths) / batches.length);
  const band = (name: string, errors: number): Trace => ({
    ...{ name, x, style: errors ? "dashed" : "line", tone: errors ? "quiet" : "first" },
    y: running.map(({ value, error }) => value + errors * error),
  });
  const compared: Plot = {
    title: "Price under each set of parameters",
    x: { title: "parameters" },
    y: { title: "price" },
    traces: [{ name: "price", style: "bars", x: labels, y: prices.map(mean) }],
  };
  return [
    ...(prices.length > 1 ? [compared] : []),
    {
      title: "Some of the paths",
      x: { title: "years" },
      y: { title: "price of the underlying" },
      traces,
    },
    {
      title: "Convergence",
      x: { title: "paths" },
      y: { title: "price" },
      traces: [band("estimate", 0), band("+2 errors", 2), band("−2 errors", -2)],
    },
  ];
}

export const exoticPrice = defineMethod({
  name: "EXOTIC_PRICE",
  title: "Exotic option price",
  group: "Price options",
  keywords:
    "barrier knock asian lookback cliquet basket rainbow spread exchange monte carlo quasi sobol halton heston local volatility calibration risk",
  details: [
    'The price of a path-dependent or basket option by simulation, with its standard error. The parameters tell the model: "volatility=0.2" alone is Black-Scholes; those of HESTON_PRICE, BATES_PRICE or MERTON_PRICE, or the result of CALIBRATE, give that model; and the table local_volatility of VOL_SURFACE gives local volatility, for which rate and dividend must be those of the surface.',
    "The option starts today. A barrier and a lookback count today's price and the fixings; an Asian option averages the fixings alone. A lookback pays the best price against the strike, and a floating one the last price against the best. A cliquet pays the sum of its periods' returns within floors and caps, per unit of notional.",
    "basket, best_of and worst_of compare the sum, the largest or the smallest of weight times price with the strike. They take several spots, a correlation, and one set of parameters for all assets or a column for each. Variances and jumps are each asset's own.",
    'Calibration risk: give the table "comparison" of CALIBRATE, or any table with several columns of values. The result is one price for each, from the same random numbers, and "output=comparison" sets them side by side.',
    "The standard error covers the sampling. With stochastic or local volatility the time steps add a small bias; raise steps to see it.",
    CONVENTIONS,
  ],
  literature: [SIMULATION_PAPER, RISK_PAPER],
  options: {
    product: required(choiceOption(PRODUCTS, { help: "The kind of option." })),
    ...termOptions(PRODUCTS),
    ...assetOptions,
    ...simulationOptions,
  },
  inputs: { parameters: lawsInput },
  arguments: ["product", "spot", "maturity", "rate", "parameters", "strike", "barrier"],
  maxCells: 500_000,

  compute({ parameters }, settings, job): Priced {
    const { weights, ...assets } = assetsOf(settings);
    const product = productOf(settings, assets.spots, weights);
    const scenarios = scenariosOf(parameters, assets.spots);
    const laws = scenarios.flatMap((scenario) => scenario.laws);
    const exact = laws.every((law) => isExact(law, product.continuous));
    const steps = stepsFor(product, settings, exact, laws.length);
    const deal = { ...assets, product, steps, maturity: settings.maturity, rate: settings.rate };
    return {
      ...simulate(deal, scenarios, settings, job),
      deal,
      model: parameters.model,
      labels: scenarios.map(({ label }) => label),
      paths: pathCount(settings),
      notes: reachWarnings(parameters, settings.maturity),
    };
  },

  plain: "price",
  headline: { price: "Price", std_error: "Standard error" },
  tables: {
    comparison: {
      help: "The price under each set of parameters, and its ratio to the first.",
      columns: ["parameters", "price", "std_error", "ratio", "ratio_std_error"],
      rows: comparisonRows,
    },
  },
  values: {
    price: {
      help: "The price, or one for each set of parameters.",
      value: ({ prices }) => prices.map(mean),
    },
    std_error: {
      help: "Its standard error, from independent batches of paths.",
      value: ({ prices }) => prices.map((batches) => estimateOf(batches).error),
    },
    price_range: {
      help: "The highest less the lowest price over the sets of parameters.",
      value: ({ prices }) =>
        prices.length > 1
          ? Math.max(...prices.map(mean)) - Math.min(...prices.map(mean))
          : undefined,
    },
    model: { help: "The model that the parameters belong to.", value: ({ model }) => model },
    strike: {
      help: "The strike that was used.",
      value: ({ deal: { product } }) =>
        product.kind === "cliquet" || product.kind === "floating_lookback"
          ? undefined
          : product.strike,
    },
    paths: { help: "The number of paths.", value: ({ paths }) => paths },
    steps: { help: "The number of time steps.", value: ({ deal }) => deal.steps },
  },
  warnings: warningsOf,
  plots: plotsOf,

  report: { tables: ["comparison"] },
  example: {
    note: "A down-and-out put under a Heston model with made-up parameters, on few paths.",
    arguments: () => ({
      ...{ product: "down_and_out", spot: 100, maturity: 0.5, rate: 0.03 },
      parameters: [
        ["parameter", "value"],
        ...Object.entries({ v0: 0.04, kappa: 1.5, theta: 0.05, sigma: 0.5, rho: -0.7 }),
      ],
      ...{ strike: 105, barrier: 80 },
    }),
    options: "type=put; paths=2048",
  },
});
