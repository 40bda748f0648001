import { clamp } from "../../../numerics/elementary";
import type { StepDeviation } from "./paths";
import { BARRIERS, isAmong } from "./payoffs";
import type { Deal } from "./price";

// Barrier and European options under local volatility by their differential equation, whose
// difference quotients have no sampling error.

export const ON_GRID = [...BARRIERS, "european"] as const;

const NODES = 501;
/** After a fixing the value jumps at the barrier, which one step would not resolve. */
const STEPS_PER_FIXING = 4;

/** The value without discounting, on a grid of log(price / spot) that reaches about ± `reach`. */
function solve(
  deal: Deal,
  spot: number,
  deviation: StepDeviation,
  reach: number,
  side: number,
): number {
  const { product, steps, maturity } = deal;
  const { type, strike, continuous } = product;
  const spacing = (2 * reach) / (NODES - 1);
  const level = side ? Math.log(product.barrier / spot) : 0;
  // The barrier lies on this node.
  const wall = Math.round((level + reach) / spacing);
  const from = level - wall * spacing;
  const beyond = (i: number): number => (side ? side * (i - wall) : -1);
  const values = Float64Array.from({ length: NODES }, (_, i) => {
    // The mean over the node's cell, so that it does not matter where the strike falls.
    const [low, high] = [-0.5, 0.5].map((edge) => from + (i + edge) * spacing);
    const kink = clamp(Math.log(strike / spot), low, high);
    const end = type === 1 ? high : low;
    const paid = (spot * (Math.exp(end) - Math.exp(kink)) - strike * (end - kink)) / spacing;
    return continuous && beyond(i) >= 0 ? 0 : paid;
  });

  const [down, up, factors, whole] = [0, 1, 2, 3].map(() => new Float64Array(NODES));
  const implicitStep = (v: Float64Array, share: number): void => {
    for (let i = 1; i < NODES - 1; i++) {
      const pivot = 1 / (1 + share * (down[i] + up[i] - down[i] * factors[i - 1]));
      factors[i] = share * up[i] * pivot;
      v[i] = (v[i] + share * down[i] * v[i - 1]) * pivot;
    }
    for (let i = NODES - 2; i > 0; i--) v[i] += factors[i] * v[i + 1];
  };
  const stride = steps / product.fixings;
  const parts = Math.ceil(STEPS_PER_FIXING / stride);
  const drift = ((deal.rate - deal.dividends[0]) * maturity) / steps;
  for (let t = steps - 1; t >= 0; t--) {
    const fixing = !continuous && (t + 1) % stride === 0;
    for (let i = 0; i < NODES; i++) {
      if (fixing && beyond(i) >= 0) values[i] *= beyond(i) === 0 ? 0.5 : 0;
      const dead = continuous && beyond(i) >= 0;
      const half = deviation(t, from + i * spacing) ** 2 / 2;
      const [spread, push] = [half / spacing ** 2, (drift - half) / (2 * spacing)];
      down[i] = dead ? 0 : spread - push;
      up[i] = dead ? 0 : spread + push;
    }
    // Two half steps extrapolated against a whole one are of second order, and damp every jump.
    for (let part = 0; part < parts; part++) {
      whole.set(values);
      implicitStep(whole, 1 / parts);
      implicitStep(values, 0.5 / parts);
      implicitStep(values, 0.5 / parts);
      for (let i = 0; i < NODES; i++) values[i] = 2 * values[i] - whole[i];
    }
  }
  const place = -from / spacing;
  const near = Math.round(place);
  const i = beyond(near) === 0 ? near - side : near;
  const u = place - i;
  const [left, middle, right] = values.subarray(i - 1, i + 2);
  return middle + (u * (right - left + u * (right - 2 * middle + left))) / 2;
}

/** For a barrier that the spot has not reached. */
export function gridPrice(
  deal: Deal,
  spot: number,
  deviation: StepDeviation,
  reach: number,
): number {
  const { kind } = deal.product;
  const value = (side: number): number =>
    Math.exp(-deal.rate * deal.maturity) * solve(deal, spot, deviation, reach, side);
  if (!isAmong(BARRIERS, kind)) return value(0);
  const out = value(kind.startsWith("up") ? 1 : -1);
  return kind.endsWith("out") ? out : value(0) - out;
}
