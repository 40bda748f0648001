/** What is integrated over θ: g·exp(−g), exp(−g), or 1 − exp(−g). */
export type Integrand = "peak" | "falling" | "rising";

const STEPS = 256;
const REACH = 700;
const WHOLE = Float64Array.from({ length: REACH + 1 }, (_, k) => Math.exp(-k));
const FRACTION = Float64Array.from({ length: STEPS }, (_, k) => Math.exp(-k / STEPS));

/** e⁻ˣ within a relative 7e-16, for an inner loop. It is inlined, where Math.exp is a slow call. */
export function decay(x: number): number {
  if (!(x >= 0 && x <= REACH)) return Math.exp(-x);
  const k = (x * STEPS + 0.5) | 0;
  const r = k * (1 / STEPS) - x;
  const square = r * r;
  const rise = r + square * (0.5 + r * (1 / 6) + square * (1 / 24 + r * (1 / 120)));
  const near = WHOLE[k >> 8] * FRACTION[k & (STEPS - 1)];
  return near + near * rise;
}

/** The integrand times exp(floor). */
export function height(integrand: Integrand, g: number, floor: number): number {
  if (integrand === "rising") return -Math.expm1(-g);
  if (g - floor > 700) return 0;
  return (integrand === "peak" ? g : 1) * decay(g - floor);
}

/** Sums by two rules at once. Each node is g over `gFrom`, and then its two weights. */
export function applyRules(
  integrand: Integrand,
  nodes: number[],
  gFrom: number,
  floor: number,
  sums: Float64Array,
): void {
  let fine = 0;
  let coarse = 0;
  for (let k = 0; k < nodes.length; k += 3) {
    const value = height(integrand, gFrom * nodes[k], floor);
    fine += value * nodes[k + 1];
    coarse += value * nodes[k + 2];
  }
  sums[0] = fine;
  sums[1] = coarse;
}
