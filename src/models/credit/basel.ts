import { clamp } from "../../numerics/elementary";
import { NoAnswer } from "../../numerics/failure";
import { normalCdf, normalQuantile } from "../../numerics/normal";

export interface Exposure {
  pd: number;
  lgd: number;
  maturity: number;
  /** Annual sales in millions of euros, for the adjustment for small firms. */
  sales?: number;
  formula: "final" | "2003";
  floor?: number;
}

export interface Capital {
  capital: number;
  correlation: number;
  maturityAdjustment: number;
}

const FORMULAS = {
  final: { floor: 0.0003, intercept: 0.11852, slope: 0.05478, lessExpectedLoss: true },
  2003: { floor: 0, intercept: 0.08451, slope: 0.05898, lessExpectedLoss: false },
};

/** Not far below this the maturity adjustment makes capital rise as the probability falls. */
export const LOWEST_PD = 0.00005;

/** The capital per unit of a corporate exposure under the internal ratings-based approach. */
export function baselCapital({ lgd, maturity, sales = 50, formula, ...given }: Exposure): Capital {
  const { floor, intercept, slope, lessExpectedLoss } = FORMULAS[formula];
  const pd = Math.max(given.pd, given.floor ?? floor);
  if (pd < LOWEST_PD) {
    throw new NoAnswer(
      `pd: the formula breaks down at ${pd}, as for all under ${LOWEST_PD}. Add "pd_floor=0.03%".`,
    );
  }
  const share = Math.expm1(-50 * pd) / Math.expm1(-50);
  const smallness = 1 - (clamp(sales, 5, 50) - 5) / 45;
  const correlation = 0.12 * share + 0.24 * (1 - share) - 0.04 * smallness;
  const stressed = normalCdf(
    (normalQuantile(pd) + Math.sqrt(correlation) * normalQuantile(0.999)) /
      Math.sqrt(1 - correlation),
  );
  const b = (intercept - slope * Math.log(pd)) ** 2;
  const maturityAdjustment = (1 + (clamp(maturity, 1, 5) - 2.5) * b) / (1 - 1.5 * b);
  const capital = lgd * (stressed - (lessExpectedLoss ? pd : 0)) * maturityAdjustment;
  return { capital, correlation, maturityAdjustment };
}
