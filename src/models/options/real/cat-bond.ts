import { bracketIncreasing, findRoot } from "../../../numerics/roots";

// A bond that the first event of a Poisson process stops: Härdle and López Cabrera, equations (2) to (7).

export interface CatBond {
  principal: number;
  maturity: number;
  /** Continuously compounded. */
  rate: number;
  /** Coupons a year. */
  frequency: number;
  /** The coupon without its spread. Left out, it is what keeps a riskless bond at par. */
  referenceRate?: number;
  /** The share of the principal that is still repaid at maturity after an event. */
  recovery: number;
}

export interface Coupon {
  time: number;
  accrual: number;
  referenceRate: number;
}

/** Counted back from the maturity, so that only the first period may be short. */
export function coupons({ maturity, frequency, rate, referenceRate }: CatBond): Coupon[] {
  const count = Math.max(1, Math.ceil(maturity * frequency - 1e-9));
  return Array.from({ length: count }, (_, k) => {
    const time = maturity - (count - 1 - k) / frequency;
    const accrual = k === 0 ? time : 1 / frequency;
    return { time, accrual, referenceRate: referenceRate ?? Math.expm1(rate * accrual) / accrual };
  });
}

export function triggerProbability(intensity: number, years: number): number {
  return -Math.expm1(-intensity * years);
}

/** The single premium for a cover that pays the lost principal at the time of the event. */
export function fairPremium(bond: CatBond, intensity: number): number {
  const { principal, recovery, rate, maturity } = bond;
  const decay = intensity + rate;
  const duration = decay === 0 ? maturity : -Math.expm1(-decay * maturity) / decay;
  return principal * (1 - recovery) * intensity * duration;
}

export function zeroCouponPrice(bond: CatBond, intensity: number): number {
  const { principal, recovery, rate, maturity } = bond;
  const repaid = recovery + (1 - recovery) * Math.exp(-intensity * maturity);
  return principal * repaid * Math.exp(-rate * maturity);
}

/** The price is linear in the spread. */
function priceLine(bond: CatBond, intensity: number): { bare: number; annuity: number } {
  let [bare, annuity] = [zeroCouponPrice(bond, intensity), 0];
  for (const { time, accrual, referenceRate } of coupons(bond)) {
    const weight = bond.principal * accrual * Math.exp(-(intensity + bond.rate) * time);
    bare += weight * referenceRate;
    annuity += weight;
  }
  return { bare, annuity };
}

export function bondPrice(bond: CatBond, spread: number, intensity: number): number {
  const { bare, annuity } = priceLine(bond, intensity);
  return bare + spread * annuity;
}

/** The spread at which the bond is worth its principal. */
export function fairSpread(bond: CatBond, intensity: number): number {
  if (intensity === 0 && bond.referenceRate === undefined) return 0;
  const { bare, annuity } = priceLine(bond, intensity);
  return (bond.principal - bare) / annuity;
}

function intensityWhere(increasing: (intensity: number) => number): number {
  return increasing(0) >= 0 ? 0 : findRoot(increasing, bracketIncreasing(increasing, 0, 0.01));
}

/** For a premium below the cover. */
export function intensityFromPremium(bond: CatBond, premium: number): number {
  return intensityWhere((intensity) => fairPremium(bond, intensity) - premium);
}

/** For a price between those of a certain event and of none. */
export function intensityFromPrice(bond: CatBond, spread: number, price: number): number {
  return intensityWhere((intensity) => price - bondPrice(bond, spread, intensity));
}
