import { clamp } from "../../numerics/elementary";
import { NoAnswer } from "../../numerics/failure";
import { expand, fourierIntegral, type Complex } from "../../numerics/fourier-integral";
import { timeValue } from "./black";
import {
  addJumpExponent,
  diffusionExponent,
  meanLogJump,
  meanVariance,
  type Dynamics,
} from "./dynamics";

/** The time value of one maturity's options in units of √(forward·strike), by log(forward/strike). */
export type TimeValues = (moneyness: number) => number;

/** A time value below this is not told from zero. */
export const RESOLUTION = 1e-12;

/** Beyond this many expected jumps of nearly one size, the transform has peaks too narrow to find. */
const MANY_JUMPS = 10;
const NEGLIGIBLE_LOG = -42;

/** European options of one maturity. A larger tolerance is quicker. */
export function modelTimeValues(
  model: Dynamics,
  maturity: number,
  tolerance = RESOLUTION,
): TimeValues {
  if (maturity === 0) return () => 0;
  const count = model.lambda * maturity;
  const peaked = count > MANY_JUMPS && model.jumpSd < Math.abs(meanLogJump(model)) / 2;
  if (model.sigma > 0 && count > 0 && !peaked) {
    const direct = lewis(tolerance, 100, (u, into, envelope) => {
      diffusionExponent(model, maturity, 0.5, u, into);
      addJumpExponent(model, maturity, 0.5, u, into, envelope);
    });
    if (direct) return direct;
  }
  const given = (jumps: number): TimeValues =>
    diffusionWithNoise(model, maturity, jumps * model.jumpSd ** 2, tolerance);
  return count > 0 ? overJumpCounts(model, count, given) : given(0);
}

/** Lewis's (2001) integral along Im z = −½, where every model's transform exists. */
function lewis(
  tolerance: number,
  most: number,
  exponent: (u: number, into: Complex, envelope: boolean) => void,
): TimeValues | undefined {
  const bound = { re: 0.5, im: 0.5 };
  const integrand = {
    log(u: number, into: Complex): void {
      exponent(u, into, false);
      into.re -= Math.log(Math.PI * (u * u + 0.25));
    },
    tail(u: number): number {
      exponent(u, bound, true);
      return Math.exp(bound.re) / (Math.PI * u);
    },
  };
  const panels = expand(integrand, tolerance, most);
  if (!panels) return undefined;
  return (moneyness) => {
    const ceiling = Math.exp(-Math.abs(moneyness) / 2);
    const value = clamp(ceiling - fourierIntegral(panels, moneyness), 0, ceiling);
    return value < tolerance ? 0 : value;
  };
}

/** The diffusion, times an independent lognormal factor with mean one and this variance of its log. */
function diffusionWithNoise(
  model: Dynamics,
  maturity: number,
  variance: number,
  tolerance: number,
): TimeValues {
  const expected = meanVariance(model, maturity);
  if (model.sigma === 0 || expected === 0) {
    const deviation = Math.sqrt(expected + variance);
    return (moneyness) => timeValue(Math.abs(moneyness), deviation);
  }
  const values = lewis(tolerance, 2000, (u, into) => {
    diffusionExponent(model, maturity, 0.5, u, into);
    into.re -= (variance * (u * u + 0.25)) / 2;
  });
  if (values) return values;
  throw new NoAnswer("parameters: with these the price's integral does not converge.");
}

/** Merton's series: the prices given each number of jumps, weighted by its Poisson probability. */
function overJumpCounts(
  { jumpMean }: Dynamics,
  count: number,
  given: (jumps: number) => TimeValues,
): TimeValues {
  const terms: { logWeight: number; shift: number; values: TimeValues }[] = [];
  for (let n = 0, logWeight = -count; ; logWeight += Math.log(count / ++n)) {
    // The log of the forward after n jumps. Calls weigh a term by that forward too.
    const shift = n * Math.log1p(jumpMean) - count * jumpMean;
    if (logWeight + Math.max(shift, 0) > NEGLIGIBLE_LOG)
      terms.push({ logWeight, shift, values: given(n) });
    else if (n > count * Math.max(1, 1 + jumpMean)) break;
  }
  return (moneyness) => {
    const type = moneyness < 0 ? 1 : -1;
    let total = 0;
    for (const { logWeight, shift, values } of terms) {
      const parity =
        Math.exp(logWeight + shift + moneyness / 2) - Math.exp(logWeight - moneyness / 2);
      total +=
        Math.max(type * parity, 0) + Math.exp(logWeight + shift / 2) * values(moneyness + shift);
    }
    return total;
  };
}
