import { logAddExp, logOneMinusExp } from "../../../numerics/elementary";
import { gaussLegendre } from "../../../numerics/quadrature";
import { bracketIncreasing, findRoot } from "../../../numerics/roots";
import { countBelow } from "../../../numerics/statistics";
import { logAlgebraicPart } from "./law";

const { nodes, weights } = gaussLegendre(10);
/** A panel this far below the sum so far, in logarithms, ends an integral. */
const NEGLIGIBLE = 42;
/** With this exponent, the first term of the tail's asymptotic series is exact to rounding. */
const ASYMPTOTIC = 1e8;

/** Panels from a point leftwards, until the rest is negligible. */
interface March {
  edges: number[];
  logMasses: number[];
  logTotal: number;
}

/**
 * The lower tail of the generalised hyperbolic law with δ = 1 and μ = 0. The upper tail is the
 * lower one of the mirror image, with −β.
 *
 * The density is integrated over t = asinh x. There its exponent is −(α − β)eᵗ/2 − (α + β)e⁻ᵗ/2,
 * whose derivatives tell how wide a panel Gauss's rule integrates to rounding.
 */
class LowerTail {
  private readonly algebraic: (logRadius: number) => number;
  private readonly logRootRight: number;
  private readonly logRootLeft: number;
  private readonly power: number;
  /** Ascending, up to the median or just beyond, with the log probability below each. */
  private readonly edges: number[];
  private readonly logBelow: number[];

  constructor(lambda: number, alpha: number, beta: number) {
    this.algebraic = logAlgebraicPart({ lambda, alpha, beta, delta: 1, mu: 0 });
    this.logRootRight = Math.log((alpha - beta) / 2) / 2;
    this.logRootLeft = Math.log((alpha + beta) / 2) / 2;
    this.power = 2 * Math.abs(lambda) + 1;

    const { edges, logMasses } = this.march(this.start());
    this.edges = edges.reverse();
    let logSum = this.march(edges[0]).logTotal;
    this.logBelow = [logSum, ...logMasses.reverse().map((m) => (logSum = logAddExp(logSum, m)))];
    for (let t = edges[edges.length - 1]; logSum < -Math.LN2;) {
      const next = t + this.width(t);
      logSum = logAddExp(logSum, this.logMass(t, next));
      this.edges.push((t = next));
      this.logBelow.push(logSum);
    }
  }

  /** The log probability below sinh t, or undefined well beyond the median. */
  logProbability(t: number): number | undefined {
    const { edges, logBelow } = this;
    if (t > edges[edges.length - 1]) return undefined;
    const panel = countBelow(edges, t) - 1;
    if (panel >= 0) return logAddExp(logBelow[panel], this.logMass(edges[panel], t));
    if (t === -Infinity) return t;
    const [right, left] = this.roots(t);
    if ((right - left) ** 2 < ASYMPTOTIC) return this.march(t).logTotal;
    return this.logIntegrand(t) - Math.log(left * left - right * right);
  }

  /** The t with this log probability below it, which is at most that of one half. */
  quantile(logP: number): number {
    const { edges, logBelow } = this;
    const offset = (t: number): number => (this.logProbability(t) ?? 0) - logP;
    const k = countBelow(logBelow, logP) - 1;
    if (k < 0) return findRoot(offset, bracketIncreasing(offset, edges[0], this.width(edges[0])));
    const [a, b] = [edges[k], edges[k + 1]];
    const bracket = { a, b, fa: logBelow[k] - logP, fb: logBelow[k + 1] - logP };
    return findRoot(offset, bracket, 1e-15 * (b - a));
  }

  /** The square roots of the exponent's two terms. */
  private roots(t: number): [number, number] {
    return [Math.exp(this.logRootRight + t / 2), Math.exp(this.logRootLeft - t / 2)];
  }

  private logIntegrand(t: number): number {
    const size = Math.abs(t);
    const logCosh = size + Math.log(0.5 + 0.5 * Math.exp(-2 * size));
    const gap = Math.exp(this.logRootRight + t / 2) - Math.exp(this.logRootLeft - t / 2);
    return this.algebraic(logCosh) + logCosh - gap * gap;
  }

  /** The point nearest to 0 at which the exponential factor is at least 1/e of its peak. */
  private start(): number {
    const [right, left] = this.roots(0);
    if (Math.abs(right - left) <= 1) return 0;
    const growth = (2 * Math.max(right, left)) / (1 + Math.sqrt(1 + 4 * right * left));
    return 2 * Math.sign(left - right) * Math.log(growth);
  }

  private width(t: number): number {
    const [right, left] = this.roots(t);
    const slope = Math.abs(right * right - left * left) + this.power;
    const curvature = right * right + left * left + this.power;
    return 1 / (0.75 + slope / 5 + Math.sqrt(curvature) / 2);
  }

  private logMass(from: number, to: number): number {
    const half = (to - from) / 2;
    const first = this.logIntegrand(from + half * (1 + nodes[0]));
    let total = weights[0];
    for (let i = 1; i < nodes.length; i++)
      total += weights[i] * Math.exp(this.logIntegrand(from + half * (1 + nodes[i])) - first);
    return first + Math.log(half * total);
  }

  private march(from: number): March {
    const march: March = { edges: [from], logMasses: [], logTotal: -Infinity };
    for (let t = from, logMass = 0; logMass > march.logTotal - NEGLIGIBLE;) {
      const next = t - this.width(t);
      logMass = this.logMass(next, t);
      march.edges.push((t = next));
      march.logMasses.push(logMass);
      march.logTotal = logAddExp(march.logTotal, logMass);
    }
    return march;
  }
}

/** Both tails of the law with δ = 1 and μ = 0. The smaller one is always integrated directly. */
export class StandardGh {
  private readonly sides: (LowerTail | undefined)[] = [];

  constructor(
    private readonly lambda: number,
    private readonly alpha: number,
    private readonly beta: number,
  ) {}

  /** Of the tail below x for the sign 1, and above it for −1. */
  logProbability(x: number, sign: number): number {
    const t = sign * Math.asinh(x);
    const direct = this.side(sign).logProbability(t);
    if (direct !== undefined && direct <= -Math.LN2) return direct;
    // Only at the median can rounding leave a point to neither side.
    return logOneMinusExp(-(this.side(-sign).logProbability(-t) ?? -Math.LN2));
  }

  quantile(logP: number, sign: number): number {
    if (logP > -Math.LN2) return this.quantile(Math.min(logOneMinusExp(-logP), -Math.LN2), -sign);
    if (logP === -Math.LN2 && this.beta === 0) return 0;
    return sign * Math.sinh(this.side(sign).quantile(logP));
  }

  private side(sign: number): LowerTail {
    return (this.sides[sign + 1] ??= new LowerTail(this.lambda, this.alpha, sign * this.beta));
  }
}
