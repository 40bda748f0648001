import { counted, shown, textOf, wrongInput, type Range } from "../../cells/cell";
import { RATE } from "../../cells/market-options";
import { findName } from "../../cells/names";
import { numbersOption, required, type Settings } from "../../cells/option";
import type { LocalVolatility } from "../../models/options/exotic/paths";
import { BASKETS, isAmong, type Product } from "../../models/options/exotic/payoffs";
import { correlationRoot, type Deal, type Scenario } from "../../models/options/exotic/price";
import {
  localVolatilityFunction,
  type LocalVolatilityGrid,
} from "../../models/surfaces/smiles/local-volatility-grid";
import {
  describeLocalVolatility,
  readLocalVolatility,
} from "../surfaces/smiles/local-volatility-input";
import { describeParameters, MEASURES, readParameters, type ParameterSets } from "./parameters";

// The assets that an exotic option is written on, and the laws that they follow.

const MOST_ASSETS = 50;
const several = { default: [], most: MOST_ASSETS };
const only = { product: BASKETS };

export const assetOptions = {
  spot: required(
    numbersOption({ help: "The price of each underlying today.", above: 0, ...several }),
  ),
  dividend: numbersOption({
    help: "The dividend yield: one for all assets, or one for each.",
    ...several,
    default: [0],
    ...RATE,
  }),
  weights: numbersOption({
    help: "The units held of each asset. Negative ones make a spread or an exchange option.",
    otherwise: "1/n for a basket, else 1",
    ...{ ...several, only },
  }),
  correlation: numbersOption({
    help: "Of the assets' Brownian motions: one number for all pairs, or the matrix row by row, whole or above its diagonal.",
    otherwise: "none, but several assets need it",
    ...{ default: [], most: MOST_ASSETS ** 2, min: -1, max: 1, only },
  }),
};

type AssetSettings = Settings<typeof assetOptions> & { product: Product["kind"]; maturity: number };
export type Laws = ParameterSets | { model: "local_volatility"; grid: LocalVolatilityGrid };

export const lawsInput = {
  read(argument: string, range: Range): Laws {
    const top = range.slice(0, 40).flat();
    const isSurface = top.some((cell) =>
      findName(textOf(cell), ["maturity", "strike", "local_volatility"]),
    );
    if (!isSurface) return readParameters(argument, range);
    return { model: "local_volatility", grid: readLocalVolatility(argument, range) };
  },
  describe: (laws: Laws): string =>
    "grid" in laws ? describeLocalVolatility(laws.grid) : describeParameters(laws),
};

function perAsset<T>(name: string, given: T[], assets: number, noun = "value"): T[] {
  if (given.length === assets) return given;
  if (given.length === 1) return new Array<T>(assets).fill(given[0]);
  throw wrongInput(
    name,
    `found ${counted(given.length, noun)}, but spot has ${counted(assets, "price")}.`,
  );
}

function correlationMatrix(given: number[], assets: number): number[][] {
  const pairs = (assets * (assets - 1)) / 2;
  const whole = given.length === assets * assets;
  if (!whole && given.length !== 1 && given.length !== pairs) {
    throw wrongInput(
      "correlation",
      `${assets} assets need one number for all pairs, one for each of the ${pairs}, or the ${assets * assets} of the matrix, but found ${given.length}.`,
    );
  }
  const entry = (i: number, j: number): number => {
    if (whole) return given[i * assets + j];
    if (i >= j) return i === j ? 1 : entry(j, i);
    return given[given.length === 1 ? 0 : i * assets - (i * (i + 3)) / 2 + j - 1];
  };
  return Array.from({ length: assets }, (_, i) =>
    Array.from({ length: assets }, (_, j) => {
      if (Math.abs(entry(i, j) - (i === j ? 1 : entry(j, i))) < 1e-9) return entry(i, j);
      throw wrongInput(
        "correlation",
        `row ${i + 1}, column ${j + 1} is ${shown(entry(i, j))}, but the matrix must be symmetric with ones on its diagonal.`,
      );
    }),
  );
}

export function assetsOf(
  settings: AssetSettings,
): Pick<Deal, "spots" | "dividends" | "mixing"> & { weights: number[] } {
  const { product, spot: spots, weights } = settings;
  const assets = spots.length;
  if (isAmong(BASKETS, product) !== assets > 1) {
    const needed = assets > 1 ? "one asset" : "several assets, each with its price";
    throw wrongInput("spot", `found ${counted(assets, "price")}, but ${product} is on ${needed}.`);
  }
  const mixing =
    assets > 1 ? correlationRoot(correlationMatrix(settings.correlation, assets)) : [[1]];
  if (!mixing)
    throw wrongInput(
      "correlation",
      "no assets can have these correlations: the matrix has a negative eigenvalue.",
    );
  const units = weights.length ? weights : [product === "basket" ? 1 / assets : 1];
  return {
    ...{ spots, mixing, weights: perAsset("weights", units, assets) },
    dividends: perAsset("dividend", settings.dividend, assets),
  };
}

function localLaw(grid: LocalVolatilityGrid, spot: number): LocalVolatility {
  const lowest = Math.min(...grid.map(({ prices }) => prices[0]));
  const highest = Math.max(...grid.map(({ prices }) => prices[prices.length - 1]));
  if (spot < lowest || spot > highest) {
    throw wrongInput(
      "spot",
      `${shown(spot)} lies outside the local volatilities, whose strikes run from ${shown(lowest)} to ${shown(highest)}.`,
    );
  }
  const volatility = localVolatilityFunction(grid);
  return {
    span: [Math.log(lowest / spot), Math.log(highest / spot)],
    at: (time) => (logPrice) => volatility(spot * Math.exp(logPrice), time),
  };
}

/** Several sets of parameters are alternatives, except that those of a basket belong to its assets. */
export function scenariosOf(laws: Laws, spots: number[]): (Scenario & { label: string })[] {
  if ("grid" in laws) {
    if (spots.length === 1) return [{ label: laws.model, laws: [localLaw(laws.grid, spots[0])] }];
    throw wrongInput(
      "parameters",
      "a table of local volatilities is for one asset. Give a model's parameters.",
    );
  }
  const { sets } = laws;
  if (spots.length === 1 || sets.every(({ label }) => findName(label, MEASURES)))
    return sets.map(({ label, dynamics }) => ({ label, laws: spots.map(() => dynamics) }));
  const own = sets.map(({ dynamics }) => dynamics);
  return [{ label: laws.model, laws: perAsset("parameters", own, spots.length, "set") }];
}

/** Where the paths leave the table of local volatilities, in time. */
export function reachWarnings(laws: Laws, maturity: number): string[] {
  const last = "grid" in laws ? laws.grid[laws.grid.length - 1].time : Infinity;
  if (maturity <= 1.02 * last) return [];
  return [
    `The local volatilities end at ${Number(last.toPrecision(4))} years, and were held constant from there.`,
  ];
}
