import { kronrod21 } from "../../../numerics/quadrature";
import { bracketIncreasing, findRoot } from "../../../numerics/roots";
import { applyRules, decay, height, type Integrand } from "./integrand";
import type { Kernel } from "./kernel";

/** A stretch of s = log(near / far), which keeps the kernel's values for the next x. */
interface Panel {
  from: number;
  to: number;
  logVFrom: number;
  logVTo: number;
  /** Its length in θ. */
  length: number;
  halves: Halves | null;
  /** At the Kronrod nodes: V relative to its value at `from`, and dθ times its weight in each rule. */
  nodes: number[] | null;
}

interface Halves {
  lower: Panel;
  upper: Panel;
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

/** Kronrod's rule on a panel, and Gauss's inside it. */
const sums = new Float64Array(2);

/** The rise of log g over which the rule is worth trying. It shrinks where exp(−g) falls fast. */
function widestRise(gTo: number): number {
  return gTo < 2 ? 16 : gTo < 10 ? 3 : 2;
}

/**
 * The panels that wait their turn, and for each g and the integrand at both ends. As the arguments
 * of a recursion these numbers would be allocated. No panel is halved over 40 times.
 */
const waiting: Panel[] = [];
const waitingEnds = new Float64Array(4 * 64);

function wait(
  place: number,
  panel: Panel,
  gFrom: number,
  gTo: number,
  from: number,
  to: number,
): void {
  waiting[place] = panel;
  waitingEnds[4 * place] = gFrom;
  waitingEnds[4 * place + 1] = gTo;
  waitingEnds[4 * place + 2] = from;
  waitingEnds[4 * place + 3] = to;
}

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
      const { lower, upper } = panel.halves ?? this.halves(panel);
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
    const tolerance = TOLERANCE * Math.max(1, floor);
    // Only g·exp(−g) has a maximum inside a panel.
    const summit = integrand === "peak" ? height(integrand, 1, floor) : 0;
    const first = Math.exp(shift + this.root.logVFrom);
    const last = Math.exp(shift + this.root.logVTo);
    wait(
      0,
      this.root,
      first,
      last,
      height(integrand, first, floor),
      height(integrand, last, floor),
    );
    let total = 0;
    for (let top = 0; top >= 0; top--) {
      const panel = waiting[top];
      const gFrom = waitingEnds[4 * top];
      const gTo = waitingEnds[4 * top + 1];
      const from = waitingEnds[4 * top + 2];
      const to = waitingEnds[4 * top + 3];
      const least = Math.min(from, to) * panel.length;
      const most = Math.max(from, to, gFrom < 1 && gTo > 1 ? summit : 0) * panel.length;
      const width = panel.to - panel.from;
      if (most - least <= tolerance * (total + least) || width < 1e-9) {
        total += (least + most) / 2;
        continue;
      }
      if (width <= 4 && panel.logVTo - panel.logVFrom <= widestRise(gTo)) {
        applyRules(integrand, panel.nodes ?? this.nodes(panel), gFrom, floor, sums);
        const fine = sums[0];
        const coarse = sums[1];
        // The fine rule's relative error is about the coarse rule's to the power 3/2.
        const difference = Math.abs(fine - coarse);
        const error = fine > 0 ? difference * Math.sqrt(difference / fine) : 0;
        if (error <= tolerance * (total + fine) || width < 1e-4) {
          total += fine;
          continue;
        }
      }
      const { lower, upper } = panel.halves ?? this.halves(panel);
      const g = decay(-shift - lower.logVTo);
      const middle = height(integrand, g, floor);
      // The larger half goes first, so that the running total soon rules out the rest.
      const lowerFirst =
        Math.max(from, middle, gFrom < 1 && g > 1 ? summit : 0) * lower.length >=
        Math.max(middle, to, g < 1 && gTo > 1 ? summit : 0) * upper.length;
      wait(lowerFirst ? top + 1 : top, lower, gFrom, g, from, middle);
      wait(lowerFirst ? top : top + 1, upper, g, gTo, middle, to);
      top += 2;
    }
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

  private halves(panel: Panel): Halves {
    const middle = (panel.from + panel.to) / 2;
    const logV = this.logV(middle);
    return (panel.halves = {
      lower: this.panel(panel.from, middle, panel.logVFrom, logV),
      upper: this.panel(middle, panel.to, logV, panel.logVTo),
    });
  }

  private nodes(panel: Panel): number[] {
    const nodes: number[] = [];
    const radius = (panel.to - panel.from) / 2;
    for (let k = 0; k < NODES.length; k++) {
      const odds = Math.exp(panel.from + radius * (1 + NODES[k]));
      const far = this.kernel.span / (1 + odds);
      const stretch = (radius * odds * far) / (1 + odds);
      const v = Math.exp(this.kernel.logV(odds * far, far) - panel.logVFrom);
      nodes.push(v, stretch * KRONROD[k], stretch * GAUSS[k]);
    }
    return (panel.nodes = nodes);
  }
}
