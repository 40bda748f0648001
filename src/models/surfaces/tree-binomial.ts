import { NoAnswer } from "../../numerics/failure";
import type { OptionSign } from "../options/black-scholes";

interface Terms {
  type: OptionSign;
  spot: number;
  forward: number;
  strike: number;
  maturity: number;
}

/** The undiscounted price of a European option in the tree of Cox, Ross and Rubinstein. */
export function binomialPrice(
  { type, spot, forward, strike, maturity }: Terms,
  volatility: number,
  steps: number,
): number {
  const jump = volatility * Math.sqrt(maturity / steps);
  const drift = Math.log(forward / spot) / steps;
  if (Math.abs(drift) >= jump) {
    throw new NoAnswer(
      `method: at a volatility of ${Number(volatility.toPrecision(3))} the forward outruns a tree that is centred on the spot. Use more steps, or "barle_cakici".`,
    );
  }
  // From the node deepest in the money inwards; `toward` is the chance of a step that way.
  const toward = (Math.expm1(drift) - Math.expm1(-type * jump)) / (2 * Math.sinh(type * jump));
  const odds = (1 - toward) / toward;
  let logWeight = steps * Math.log(toward);
  let total = 0;
  for (let back = 0; back <= steps; back++) {
    const payoff = type * (spot * Math.exp(type * jump * (steps - 2 * back)) - strike);
    if (payoff <= 0) break;
    total += Math.exp(logWeight) * payoff;
    logWeight += Math.log((odds * (steps - back)) / (back + 1));
  }
  return total;
}
