import { logReducedBesselK1 } from "../../../numerics/complex-bessel";
import { NoAnswer } from "../../../numerics/failure";
import { expand, fourierIntegral, type Complex } from "../../../numerics/fourier-integral";
import { bracketIncreasing, findRoot } from "../../../numerics/roots";
import { ghMoments, iotaOf, LAMBDA_OF, type GhLaw } from "./law";

/** Adds log E exp((re + i·im)·X) to the total. */
type Cumulant = (re: number, im: number, total: Complex) => void;

/** Of a normal inverse Gaussian or hyperbolic law, from (5) of Chen, Härdle and Jeong (2008). */
function cumulantOf(law: GhLaw): Cumulant {
  const { alpha, beta, delta, mu } = law;
  const iota = iotaOf(law);
  const [z, reduced] = [
    { re: delta * iota, im: 0 },
    { re: 0, im: 0 },
  ];
  logReducedBesselK1(z.re * z.re, 0, z, reduced);
  const atZero = reduced.re;
  return (re, im, total) => {
    // The square of the paper's ι at this argument is a + ib.
    const a = (alpha - beta - re) * (alpha + beta + re) + im * im;
    const b = -2 * (beta + re) * im;
    const size = Math.sqrt(a * a + b * b);
    const rootRe = Math.sqrt((size + a) / 2);
    const rootIm = b / (2 * rootRe);
    // The difference of the two ι as that of their squares over their sum, so that nothing cancels.
    const gap = re * (2 * beta + re) - im * im;
    const sum = iota + rootRe;
    const factor = delta / (sum * sum + rootIm * rootIm);
    total.re += mu * re + factor * (gap * sum - b * rootIm);
    total.im += mu * im - factor * (b * sum + gap * rootIm);
    if (law.lambda === LAMBDA_OF.nig) return;
    z.re = delta * rootRe;
    z.im = delta * rootIm;
    logReducedBesselK1(delta * delta * a, delta * delta * b, z, reduced);
    total.re += reduced.re - atZero - Math.log(size / (iota * iota));
    total.im += reduced.im - Math.atan2(b, a);
  };
}

/** The sum of `repeats` independent copies of Σ weights[j]·X[j], for independent X of these laws. */
export interface GhTerms {
  laws: GhLaw[];
  weights: Float64Array;
  repeats: number;
}

const TOLERANCE = 1e-12;
const MOST_PANELS = 400;

/**
 * The law of a sum of normal inverse Gaussian or hyperbolic variables, by Fourier inversion. The
 * path of integration is shifted towards the upper tail, which so keeps its relative accuracy.
 */
export class GhSum {
  readonly mean: number;
  readonly deviation: number;
  private readonly cumulants: Cumulant[];
  /** These two are for the sum in deviations from its mean. */
  private readonly weights: Float64Array;
  private readonly shift: number;
  private readonly repeats: number;
  private readonly inverses: ((z: number) => number)[] = [];

  constructor({ laws, weights, repeats }: GhTerms) {
    const moments = laws.map(ghMoments);
    this.repeats = repeats;
    this.mean = repeats * moments.reduce((total, { mean }, j) => total + weights[j] * mean, 0);
    const spreads = moments.map(({ deviation }, j) => weights[j] * deviation);
    this.deviation = Math.sqrt(repeats) * Math.hypot(...spreads);
    this.weights = weights.map((weight) => weight / this.deviation);
    this.cumulants = laws.map((law, j) => cumulantOf({ ...law, mu: law.mu - moments[j].mean }));
    const decays = laws.map(
      ({ alpha, beta }, j) => (alpha - Math.sign(weights[j]) * beta) / Math.abs(this.weights[j]),
    );
    this.shift = Math.min(3, Math.min(...decays) / 2);
  }

  density(x: number): number {
    return Math.max(0, this.inverse(0)(this.standardised(x))) / this.deviation;
  }

  /** The point with the probability p above it, for p up to one half. */
  upperQuantile(p: number): number {
    const above = this.inverse(1);
    const offset = (z: number): number => p - above(z);
    return this.mean + this.deviation * findRoot(offset, bracketIncreasing(offset, 0, 1), 1e-12);
  }

  /** The mean of max(sum − x, 0). */
  excess(x: number): number {
    return this.deviation * this.inverse(2)(this.standardised(x));
  }

  private standardised(x: number): number {
    return (x - this.mean) / this.deviation;
  }

  /** The density, integrated so many times from above. */
  private inverse(times: number): (z: number) => number {
    const { cumulants, weights, shift, repeats } = this;
    if (this.inverses[times]) return this.inverses[times];
    const log = (u: number, into: Complex): void => {
      into.re = into.im = 0;
      for (let j = 0; j < weights.length; j++)
        cumulants[j](weights[j] * shift, weights[j] * u, into);
      into.re = repeats * into.re - (times / 2) * Math.log(shift * shift + u * u);
      into.im = repeats * into.im - times * Math.atan2(u, shift);
    };
    const point = { re: 0, im: 0 };
    // No transform falls more slowly than the Laplace law's, like 1/u².
    const tail = (u: number): number => (log(u, point), u * Math.exp(point.re));
    log(0, point);
    const tolerance = (times ? TOLERANCE : 1e-7) * Math.max(1, shift * Math.exp(point.re));
    const panels = expand({ log, tail }, tolerance, MOST_PANELS);
    if (!panels) throw new NoAnswer("The fitted laws are too extreme for their sum to be found.");
    return (this.inverses[times] = (z) =>
      (Math.exp(-shift * z) / Math.PI) * fourierIntegral(panels, -z));
  }
}
