import { NoAnswer } from "./failure";

export interface Bracket {
  a: number;
  b: number;
  fa: number;
  fb: number;
}

export function bracketOf(f: (x: number) => number, a: number, b: number): Bracket {
  return { a, b, fa: f(a), fb: f(b) };
}

/** Walks from `start` in doubling steps until the increasing function f changes sign. */
export function bracketIncreasing(f: (x: number) => number, start: number, step: number): Bracket {
  let a = start;
  let fa = f(a);
  for (let stride = fa > 0 ? -step : step; Number.isFinite(a + stride); stride *= 2) {
    const b = a + stride;
    const fb = f(b);
    if (fa === 0 || Math.sign(fb) === -Math.sign(fa) || fb === 0) return { a, b, fa, fb };
    [a, fa] = [b, fb];
  }
  throw new NoAnswer("The answer lies beyond the range of numbers.");
}

/** A root within a bracket, by Chandrupatla's (1997) method. Infinite values of f are allowed. */
export function findRoot(f: (x: number) => number, bracket: Bracket, tolerance = 0): number {
  let { a, b, fa, fb } = bracket;
  if (fa === 0) return a;
  if (fb === 0) return b;
  let t = 0.5;
  // Bisection alone crosses the whole range of doubles in this many steps.
  for (let i = 0; i < 2200; i++) {
    const x = a + t * (b - a);
    const fx = f(x);
    if (Number.isNaN(fx)) break;
    let [c, fc] = [a, fa];
    if (Math.sign(fx) !== Math.sign(fa)) [c, fc, b, fb] = [b, fb, a, fa];
    [a, fa] = [x, fx];
    const best = Math.abs(fa) < Math.abs(fb) ? a : b;
    const slack = 2 * Number.EPSILON * Math.abs(best) + tolerance + Number.MIN_VALUE;
    const margin = slack / Math.abs(b - a);
    if (fa === 0 || margin > 0.5) return best;
    const xi = (a - b) / (c - b);
    const phi = (fa - fb) / (fc - fb);
    const inverseQuadratic =
      (fa / (fb - fa)) * (fc / (fb - fc)) +
      ((c - a) / (b - a)) * (fa / (fc - fa)) * (fb / (fc - fb));
    const smooth = phi * phi < xi && (1 - phi) ** 2 < 1 - xi;
    t = Math.min(Math.max(smooth ? inverseQuadratic : 0.5, margin), 1 - margin);
  }
  throw new NoAnswer("The search for a root did not converge.");
}

/** The root of an increasing function, or the end of the interval that comes nearest to one. */
export function rootOrEnd(
  f: (x: number) => number,
  lowest: number,
  highest: number,
  tolerance: number,
): number {
  const bracket = bracketOf(f, lowest, highest);
  if (bracket.fa >= 0) return lowest;
  return bracket.fb <= 0 ? highest : findRoot(f, bracket, tolerance);
}
