import { kronrod21 } from "../../../numerics/quadrature";
import { bracketIncreasing, findRoot } from "../../../numerics/roots";
import type { Kernel } from "./kernel";

/** What is integrated over θ: g·exp(−g), exp(−g), or 1 − exp(−g). */
export type Integrand = "peak" | "falling" | "rising";

/** A stretch of s = log(near / far), which keeps the kernel's values for the next x. */
interface Panel {
  from: number;
  to: number;
  logVFrom: number;
  logVTo: number;
  /** Its length in θ. */
  length: number;
  halves: [Panel, Panel] | null;
  /** At the Kronrod nodes: V relative to its value at `from`, then dθ. */
  nodes: Float64Array | null;
}

const REACH = 256;
const TOLERANCE = 1e-14;
const { nodes: NODES, weights: KRONROD, gaussWeights: GAUSS } = kronrod21;

/** The three-point Gauss rule for the weight exp(u − eᵘ), as node and weight. */
const GUMBEL_RULE = [
  [-5.442060962388406, 0.0238751837864446],
  [-1.5209907665894997, 0.47986179911129734],
  [0.5694156056396343, 0.49626301710225806],
];

/**
 * Zolotarev's integrals for one α and β. Since g is monotone, its values at a panel's ends bound
 * the integrand, so no spike can be missed, and the panels are shared by all x.
 */
export class ZolotarevIntegral {
  private readonly root: Panel;

  constructor(readonly kernel: Kernel) {
    this.root = this.panel(-REACH, REACH, this.logV(-REACH), this.logV(REACH));
  }

  /** The logarithm of the integral, where log g = shift + log V. */
  logValue(integrand: Integrand, shift: number): number {
    const { thin, alpha } = this.kernel;
    const floor = thin && integrand !== "rising" ? Math.exp(shift + this.root.logVFrom) : 0;
    if (floor === Infinity) return -Infinity;
    if (floor > 1e7) {
      // Laplace's method, whose error in the logarithm is below rounding here.
      const width = 0.5 * Math.log(Math.PI / (2 * alpha * floor));
      return width + (integrand === "peak" ? Math.log(floor) : 0) - floor;
    }
    const spike = this.spike(shift);
    if (spike !== undefined) return Math.log(this.overSpike(integrand, shift, spike));
    return Math.log(this.overPanels(integrand, shift, floor)) - floor;
  }

  /** Where g passes one, if it does so too steeply for θ to be resolved in doubles. */
  private spike(shift: number): number | undefined {
    let panel = this.root;
    if (shift + panel.logVFrom > 0 || shift + panel.logVTo < 0) return undefined;
    while (panel.logVTo - panel.logVFrom > 4) {
      if (panel.to - panel.from <= 1 / 256) return panel.from;
      const [lower, upper] = this.halves(panel);
      panel = shift + lower.logVTo >= 0 ? lower : upper;
    }
    return undefined;
  }

  /** With u = log g as the variable, each integral is the mean of a nearly linear function. */
  private overSpike(integrand: Integrand, shift: number, start: number): number {
    let total = 0;
    for (const [u, weight] of GUMBEL_RULE) {
      const offset = (s: number): number => shift + this.logV(s) - u;
      const s = findRoot(offset, bracketIncreasing(offset, start, 1 / 256), 1e-16);
      const [near, far] = [this.near(s), this.near(-s)];
      if (integrand === "peak") total += weight / this.kernel.slope(near, far);
      else total += weight * (integrand === "falling" ? near : far);
    }
    return total;
  }

  /** The integral times exp(floor), where `floor` is the least value of g. */
  private overPanels(integrand: Integrand, shift: number, floor: number): number {
    const height = (g: number): number => {
      if (integrand === "rising") return -Math.expm1(-g);
      if (g - floor > 700) return 0;
      return integrand === "peak" ? g * Math.exp(floor - g) : Math.exp(floor - g);
    };
    const highest = (gFrom: number, gTo: number, from: number, to: number): number =>
      integrand === "peak" && gFrom < 1 && gTo > 1 ? height(1) : Math.max(from, to);
    const tolerance = TOLERANCE * Math.max(1, floor);
    let total = 0;

    const visit = (panel: Panel, gFrom: number, gTo: number, from: number, to: number): void => {
      const least = Math.min(from, to) * panel.length;
      const most = highest(gFrom, gTo, from, to) * panel.length;
      if (most - least <= tolerance * (total + least)) {
        total += (least + most) / 2;
        return;
      }
      const width = panel.to - panel.from;
      if (width <= 4 && panel.logVTo - panel.logVFrom <= 16) {
        const nodes = this.nodes(panel);
        let fine = 0;
        let coarse = 0;
        for (let k = 0; k < NODES.length; k++) {
          const term = height(gFrom * nodes[k]) * nodes[NODES.length + k];
          fine += KRONROD[k] * term;
          coarse += GAUSS[k] * term;
        }
        // The fine rule's relative error is about the coarse rule's to the power 3/2.
        const difference = Math.abs(fine - coarse);
        const error = fine > 0 ? difference * Math.sqrt(difference / fine) : 0;
        if (error <= tolerance * (total + fine) || width < 1e-4) {
          total += fine;
          return;
        }
      } else if (width < 1e-9) {
        total += (least + most) / 2;
        return;
      }
      const [lower, upper] = this.halves(panel);
      const g = Math.exp(shift + lower.logVTo);
      const middle = height(g);
      // The larger half goes first, so that the running total soon rules out the rest.
      const lowerFirst =
        highest(gFrom, g, from, middle) * lower.length >=
        highest(g, gTo, middle, to) * upper.length;
      if (lowerFirst) visit(lower, gFrom, g, from, middle);
      visit(upper, g, gTo, middle, to);
      if (!lowerFirst) visit(lower, gFrom, g, from, middle);
    };

    const gFrom = Math.exp(shift + this.root.logVFrom);
    const gTo = Math.exp(shift + this.root.logVTo);
    visit(this.root, gFrom, gTo, height(gFrom), height(gTo));
    return total;
  }

  private near(s: number): number {
    return this.kernel.span / (1 + Math.exp(-s));
  }

  private logV(s: number): number {
    return this.kernel.logV(this.near(s), this.near(-s));
  }

  private panel(from: number, to: number, logVFrom: number, logVTo: number): Panel {
    const length = (-Math.expm1(from - to) * this.near(to) * this.near(-from)) / this.kernel.span;
    return { from, to, logVFrom, logVTo, length, halves: null, nodes: null };
  }

  private halves(panel: Panel): [Panel, Panel] {
    if (panel.halves) return panel.halves;
    const middle = (panel.from + panel.to) / 2;
    const logV = this.logV(middle);
    return (panel.halves = [
      this.panel(panel.from, middle, panel.logVFrom, logV),
      this.panel(middle, panel.to, logV, panel.logVTo),
    ]);
  }

  private nodes(panel: Panel): Float64Array {
    if (panel.nodes) return panel.nodes;
    const nodes = new Float64Array(2 * NODES.length);
    const radius = (panel.to - panel.from) / 2;
    for (let k = 0; k < NODES.length; k++) {
      const odds = Math.exp(panel.from + radius * (1 + NODES[k]));
      const far = this.kernel.span / (1 + odds);
      nodes[k] = Math.exp(this.kernel.logV(odds * far, far) - panel.logVFrom);
      nodes[NODES.length + k] = (radius * odds * far) / (1 + odds);
    }
    return (panel.nodes = nodes);
  }
}
