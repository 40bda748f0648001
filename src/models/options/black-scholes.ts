import { logRatio } from "../../numerics/elementary";
import { NoAnswer } from "../../numerics/failure";
import { normalCdf, normalPdf } from "../../numerics/normal";
import { impliedDeviation, timeValue } from "./black";

/** 1 for a call and −1 for a put. */
export type OptionSign = 1 | -1;

export interface Contract {
  type: OptionSign;
  spot: number;
  strike: number;
  maturity: number;
  rate: number;
  dividend: number;
}

export interface Greeks {
  delta: number;
  gamma: number;
  vega: number;
  theta: number;
  rho: number;
  vanna: number;
  volga: number;
}

export interface Legs {
  /** Present values of the asset and of the strike. */
  asset: number;
  cash: number;
  /** log(forward / strike). */
  moneyness: number;
  /** Their geometric mean, the unit of the time value. */
  unit: number;
  intrinsic: number;
}

export function legsOf({ type, spot, strike, maturity, rate, dividend }: Contract): Legs {
  const asset = spot * Math.exp(-dividend * maturity);
  const cash = strike * Math.exp(-rate * maturity);
  const moneyness = logRatio(spot, strike) + (rate - dividend) * maturity;
  // Near the money the legs cancel, and their difference has more digits when taken in parts.
  const interest = spot * Math.expm1(-dividend * maturity) - strike * Math.expm1(-rate * maturity);
  const parity = Math.abs(interest) < cash ? spot - strike + interest : asset - cash;
  const unit = Math.sqrt(asset) * Math.sqrt(cash);
  return { asset, cash, moneyness, unit, intrinsic: Math.max(type * parity, 0) };
}

export function blackScholesPrice(contract: Contract, volatility: number): number {
  const { moneyness, unit, intrinsic } = legsOf(contract);
  return (
    intrinsic + unit * timeValue(Math.abs(moneyness), volatility * Math.sqrt(contract.maturity))
  );
}

/** Per unit of each variable; theta is per year. */
export function blackScholesGreeks(contract: Contract, volatility: number): Greeks {
  const { type, spot, maturity, rate, dividend } = contract;
  const { asset, cash, moneyness } = legsOf(contract);
  const deviation = volatility * Math.sqrt(maturity);
  if (deviation === 0 && moneyness === 0) {
    throw new NoAnswer("With no time or no volatility left, greeks do not exist at the money.");
  }
  const d1 = moneyness / deviation + deviation / 2;
  const d2 = d1 - deviation;
  const assetLeg = type * asset * normalCdf(type * d1);
  const cashLeg = type * cash * normalCdf(type * d2);
  const bell = asset * normalPdf(d1);
  const curved = (factor: number): number => (bell === 0 ? 0 : bell * factor);
  return {
    delta: assetLeg / spot,
    gamma: curved(1 / (spot * spot * deviation)),
    vega: curved(Math.sqrt(maturity)),
    theta: dividend * assetLeg - rate * cashLeg - curved(deviation / (2 * maturity)),
    rho: maturity * cashLeg,
    vanna: curved(-d2 / (spot * volatility)),
    volga: curved((Math.sqrt(maturity) * d1 * d2) / volatility),
  };
}

export function impliedVolatility(contract: Contract, price: number): number {
  const { asset, cash, moneyness, unit, intrinsic } = legsOf(contract);
  const ceiling = contract.type === 1 ? asset : cash;
  const bound = (x: number): number => Number(x.toPrecision(7));
  // Within rounding of the bound, any small volatility would give the same price.
  if (price <= intrinsic * (1 + 4 * Number.EPSILON)) {
    throw new NoAnswer(
      `price: ${price} is not above the lower bound ${bound(intrinsic)}, so no volatility gives it. ` +
        "Check the spot, the rate and the dividend.",
    );
  }
  if (price >= ceiling) {
    throw new NoAnswer(
      `price: ${price} is not below the upper bound ${bound(ceiling)}, so no volatility gives it.`,
    );
  }
  const logValue = Math.log(price - intrinsic) - Math.log(unit);
  const deviation = impliedDeviation(Math.abs(moneyness), logValue, (ceiling - price) / unit);
  return deviation / Math.sqrt(contract.maturity);
}
