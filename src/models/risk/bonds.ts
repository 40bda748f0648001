export interface Bond {
  name: string;
  /** Years. */
  maturity: number;
  /** Negative for a short position. */
  face: number;
  /** A year's coupons, as a share of the face. */
  coupon: number;
  /** Coupons a year. */
  frequency: number;
}

export const COMPOUNDINGS = ["continuous", "annual", "semiannual"] as const;
export type Compounding = (typeof COMPOUNDINGS)[number];

export interface Payment {
  time: number;
  amount: number;
}

/** Counted back from the maturity, as of some years ago. */
export function paymentsOf({ maturity, face, coupon, frequency }: Bond, yearsAgo = 0): Payment[] {
  const last = maturity + yearsAgo;
  const length = coupon ? Math.max(1, Math.ceil(last * frequency - 1e-9)) : 1;
  return Array.from({ length }, (_, k) => ({
    time: last - k / frequency,
    amount: face * (coupon / frequency + (k ? 0 : 1)),
  }));
}

export function discountFactor(rate: number, time: number, compounding: Compounding): number {
  if (compounding === "continuous") return Math.exp(-rate * time);
  const periods = compounding === "annual" ? 1 : 2;
  return Math.exp(-periods * time * Math.log1p(rate / periods));
}

/** Linear interpolation on ascending maturities, flat beyond their ends. Weights of zero are left out. */
export function curveWeights(
  maturities: number[],
  time: number,
): [point: number, weight: number][] {
  const above = maturities.findIndex((maturity) => maturity >= time - 1e-9);
  if (above < 0) return [[maturities.length - 1, 1]];
  if (above === 0 || maturities[above] < time + 1e-9) return [[above, 1]];
  const share = (time - maturities[above - 1]) / (maturities[above] - maturities[above - 1]);
  return [
    [above - 1, 1 - share],
    [above, share],
  ];
}
