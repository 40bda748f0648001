import { clamp } from "../../../numerics/elementary";
import type { Dsfm } from "../../surfaces/dsfm";
import { supportedMaturities, supportedRange } from "../../surfaces/support";
import {
  blackScholesGreeks,
  blackScholesPrice,
  type Contract,
  type OptionSign,
} from "../black-scholes";
import type { FactorSurface } from "./factor-surface";

export const PORTFOLIOS = ["atm", "risk_reversal", "calendar", "butterfly"] as const;
export type PortfolioName = (typeof PORTFOLIOS)[number];

/** A European option, with its price and sensitivities per unit. */
export interface Leg extends Contract {
  quantity: number;
  volatility: number;
  price: number;
  vega: number;
  /** With the surface fixed in moneyness. */
  delta: number;
  /** The price's derivative by each loading. */
  sensitivities: Float64Array;
}

export type Underlying = Omit<Contract, "type" | "strike">;

/** The wings lie this many deviations from the forward, at a delta of about a quarter. */
const WING = 0.6745;

/** Each holds one unit of its first option. All but the first are vega-neutral. */
export function hedgePortfolios(
  model: Dsfm,
  surface: FactorSurface,
  loadings: Float64Array,
  market: Underlying,
): Record<PortfolioName, Leg[]> {
  const legAt = (type: OptionSign, moneyness: number, maturity = market.maturity): Leg => {
    const strike = moneyness * market.spot * Math.exp((market.rate - market.dividend) * maturity);
    const contract = { ...market, type, strike, maturity };
    const { volatility, slope } = surface.smile(loadings, maturity)(moneyness);
    const { delta, vega } = blackScholesGreeks(contract, volatility);
    // The log volatility is linear in the loadings, so a unit step gives the derivative exactly.
    const sensitivities = loadings.map((loading, l) => {
      const moved = surface.smile(loadings.with(l, loading + 1), maturity)(moneyness);
      return vega * volatility * Math.log(moved.volatility / volatility);
    });
    return {
      ...{ ...contract, quantity: 1, volatility, vega, sensitivities },
      price: blackScholesPrice(contract, volatility),
      delta: delta - (vega * slope * moneyness) / market.spot,
    };
  };
  const against = (vega: number, leg: Leg): Leg => ({ ...leg, quantity: -vega / leg.vega });
  const { maturity } = market;
  const atm = legAt(1, 1);
  const range = supportedRange(model.support, model.grid, maturity) ?? [1, 1];
  const [put, call] = ([-1, 1] as const).map((type) =>
    legAt(type, clamp(Math.exp(type * WING * atm.volatility * Math.sqrt(maturity)), ...range)),
  );
  const [shortest, longest] = supportedMaturities(model.support, model.grid);
  const [nearer, farther] = [Math.max(maturity / 2, shortest), Math.min(2 * maturity, longest)];
  const other = maturity / nearer >= farther / maturity ? nearer : farther;
  return {
    atm: [atm],
    risk_reversal: [put, against(put.vega, call)],
    calendar: [atm, against(atm.vega, legAt(1, 1, other))],
    butterfly: [put, call, against(put.vega + call.vega, atm)],
  };
}

export function totalOf(legs: Leg[], each: (leg: Leg) => number): number {
  return legs.reduce((total, leg) => total + leg.quantity * each(leg), 0);
}
