import erfc from "@stdlib/math-base-special-erfc";
import erfcinv from "@stdlib/math-base-special-erfcinv";
import erfcx from "@stdlib/math-base-special-erfcx";

export const SQRT_2PI = Math.sqrt(2 * Math.PI);

export function normalPdf(z: number): number {
  return Math.exp(-0.5 * z * z) / SQRT_2PI;
}

export function normalCdf(z: number): number {
  return 0.5 * erfc(-z * Math.SQRT1_2);
}

/** Φ(z) / φ(z), which neither underflows nor loses digits in the lower tail. */
export function millsRatio(z: number): number {
  return 0.5 * SQRT_2PI * erfcx(-z * Math.SQRT1_2);
}

export function logNormalCdf(z: number): number {
  return z > 0 ? Math.log1p(-normalCdf(-z)) : Math.log(millsRatio(z) / SQRT_2PI) - 0.5 * z * z;
}

export function normalQuantile(p: number): number {
  return -Math.SQRT2 * erfcinv(2 * p);
}

/** The normal quantile of exp(logP), accurate also when that is close to one. */
export function normalQuantileOfLog(logP: number): number {
  return logP < -Math.LN2 ? normalQuantile(Math.exp(logP)) : -normalQuantile(-Math.expm1(logP));
}
