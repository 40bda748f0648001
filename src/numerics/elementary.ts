export function clamp(x: number, lowest: number, highest: number): number {
  return Math.min(Math.max(x, lowest), highest);
}

/** log(eᵃ + eᵇ), without overflow. */
export function logAddExp(a: number, b: number): number {
  const larger = Math.max(a, b);
  return larger === -Infinity ? larger : larger + Math.log1p(Math.exp(-Math.abs(a - b)));
}

/** log(1 − e⁻ˣ) for x > 0, accurate at both ends. */
export function logOneMinusExp(x: number): number {
  return x < Math.LN2 ? Math.log(-Math.expm1(-x)) : Math.log1p(-Math.exp(-x));
}

/** log(a / b), which keeps its relative accuracy when a is close to b. */
export function logRatio(a: number, b: number): number {
  return a > b / 2 && a < 2 * b ? Math.log1p((a - b) / b) : Math.log(a / b);
}

/** `count` evenly spaced numbers, both ends included. */
export function evenlySpaced(from: number, to: number, count: number): Float64Array {
  return Float64Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));
}

/** The largest of 1, 2 and 5 times a power of ten that does not exceed x. */
export function roundStep(x: number): number {
  const exponent = Math.floor(Math.log10(x));
  const leading = x / 10 ** exponent;
  return Number(`${leading >= 5 ? 5 : leading >= 2 ? 2 : 1}e${exponent}`);
}
