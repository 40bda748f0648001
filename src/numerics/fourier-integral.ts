import { clamp } from "./elementary";
import { gaussLegendre } from "./quadrature";

// Filon's idea for Re ∫₀^∞ exp(iuk) f(u) du: expand f once in Legendre polynomials, panel by panel,
// and integrate each against the wave exactly. Neither the cost nor the error then depends on k.

export interface Complex {
  re: number;
  im: number;
}

export interface Integrand {
  /** Writes log f(u), whose imaginary part must be continuous in u. */
  log(u: number, into: Complex): void;
  /** A bound on the integral of |f| from u on. */
  tail(u: number): number;
}

/** On centre ± half, f is exp(i·carrier·(u − centre)) times a polynomial. */
export interface Panel {
  centre: number;
  half: number;
  carrier: number;
  /** Real and imaginary parts in turn of 2·half·iⁿ times its Legendre coefficients. */
  terms: number[];
}

const ORDER = 16;
const { nodes, weights } = gaussLegendre(ORDER);

/** Row n turns values at the nodes into twice the coefficient of Pₙ. */
const PROJECTION = new Float64Array(ORDER * ORDER);
nodes.forEach((x, j) => {
  for (let n = 0, value = 1, previous = 0; n < ORDER; n++) {
    PROJECTION[n * ORDER + j] = (2 * n + 1) * weights[j] * value;
    [value, previous] = [((2 * n + 1) * x * value - n * previous) / (n + 1), value];
  }
});

const point: Complex = { re: 0.5, im: 0.5 };
const real = new Float64Array(ORDER);
const imaginary = new Float64Array(ORDER);
const bessel = new Float64Array(ORDER);

function panelOf(f: Integrand, centre: number, half: number): Panel {
  for (let j = 0; j < ORDER; j++) {
    f.log(centre + half * nodes[j], point);
    real[j] = point.re;
    imaginary[j] = point.im;
  }
  // With its own mean frequency taken out, f is smooth even where it hardly decays.
  const carrier = (imaginary[ORDER - 1] - imaginary[0]) / (2 * half * nodes[ORDER - 1]);
  for (let j = 0; j < ORDER; j++) {
    const size = half * Math.exp(real[j]);
    const phase = imaginary[j] - carrier * half * nodes[j];
    real[j] = size * Math.cos(phase);
    imaginary[j] = size * Math.sin(phase);
  }
  const terms: number[] = [];
  for (let n = 0; n < ORDER; n++) {
    let re = 0;
    let im = 0;
    for (let j = 0; j < ORDER; j++) {
      re += PROJECTION[n * ORDER + j] * real[j];
      im += PROJECTION[n * ORDER + j] * imaginary[j];
    }
    const sign = n & 2 ? -1 : 1;
    terms.push(sign * (n & 1 ? -im : re), sign * (n & 1 ? re : im));
  }
  return { centre, half, carrier, terms };
}

/**
 * Panels whose last two terms are each below the tolerance, for an f that varies on a scale of one
 * near zero. Undefined if that takes more than `most` trials.
 */
export function expand(f: Integrand, tolerance: number, most: number): Panel[] | undefined {
  const panels: Panel[] = [];
  let from = 0;
  let width = 0.5;
  for (let trial = 0; trial < most; trial++) {
    const panel = panelOf(f, from + width / 2, width / 2);
    let error = 0;
    for (let n = 2 * ORDER - 4; n < 2 * ORDER; n++) error += Math.abs(panel.terms[n]);
    const room = clamp(0.85 * (tolerance / error) ** (1 / (ORDER - 2)), 0.3, 1.5);
    if (error <= tolerance) {
      panels.push(panel);
      from += width;
      if (f.tail(from) < tolerance / 10) return panels;
      width = Math.min(width * room * (1 + width / (from + 0.5)), 3 * from);
    } else width *= room;
  }
  return undefined;
}

/** The spherical Bessel functions jₙ(x), exact enough for terms that fall as ours do. */
function fillBessel(x: number): void {
  bessel[0] = x === 0 ? 1 : Math.sin(x) / x;
  if (Math.abs(x) < 2) {
    // The recurrence is unstable upwards here, so take ratios from above.
    for (let n = ORDER - 1, ratio = 0; n > 0; n--) bessel[n] = ratio = x / (2 * n + 1 - x * ratio);
    for (let n = 1; n < ORDER; n++) bessel[n] *= bessel[n - 1];
    return;
  }
  const inverse = 1 / x;
  bessel[1] = (bessel[0] - Math.cos(x)) * inverse;
  for (let n = 2; n < ORDER; n++) bessel[n] = (2 * n - 1) * inverse * bessel[n - 1] - bessel[n - 2];
}

export function fourierIntegral(panels: Panel[], k: number): number {
  let total = 0;
  for (const { centre, half, carrier, terms } of panels) {
    fillBessel((k + carrier) * half);
    let re = 0;
    let im = 0;
    for (let n = 0; n < ORDER; n++) {
      re += terms[2 * n] * bessel[n];
      im += terms[2 * n + 1] * bessel[n];
    }
    total += re * Math.cos(k * centre) - im * Math.sin(k * centre);
  }
  return total;
}
