import type { Chain } from "../../../cells/chain";
import { matches, splitExpiries } from "../../../cells/chain-expiry";
import { maturitySlip, positiveArgument } from "../../../cells/market-options";
import { choiceOption, numberOption, required, type Settings } from "../../../cells/option";
import { blackScholesPrice } from "../../../models/options/black-scholes";
import { fitSplineSurface } from "../../../models/surfaces/smiles/arbitrage-free";
import { splinePoint } from "../../../models/surfaces/smiles/smile-spline";
import {
  impliedTree,
  TREE_METHODS,
  treeValue,
  type TreeLevel,
  type TreeMarket,
} from "../../../models/surfaces/tree";
import { evenlySpaced } from "../../../numerics/elementary";
import { partOf, type Job } from "../../../numerics/job";
import { dayOptions } from "./day-options";
import {
  daySmiles,
  marketAt,
  misfitWarnings,
  outlierWarnings,
  type ExpirySmile,
} from "./day-smiles";
import { smoothingOption } from "./surface-fit";
import { refuseBeyondLastExpiry } from "./surface-grid";

export const treeOptions = {
  method: choiceOption(TREE_METHODS, {
    help: "How the nodes are placed.",
    default: "barle_cakici",
  }),
  steps: numberOption({ help: "The number of steps.", default: 20, whole: true, min: 1, max: 500 }),
  smoothing: smoothingOption,
  ...dayOptions,
  spot: positiveArgument("The price of the underlying today."),
  maturity: required(
    numberOption({ help: "The years that the tree spans.", above: 0, slip: maturitySlip }),
  ),
};

export interface TreeFit {
  levels: TreeLevel[];
  smileError: number;
  /** The expiry at which the tree ends, if there is one, and the tree's prices of its options. */
  repriced?: { smile: ExpirySmile; prices: number[] };
  warnings: string[];
}

/** The tree's worst miss of the smile's prices within two deviations, over the price at the money. */
function smileError(market: TreeMarket, last: TreeLevel): number {
  const { time: maturity } = last;
  const spot = market.forward(maturity);
  const call = (strike: number): number =>
    blackScholesPrice(
      { type: 1, spot, strike, maturity, rate: 0, dividend: 0 },
      market.volatility(strike, maturity),
    );
  const deviation = market.volatility(spot, maturity) * Math.sqrt(maturity);
  const strikes = evenlySpaced(-2, 2, 41).map((z) => spot * Math.exp(z * deviation));
  return (
    Math.max(...strikes.map((strike) => Math.abs(treeValue(last, 1, strike) - call(strike)))) /
    call(spot)
  );
}

export function fitTree(chain: Chain, settings: Settings<typeof treeOptions>, job: Job): TreeFit {
  const timed = splitExpiries(chain.quotes, settings).length > 0;
  const day = daySmiles(chain, { ...settings, maturity: timed ? undefined : settings.maturity });
  refuseBeyondLastExpiry("maturity", settings.maturity, day);
  const gap = ({ maturity }: ExpirySmile): number => Math.abs(maturity - settings.maturity);
  const [nearest] = [...day.smiles].sort((a, b) => gap(a) - gap(b));
  const ending = matches(nearest.maturity, settings.maturity) ? nearest : undefined;
  const { smiles, outliers } = fitSplineSurface(
    day.smiles,
    settings.smoothing,
    partOf(job, 0, 0.3),
  );
  const market: TreeMarket = {
    forward: (time) => marketAt(day, time).forward,
    discount: (time) => marketAt(day, time).discount,
    volatility(strike, time) {
      // Before the first expiry each strike has that expiry's volatility, as in the papers.
      const maturity = Math.max(time, smiles[0].maturity);
      return splinePoint(smiles, strike / marketAt(day, maturity).forward, maturity).volatility;
    },
  };
  const maturity = ending?.maturity ?? settings.maturity;
  const levels = impliedTree(market, { ...settings, maturity }, partOf(job, 0.3, 1));
  const fitted = day.smiles.map((smile) =>
    smile.moneyness.map((x) => splinePoint(smiles, x, smile.maturity).volatility),
  );
  const last = levels[settings.steps];
  return {
    levels,
    smileError: smileError(market, last),
    repriced: ending && {
      smile: ending,
      prices: ending.quotes.map(
        ({ type, strike }) => last.discount * treeValue(last, type, strike),
      ),
    },
    warnings: [...day.warnings, ...outlierWarnings(day, outliers), ...misfitWarnings(day, fitted)],
  };
}
