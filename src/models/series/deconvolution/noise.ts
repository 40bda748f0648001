import gammaln from "@stdlib/math-base-special-gammaln";
import { logReducedBesselK } from "../../../numerics/bessel";
import { evenlySpaced } from "../../../numerics/elementary";
import { SQRT_2PI } from "../../../numerics/normal";
import { dot } from "../../../numerics/statistics";
import { studentLogConstant } from "../../../numerics/student";

/** The known law of what is added to a hidden variable. */
export interface Noise {
  mean: number;
  deviation: number;
  /** Holds all but a negligible part of it. */
  range: [number, number];
  density(u: number): number;
  /** The characteristic function. */
  transform(frequency: number): [real: number, imaginary: number];
}

/** Of the normal law or Student's t, with variance one. */
function unitDensity(df: number | undefined): (z: number) => number {
  if (df === undefined) return (z) => Math.exp((-z * z) / 2) / SQRT_2PI;
  const constant = studentLogConstant(df) - Math.log1p(-2 / df) / 2;
  return (z) => Math.exp(constant - ((df + 1) / 2) * Math.log1p((z * z) / (df - 2)));
}

/** Normal, or Student's t. */
export function plainNoise(deviation: number, df: number | undefined): Noise {
  const density = unitDensity(df);
  const reach = (df === undefined ? 6 : 15) * deviation;
  return {
    ...{ mean: 0, deviation, range: [-reach, reach] },
    density: (u) => density(u / deviation) / deviation,
    transform(frequency) {
      const scaled = frequency * deviation;
      if (df === undefined) return [Math.exp((-scaled * scaled) / 2), 0];
      const [order, z] = [df / 2, Math.sqrt(df - 2) * Math.abs(scaled)];
      const log = logReducedBesselK(order, z) - z - gammaln(order) - (order - 1) * Math.LN2;
      return [Math.exp(log), 0];
    },
  };
}

/** log Z², for a symmetric Z of variance one. */
export function logSquareNoise(df: number | undefined): Noise {
  const ofZ = unitDensity(df);
  const density = (u: number): number => Math.exp(u / 2) * ofZ(Math.exp(u / 2));
  // The density is analytic and fades exponentially, so the trapezoid rule is exact to rounding.
  const nodes = evenlySpaced(-72, 36, 541);
  const masses = nodes.map((u) => 0.2 * density(u));
  const meanOf = (f: (u: number) => number): number => dot(masses, nodes.map(f));
  const mean = meanOf((u) => u);
  const known = new Map<number, [number, number]>();
  return {
    ...{ mean, density, range: [-30, 12] },
    deviation: Math.sqrt(meanOf((u) => (u - mean) ** 2)),
    transform(frequency) {
      const value = known.get(frequency) ?? [
        meanOf((u) => Math.cos(frequency * u)),
        meanOf((u) => Math.sin(frequency * u)),
      ];
      known.set(frequency, value);
      return value;
    },
  };
}
