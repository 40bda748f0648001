import { adaptiveIntegral } from "../../numerics/adaptive-integral";
import { clamp, logAddExp } from "../../numerics/elementary";
import { logNormalCdf } from "../../numerics/normal";
import { SCORE_LIMIT } from "../distributions/margin";
import { amh, gumbelBarnett, nelsen10, nelsen11, nelsen13 } from "./exponential-families";
import type { Generator, LogPoint } from "./family";
import { frank } from "./frank";
import { joe, nelsen21 } from "./joe";
import {
  clayton,
  genestGhoudi,
  gumbel,
  nelsen12,
  nelsen14,
  nelsen2,
  powerGenerator,
} from "./power-families";
import { nelsen16, nelsen7, nelsen8 } from "./rational-families";

/** Table 2.1 of Rank and Siegl (2002): the families with a name, then the others. */
export const ARCHIMEDEAN = {
  clayton,
  gumbel,
  frank,
  joe,
  amh,
  gumbel_barnett: gumbelBarnett,
  genest_ghoudi: genestGhoudi,
  nelsen2,
  nelsen7,
  nelsen8,
  nelsen10,
  nelsen11,
  nelsen12,
  nelsen13,
  nelsen14,
  nelsen16,
  nelsen21,
};
export type ArchimedeanName = keyof typeof ARCHIMEDEAN;
export const ARCHIMEDEAN_NAMES = Object.keys(ARCHIMEDEAN) as ArchimedeanName[];

/** 180 reflects every variable (the survival copula); 90 the first of two, and 270 the second. */
export type Rotation = 0 | 90 | 180 | 270;

export interface Archimedean {
  family: ArchimedeanName;
  rotation: Rotation;
  theta: number;
}

export function signOf(rotation: Rotation, variable: number): number {
  return rotation === 180 || rotation === (variable === 0 ? 90 : 270) ? -1 : 1;
}

/** Normal scores as a point of the unrotated copula. */
export function unrotatedPoint(rotation: Rotation, scores: Float64Array): LogPoint {
  return scores.map((z, j) =>
    logNormalCdf(clamp(signOf(rotation, j) * z, -SCORE_LIMIT, SCORE_LIMIT)),
  );
}

/** Nearer than this, no double can tell a copula from independence. */
export function isIndependence(family: ArchimedeanName, theta: number): boolean {
  return Math.abs(theta - (ARCHIMEDEAN[family].independence ?? NaN)) < 1e-25;
}

/** For any θ in the family's range, and any t. */
export function generatorOf(family: ArchimedeanName, theta: number): Generator {
  if (isIndependence(family, theta)) return powerGenerator(0, 1);
  const generator = ARCHIMEDEAN[family].generator(theta);
  if (generator.edge === undefined) return generator;
  const cut = (f: (logT: number) => number) => (logT: number) => (logT < 0 ? f(logT) : -Infinity);
  return {
    ...generator,
    logPsi: cut(generator.logPsi),
    logDerivative: (order) => cut(generator.logDerivative(order)),
  };
}

function logGeneratorSum({ logPhi }: Generator, point: LogPoint): number {
  let logT = logPhi(point[0]);
  for (let j = 1; j < point.length; j++) logT = logAddExp(logT, logPhi(point[j]));
  return logT;
}

/** Of the unrotated copula. */
export function logCdf(generator: Generator, point: LogPoint): number {
  return generator.logPsi(logGeneratorSum(generator, point));
}

/** Of the unrotated copula, inside the cube. Mass that lies on a surface is left out. */
export function logDensity(
  family: ArchimedeanName,
  theta: number,
  dimension: number,
): (point: LogPoint) => number {
  if (isIndependence(family, theta)) return () => 0;
  const generator = generatorOf(family, theta);
  const derivative = generator.logDerivative(dimension);
  return (point) => {
    let total = derivative(logGeneratorSum(generator, point));
    for (let j = 0; j < dimension; j++) total += generator.logSlope(point[j]);
    return total;
  };
}

const LOG_ODDS = [-36, -18, -9, -3, 0, 3, 9, 18, 36];

/** Of the unrotated copula: 1 + 4 ∫ φ/φ′ du (Genest and MacKay 1986), over the log odds of u. */
export function kendallTau(family: ArchimedeanName, theta: number): number {
  if (isIndependence(family, theta)) return 0;
  // Frank's family is symmetric, and its φ is large where θ is far below zero.
  if (family === "frank" && theta < 0) return -kendallTau(family, -theta);
  const { logPhi, logSlope } = generatorOf(family, theta);
  const integrand = (x: number): number => {
    const logU = -logAddExp(0, -x);
    return Math.exp(logPhi(logU) - logSlope(logU) + 2 * logU - x);
  };
  return clamp(1 - 4 * adaptiveIntegral(integrand, LOG_ODDS, 1e-10, 1e-14), -1, 1);
}

/** Of any pair of variables. */
export function archimedeanTails({ family, rotation, theta }: Archimedean): [number, number] {
  const { lower = 0, upper = 0, opposite = 0 } = ARCHIMEDEAN[family].tails?.(theta) ?? {};
  if (rotation % 180) return [opposite, opposite];
  return rotation ? [upper, lower] : [lower, upper];
}
