import { gaussLegendre } from "../../numerics/quadrature";
import { splineValue, type CubicBasis, type LocalBasis } from "../../numerics/spline";
import { countBelow, dot, sorted, sum } from "../../numerics/statistics";

const RULE = gaussLegendre(4);

/** A density of mass one and mean one, as probabilities on the pricer's nodes. */
export interface Candidate {
  coefficients: Float64Array;
  masses: Float64Array;
  /** The out-of-the-money option at each strike. */
  values: Float64Array;
}

/**
 * Prices options under a density of k = log(price / forward) / deviation whose logarithm is a spline.
 * Every strike is an end of a quadrature panel, so the payoffs' kinks cost no accuracy.
 */
export class SplinePricer {
  readonly nodes: Float64Array;
  /** The price over the forward, less one, at each node. */
  readonly gains: Float64Array;
  private readonly weights: Float64Array;
  private readonly local: LocalBasis[];
  /** How many nodes lie below each strike. */
  private readonly splits: number[];
  /** The coefficients of k itself. */
  private readonly tilt: Float64Array;
  private rows?: Float64Array[];

  constructor(
    readonly basis: CubicBasis,
    deviation: number,
    private readonly strikes: Float64Array,
  ) {
    const { breaks } = basis;
    const kinks = strikes.map((strike) => Math.log(strike) / deviation);
    const inside = kinks.filter((k) => k > breaks[0] && k < breaks[breaks.length - 1]);
    const edges = sorted([...new Set([...breaks, ...inside])]);
    const order = RULE.nodes.length;
    this.nodes = new Float64Array(order * (edges.length - 1));
    this.weights = new Float64Array(this.nodes.length);
    for (let n = 0; n < this.nodes.length; n++) {
      const panel = Math.floor(n / order);
      const radius = (edges[panel + 1] - edges[panel]) / 2;
      this.nodes[n] = edges[panel] + radius * (1 + RULE.nodes[n % order]);
      this.weights[n] = radius * RULE.weights[n % order];
    }
    this.gains = this.nodes.map((k) => Math.expm1(deviation * k));
    this.local = Array.from(this.nodes, (k) => basis.at(k));
    this.splits = Array.from(kinks, (k) => countBelow(this.nodes, k));
    this.tilt = basis.quadratic(0, 1, 0);
  }

  /** Shifts and tilts the spline until mass and mean are one. Undefined if that fails. */
  candidate(spline: Float64Array): Candidate | undefined {
    const { nodes, gains, weights, local } = this;
    const heights = new Float64Array(nodes.length);
    for (let n = 0; n < nodes.length; n++) heights[n] = splineValue(local[n], spline);
    const masses = new Float64Array(nodes.length);
    for (let tilt = 0, iteration = 0; iteration < 30; iteration++) {
      let peak = -Infinity;
      for (let n = 0; n < nodes.length; n++) peak = Math.max(peak, heights[n] + tilt * nodes[n]);
      let [total, gain, centre, cross] = [0, 0, 0, 0];
      for (let n = 0; n < nodes.length; n++) {
        const mass = weights[n] * Math.exp(heights[n] + tilt * nodes[n] - peak);
        masses[n] = mass;
        total += mass;
        gain += mass * gains[n];
        centre += mass * nodes[n];
        cross += mass * gains[n] * nodes[n];
      }
      const step = -gain / (cross - (gain * centre) / total);
      if (Math.abs(step) < 1e-11) {
        for (let n = 0; n < nodes.length; n++) masses[n] /= total;
        const shift = peak + Math.log(total);
        const coefficients = spline.map((c, j) => c + tilt * this.tilt[j] - shift);
        return { coefficients, masses, values: this.values(masses) };
      }
      tilt += Math.max(-1, Math.min(1, step));
    }
    return undefined;
  }

  /** The local maxima of the density of the price. */
  humps({ masses }: Candidate): number {
    const density = masses.map((mass, n) => mass / (this.weights[n] * (1 + this.gains[n])));
    return density.filter((value, n) => value > density[n - 1] && value >= density[n + 1]).length;
  }

  /**
   * The derivative of each option's value by each coefficient, before the shift and the tilt.
   * The rows are reused by the next call.
   */
  gradients({ masses }: Candidate): Float64Array[] {
    const rows = (this.rows ??= Array.from(this.strikes, () => new Float64Array(this.basis.size)));
    for (const type of [-1, 1]) {
      const mass = new Float64Array(this.basis.size);
      const gain = new Float64Array(this.basis.size);
      this.sweep(
        type,
        (n) => {
          this.addAtNode(mass, n, masses[n]);
          this.addAtNode(gain, n, masses[n] * this.gains[n]);
        },
        (i, strikeGain) => {
          const row = rows[i];
          for (let j = 0; j < row.length; j++) row[j] = type * (gain[j] - strikeGain * mass[j]);
        },
      );
    }
    return rows;
  }

  /** Scales a gradient in place, and makes it allow for the shift and the tilt after any change. */
  corrector({ masses }: Candidate): (gradient: Float64Array, scale: number) => Float64Array {
    const mass = new Float64Array(this.basis.size);
    const gain = new Float64Array(this.basis.size);
    masses.forEach((p, n) => {
      this.addAtNode(mass, n, p);
      this.addAtNode(gain, n, p * this.gains[n]);
    });
    const [massByTilt, gainByTilt] = [dot(mass, this.tilt), dot(gain, this.tilt)];
    return (gradient, scale) => {
      const byShift = sum(gradient);
      const byTilt = (dot(gradient, this.tilt) - byShift * massByTilt) / gainByTilt;
      for (let j = 0; j < gradient.length; j++) {
        gradient[j] = scale * (gradient[j] - byShift * mass[j] - byTilt * gain[j]);
      }
      return gradient;
    };
  }

  private values(masses: Float64Array): Float64Array {
    const values = new Float64Array(this.strikes.length);
    for (const type of [-1, 1]) {
      let mass = 0;
      let gain = 0;
      this.sweep(
        type,
        (n) => {
          mass += masses[n];
          gain += masses[n] * this.gains[n];
        },
        (i, strikeGain) => (values[i] = type * (gain - strikeGain * mass)),
      );
    }
    return values;
  }

  /** Walks from a tail to the forward, meeting each strike after the nodes where its option pays. */
  private sweep(
    type: number,
    onNode: (node: number) => void,
    onStrike: (index: number, strikeGain: number) => void,
  ): void {
    const { strikes, splits, nodes } = this;
    if (type < 0) {
      for (let i = 0, n = 0; i < strikes.length && strikes[i] < 1; i++) {
        while (n < splits[i]) onNode(n++);
        onStrike(i, strikes[i] - 1);
      }
    } else {
      for (let i = strikes.length - 1, n = nodes.length; i >= 0 && strikes[i] >= 1; i--) {
        while (n > splits[i]) onNode(--n);
        onStrike(i, strikes[i] - 1);
      }
    }
  }

  private addAtNode(target: Float64Array, node: number, amount: number): void {
    const { first, values } = this.local[node];
    for (let r = 0; r < 4; r++) target[first + r] += amount * values[r];
  }
}
