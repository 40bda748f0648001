import { archimedeanTails, kendallTau, logDensity, signOf } from "./archimedean";
import { archimedeanCdf, type Probability } from "./archimedean-cdf";
import { isElliptical, type CopulaLaw } from "./copula";
import { ellipticalCdf } from "./elliptical-cdf";
import { ellipticalTail, latentLogDensity, latentQuantile, sizeOf } from "./elliptical-law";

/** Anywhere in the closed unit cube. */
export function copulaCdf(law: CopulaLaw): (u: Float64Array) => Probability {
  const inside = isElliptical(law) ? ellipticalCdf(law) : archimedeanCdf(law);
  return (u) => {
    const binding = u.filter((x) => x < 1);
    const least = Math.min(...u);
    if (least === 0 || binding.length < 2) return { value: least };
    const { value, error } = inside(isElliptical(law) ? u : binding);
    return { value: Math.min(value, least), error };
  };
}

/** Strictly inside the unit cube. */
export function copulaLogDensity(law: CopulaLaw, dimension: number): (u: Float64Array) => number {
  if (isElliptical(law)) {
    const density = latentLogDensity(law);
    return (u) => density(u.map((x) => latentQuantile(x, law.df)));
  }
  const density = logDensity(law.family, law.theta, dimension);
  return (u) =>
    density(u.map((x, j) => (signOf(law.rotation, j) < 0 ? Math.log1p(-x) : Math.log(x))));
}

/** The copula of two of the variables. */
export function pairLaw(law: CopulaLaw, a: number, b: number): CopulaLaw {
  if (!isElliptical(law)) return law;
  const rho = law.correlation[a * sizeOf(law) + b];
  return { family: law.family, df: law.df, correlation: Float64Array.of(1, rho, rho, 1) };
}

export interface Dependence {
  /** Kendall's. */
  tau: number;
  lowerTail: number;
  upperTail: number;
}

/** Of each of the pairs. */
export function dependenceOf(law: CopulaLaw, pairs: [number, number][]): Dependence[] {
  if (!isElliptical(law)) {
    const [lowerTail, upperTail] = archimedeanTails(law);
    const tau = (law.rotation % 180 ? -1 : 1) * kendallTau(law.family, law.theta);
    return pairs.map(() => ({ tau, lowerTail, upperTail }));
  }
  return pairs.map(([a, b]) => {
    const rho = law.correlation[a * sizeOf(law) + b];
    const tail = ellipticalTail(rho, law.df);
    return { tau: (2 / Math.PI) * Math.asin(rho), lowerTail: tail, upperTail: tail };
  });
}
