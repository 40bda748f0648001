import gammaln from "@stdlib/math-base-special-gammaln";
import { interpolant } from "../../numerics/interpolant";
import { normalCdf, normalQuantileOfLog } from "../../numerics/normal";
import type { Random } from "../../numerics/random";
import { rootOrEnd } from "../../numerics/roots";
import { ARCHIMEDEAN, generatorOf, isIndependence, signOf, type Archimedean } from "./archimedean";
import type { Generator, LogPoint } from "./family";

/** The range of log(−log C) that is searched: C from 1 − 1e-16 down to 1e-289. */
const DEPTHS = { least: -37, most: 6.5 };

/** Fills a row with the normal scores of one draw. All rows must have one length. */
export function archimedeanSampler(
  { family, rotation, theta }: Archimedean,
  random: Random,
): (scores: Float64Array) => void {
  if (isIndependence(family, theta)) {
    return (scores) => scores.forEach((_, j) => (scores[j] = random.normal()));
  }
  const { sampler, independence = Infinity } = ARCHIMEDEAN[family];
  let draw = theta > independence ? sampler?.(theta, random) : undefined;
  return (scores) => {
    draw ??= radialSampler(generatorOf(family, theta), scores.length, random);
    draw(scores);
    for (let j = 0; j < scores.length; j++) {
      scores[j] = signOf(rotation, j) * normalQuantileOfLog(scores[j]);
    }
  };
}

/**
 * McNeil and Nešlehová (2009): the φ(Uⱼ) split their sum uniformly, and ψ of that sum, which is
 * C(U), has Kendall's distribution. This holds for every generator, with mass on a surface too.
 */
function radialSampler(
  generator: Generator,
  dimension: number,
  random: Random,
): (point: LogPoint) => void {
  const kendall = kendallDistribution(generator, dimension);
  const onSurface = kendall(DEPTHS.most);
  const depthAt = interpolant((score) => {
    const p = onSurface + (1 - onSurface) * normalCdf(score);
    return rootOrEnd((depth) => p - kendall(depth), DEPTHS.least, DEPTHS.most, 1e-12);
  }, 1e-8);
  return (point) => {
    const depth = random.uniform() < onSurface ? DEPTHS.most : depthAt(random.normal());
    let total = 0;
    for (let j = 0; j < dimension; j++) total += point[j] = random.exponential();
    const logSum = generator.logPhi(-Math.exp(depth));
    for (let j = 0; j < dimension; j++) {
      point[j] = generator.logPsi(logSum + Math.log(point[j] / total));
    }
  };
}

/** P(C(U) ≤ w) = Σ tᵏ |ψ⁽ᵏ⁾(t)| / k! over k < d, at t = φ(w), as a function of log(−log w). */
function kendallDistribution(generator: Generator, dimension: number): (depth: number) => number {
  const terms = Array.from({ length: dimension - 1 }, (_, i) => ({
    order: i + 1,
    derivative: generator.logDerivative(i + 1),
    logFactorial: gammaln(i + 2),
  }));
  return (depth) => {
    const logW = -Math.exp(depth);
    const logT = generator.logPhi(logW);
    let total = Math.exp(logW);
    for (const { order, derivative, logFactorial } of terms) {
      total += Math.exp(order * logT + derivative(logT) - logFactorial);
    }
    return total;
  };
}
