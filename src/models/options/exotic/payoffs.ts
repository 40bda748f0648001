import { clamp } from "../../../numerics/elementary";
import type { OptionSign } from "../black-scholes";
import type { Path } from "./paths";

export const BARRIERS = ["down_and_out", "down_and_in", "up_and_out", "up_and_in"] as const;
export const LOOKBACKS = ["lookback", "floating_lookback"] as const;
export const SINGLES = [...BARRIERS, "asian", ...LOOKBACKS, "cliquet", "european"] as const;
export const BASKETS = ["basket", "best_of", "worst_of"] as const;

export interface Product {
  kind: (typeof SINGLES)[number] | (typeof BASKETS)[number];
  type: OptionSign;
  strike: number;
  barrier: number;
  /** Equally spaced dates, the last at the maturity. Their number divides that of the steps. */
  fixings: number;
  /** The barrier or the extreme is watched all the time. */
  continuous: boolean;
  geometric: boolean;
  /** A cliquet's floor and cap, on each period's return and on their sum. */
  local: [number, number];
  global: [number, number];
  /** The units held of each asset. */
  weights: number[];
}

/** `overshoots` are standard exponentials, one for each step, where `needsOvershoots`. */
export type Payoff = (paths: Path[], overshoots: Float64Array) => number;

export const isAmong = (kinds: readonly string[], kind: string): boolean => kinds.includes(kind);

export const needsOvershoots = ({ kind, continuous }: Product): boolean =>
  continuous && isAmong(LOOKBACKS, kind);

/** What the strike of a product on several assets is compared with. */
export function levelOf(
  { kind, weights }: Pick<Product, "kind" | "weights">,
  prices: number[],
): number {
  let level = weights[0] * prices[0];
  for (let i = 1; i < prices.length; i++) {
    const held = weights[i] * prices[i];
    level =
      kind === "basket" ? level + held : (kind === "best_of" ? Math.max : Math.min)(level, held);
  }
  return level;
}

/** The highest of side·log on the fixings and today. */
function highestFixing({ logs }: Path, side: number, stride: number): number {
  let highest = 0;
  for (let t = stride; t < logs.length; t += stride)
    if (side * logs[t] > highest) highest = side * logs[t];
  return highest;
}

/** The same at all times: within a step the path is a Brownian bridge, whose maximum can be drawn. */
function highestEver(
  { logs, variances, jumps }: Path,
  side: number,
  overshoots: Float64Array,
): number {
  let highest = side * logs[variances.length];
  for (let t = 0; t < variances.length; t++) {
    const rise = side * (logs[t + 1] - jumps[t] - logs[t]);
    const peak = (rise + Math.sqrt(rise * rise + 2 * variances[t] * overshoots[t])) / 2;
    highest = Math.max(highest, side * logs[t] + peak);
  }
  return highest;
}

/** The chance that those bridges keep side·log below the level. */
function survival({ logs, variances, jumps }: Path, side: number, level: number): number {
  let chance = 1;
  for (let t = 0; t < variances.length; t++) {
    const before = level - side * logs[t];
    const after = level - side * (logs[t + 1] - jumps[t]);
    if (before <= 0 || after <= 0) return 0;
    const exponent = (2 * before * after) / variances[t];
    if (exponent < 37) chance *= -Math.expm1(-exponent);
  }
  return side * logs[variances.length] < level ? chance : 0;
}

export function payoffOf(product: Product, spots: number[], steps: number): Payoff {
  const { kind, type, strike, fixings, continuous, local, global } = product;
  const [spot] = spots;
  const stride = steps / fixings;
  const exercise = (level: number): number => Math.max(type * (level - strike), 0);
  const final = ({ logs }: Path): number => spot * Math.exp(logs[steps]);
  const extreme = (path: Path, side: number, overshoots: Float64Array): number =>
    spot *
    Math.exp(
      side * (continuous ? highestEver(path, side, overshoots) : highestFixing(path, side, stride)),
    );
  switch (kind) {
    case "european":
      return ([path]) => exercise(final(path));
    case "lookback":
      return ([path], overshoots) => exercise(extreme(path, type, overshoots));
    case "floating_lookback":
      return ([path], overshoots) => type * (final(path) - extreme(path, -type, overshoots));
    case "asian":
      return ([{ logs }]) => {
        let total = 0;
        for (let t = stride; t <= steps; t += stride)
          total += product.geometric ? logs[t] : Math.exp(logs[t]);
        return exercise(spot * (product.geometric ? Math.exp(total / fixings) : total / fixings));
      };
    case "cliquet":
      return ([{ logs }]) => {
        let total = 0;
        for (let t = stride; t <= steps; t += stride)
          total += clamp(Math.expm1(logs[t] - logs[t - stride]), local[0], local[1]);
        return clamp(total, global[0], global[1]);
      };
    case "basket":
    case "best_of":
    case "worst_of":
      return (paths) =>
        exercise(
          levelOf(
            product,
            paths.map(({ logs }, i) => spots[i] * Math.exp(logs[steps])),
          ),
        );
    default: {
      const side = kind.startsWith("up") ? 1 : -1;
      const out = kind.endsWith("out");
      const level = side * Math.log(product.barrier / spot);
      return ([path]) => {
        const paid = exercise(final(path));
        if (paid === 0) return 0;
        const alive = continuous
          ? survival(path, side, level)
          : Number(highestFixing(path, side, stride) < level);
        return paid * (out ? alive : 1 - alive);
      };
    }
  }
}
