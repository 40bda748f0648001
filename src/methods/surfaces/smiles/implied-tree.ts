import { notAvailable } from "../../../cells/cell";
import type { Entry } from "../../../cells/result";
import { mid } from "../../../models/options/chain";
import { treeDensity, treeLocalVolatilities, type TreeLevel } from "../../../models/surfaces/tree";
import { NoAnswer } from "../../../numerics/failure";
import { countBelow, dot, mean, sum } from "../../../numerics/statistics";
import { defineMethod } from "../../define";
import type { Plot } from "../../plot";
import { MOST_PLOTTED } from "../quote-input";
import { chainInput, MOST_CHAIN_CELLS } from "./day-options";
import { exampleChain } from "./example-chain";
import { inDays, threeOf } from "./surface-plots";
import { fitTree, treeOptions, type TreeFit } from "./tree-fit";

const LAST = notAvailable("No step leaves the last level.");

/** A sound tree of n steps misses prices by up to about 0.5 / n of that at the money. */
const usualError = (steps: number): number => 0.01 + 0.5 / steps;

const lastLevel = ({ levels }: TreeFit): TreeLevel => levels[levels.length - 1];

const overriddenMass = ({ levels }: TreeFit): number =>
  Math.max(...levels.map(({ probabilities, overridden }) => dot(probabilities, overridden)));

function nodeRows({ levels }: TreeFit): Entry[][] {
  return levels.flatMap((level, step) => {
    const { time, prices, probabilities, discount, up, overridden } = level;
    const local = step + 1 < levels.length ? treeLocalVolatilities(level, levels[step + 1]) : [];
    return Array.from(prices, (price, i) => [
      ...[step, time, i, price, probabilities[i], discount * probabilities[i]],
      ...[up[i] ?? LAST, local[i] ?? LAST, overridden[i] === 1],
    ]);
  });
}

function treePlots(fit: TreeFit): Plot[] {
  const { levels } = fit;
  const { strikes, density, cdf } = treeDensity(lastLevel(fit));
  const [low, high] = [0.0005, 0.9995].map(
    (p, side) => strikes[Math.max(countBelow(cdf, p) - 1 + side, 0)],
  );
  const stride = Math.ceil(levels.length ** 2 / (2 * MOST_PLOTTED));
  const nodes = (flag: number): { x: number[]; y: number[] } => {
    const found = levels
      .filter((_, step) => step % stride === 0)
      .flatMap(({ time, prices, overridden }) =>
        [...prices].filter((_, i) => overridden[i] === flag).map((price) => [time, price]),
      );
    return { x: found.map(([time]) => time), y: found.map(([, price]) => price) };
  };
  const later = levels.slice(Math.floor(levels.length / 4), -1);
  const tree: Plot = {
    title: "Nodes",
    x: { title: "years" },
    y: { title: "price of the underlying" },
    traces: [{ name: "from the smile", style: "points", tone: "first", ...nodes(0) }],
  };
  if (nodes(1).x.length)
    tree.traces.push({ name: "overridden", style: "points", tone: "alert", ...nodes(1) });
  return [
    tree,
    {
      title: "Density at the last step",
      x: { title: "price of the underlying", range: [low, high] },
      y: { title: "density" },
      traces: [{ name: "tree", style: "area", x: strikes, y: density }],
    },
    {
      title: "Local volatility",
      x: { title: "price of the underlying", range: [low, high] },
      y: { title: "volatility" },
      traces: threeOf(later).map(({ item, tone }) => ({
        ...{ name: inDays(item.time), style: "line", tone, x: item.prices },
        y: treeLocalVolatilities(item, levels[levels.indexOf(item) + 1]),
      })),
    },
  ];
}

export const impliedTreeMethod = defineMethod({
  name: "IMPLIED_TREE",
  title: "Implied binomial tree",
  group: "Model volatility surfaces",
  keywords: "derman kani barle cakici ibt lattice arrow debreu local volatility smile",
  details: [
    "A binomial tree that prices options as the smile does. The chain is read as in SPD, and smoothed as by VOL_SURFACE. All its expiries count; before the first, each strike has that expiry's volatility. If the maturity matches an expiry, the tree ends there.",
    "barle_cakici centres each level on the forward, and fits Black-Scholes prices. derman_kani centres it on the spot, and fits the prices of Cox-Ross-Rubinstein trees.",
    "Where the smile asks for a node that would allow arbitrage, another takes its place, and the tree misses that option's price. The summary tells how far that takes the tree from the smile. Steep smiles and many steps make for more of them.",
  ],
  literature: [
    "Härdle and Zheng (2002), How Precise Are Price Distributions Predicted by Implied Binomial Trees?, in Applied Quantitative Finance.",
    "Derman and Kani (1994), Riding on a Smile, Risk 7.",
    "Barle and Cakici (1998), How to Grow a Smiling Tree, Journal of Financial Engineering 7.",
  ],
  options: treeOptions,
  inputs: { chain: chainInput },
  arguments: ["chain", "spot", "maturity", "rate"],
  maxCells: MOST_CHAIN_CELLS,
  compute: ({ chain }, settings, job) => fitTree(chain, settings, job),

  plain: "nodes",
  headline: { forward: "Forward", overridden: "Nodes overridden", rmse: "Pricing error" },
  tables: {
    nodes: {
      help: "A row for each node, by step and then by rising price. node counts the moves up, and the local volatility is annual.",
      columns: [
        "step",
        "time",
        "node",
        "price",
        "probability",
        "arrow_debreu",
        "up_probability",
        "local_volatility",
        "overridden",
      ],
      rows: nodeRows,
    },
    prices: {
      help: "The prices as a lattice, with a column for each step. A move up stays in its row.",
      header: ({ levels }) => levels.map((_, step) => `step_${step}`),
      rows: ({ levels }) =>
        levels.map((_, down) => levels.map(({ prices }, step) => prices[step - down] ?? null)),
    },
    density: {
      help: "The risk-neutral density at the last step, with each node's probability spread to its neighbours.",
      columns: ["strike", "density", "cdf"],
      rows(fit) {
        const { strikes, density, cdf } = treeDensity(lastLevel(fit));
        return Array.from(strikes, (strike, i) => [strike, density[i], cdf[i]]);
      },
    },
    fit: {
      help: "The options that expire at the last step, repriced by the tree.",
      columns: ["strike", "type", "price", "fitted", "residual"],
      rows({ repriced }) {
        if (!repriced)
          throw new NoAnswer("output: no options of the chain expire at the tree's maturity.");
        const { smile, prices } = repriced;
        return smile.quotes.map((quote, i) => [
          quote.strike,
          quote.type === 1 ? "call" : "put",
          mid(quote),
          prices[i],
          mid(quote) - prices[i],
        ]);
      },
    },
  },
  values: {
    maturity: { help: "The time of the last step.", value: (fit) => lastLevel(fit).time },
    forward: {
      help: "The mean price there.",
      value: (fit) => dot(lastLevel(fit).prices, lastLevel(fit).probabilities),
    },
    overridden: {
      help: "The number of nodes that were overridden.",
      value: ({ levels }) => sum(levels.map(({ overridden }) => sum(overridden))),
    },
    overridden_mass: {
      help: "The most probability that they carry at one step.",
      value: overriddenMass,
    },
    smile_error: {
      help: "The worst miss of the smile's prices at the last step, as a share of the price at the money.",
      value: ({ smileError }) => smileError,
    },
    rmse: {
      help: "The root mean square error of the repriced options.",
      value: ({ repriced }) =>
        repriced &&
        Math.sqrt(
          mean(repriced.prices.map((price, i) => (price - mid(repriced.smile.quotes[i])) ** 2)),
        ),
    },
  },
  warnings: (fit) => [
    ...fit.warnings,
    ...(fit.smileError > usualError(fit.levels.length - 1)
      ? [
          `Overridden nodes take the tree off the smile, by up to ${(100 * fit.smileError).toFixed(1)}% of the price at the money. Try fewer steps, or more smoothing.`,
        ]
      : []),
  ],
  plots: treePlots,

  report: { tables: ["fit", "density"] },
  example: {
    note: "Simulated prices of calls and puts with three expiries and a volatility skew.",
    arguments: () => ({ chain: exampleChain(), spot: 100, maturity: 0.5, rate: 0.03 }),
    options: "steps=12",
  },
});
