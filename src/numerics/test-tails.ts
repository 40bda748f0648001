import betainc from "@stdlib/math-base-special-betainc";
import gammaln from "@stdlib/math-base-special-gammaln";
import { normalCdf } from "./normal";

// The upper tails of test statistics, which are their p-values.

/** For whole degrees of freedom, as a finite sum of positive terms. */
export function chiSquareTail(x: number, df: number): number {
  if (x <= 0) return 1;
  let tail = df % 2 ? 2 * normalCdf(-Math.sqrt(x)) : 0;
  for (let power = df / 2 - 1; power >= 0; power--)
    tail += Math.exp(power * Math.log(x / 2) - x / 2 - gammaln(power + 1));
  return Math.min(tail, 1);
}

/** Of Fisher's F. With one degree of freedom above, it is both tails of Student's t at √x. */
export function fisherTail(x: number, above: number, below: number): number {
  return x <= 0 ? 1 : betainc(below / (below + above * x), below / 2, above / 2, true, false);
}
