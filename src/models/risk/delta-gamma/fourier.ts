import FFT from "fft.js";
import { clamp } from "../../../numerics/elementary";
import { minimiseOnGrid } from "../../../numerics/minimise-scalar";
import { normalCdf } from "../../../numerics/normal";
import { gaussLegendre } from "../../../numerics/quadrature";
import { rootOrEnd } from "../../../numerics/roots";
import { sum } from "../../../numerics/statistics";
import type { Risk } from "../measures";
import { cumulantFunction, cumulantSlope, tiltAt, type QuadraticLoss } from "./quadratic-loss";

// Inversion of the characteristic function. Everything here is in terms of the standardised loss X.

const RULE = gaussLegendre(14);
/** The path leans at most this far from upright, so that Gaussian terms fall along it too. */
const LEAN = 0.65;
const MOST_STEPS = 1000;

/** The largest possible loss, which is finite if gamma is long in every factor. */
function supremum({ slopes, curvatures }: QuadraticLoss): number {
  return sum(curvatures.map((c, j) => (c < 0 ? -(slopes[j] ** 2 / c + c) / 2 : Infinity)));
}

/**
 * P(X > x) and E(X − x)⁺, as the integrals of exp(κ(s) − sx) over 2πis and 2πis². On the imaginary
 * axis these oscillate and fall only like a power. All singularities are real, so the path may
 * instead start at the saddle point and lean downhill, where they fall exponentially.
 */
export function tailAt(loss: QuadraticLoss, x: number): { chance: number; excess: number } {
  if (x >= supremum(loss)) return { chance: 0, excess: 0 };
  const saddle = (y: number): number => {
    const s = tiltAt(loss, y);
    return cumulantSlope(loss, s, 0)[0] - x - 1 / s;
  };
  let re = tiltAt(loss, rootOrEnd(saddle, -10, 30, 1e-6));
  let im = 0;
  const start = cumulantFunction(loss, re, 0)[0] - re * x;
  let [chance, excess] = [0, 0];
  for (let step = 0, height = 0; step < MOST_STEPS && height > -38 && im < 1e15; step++) {
    const { length, angle } = nextStep(loss, x, re, im);
    const [alongRe, alongIm] = [length * Math.cos(angle), length * Math.sin(angle)];
    for (let k = 0; k < RULE.nodes.length; k++) {
      const sRe = re + (alongRe * (1 + RULE.nodes[k])) / 2;
      const sIm = im + (alongIm * (1 + RULE.nodes[k])) / 2;
      const [real, imaginary] = cumulantFunction(loss, sRe, sIm);
      const [size, turn] = [Math.hypot(sRe, sIm), Math.atan2(sIm, sRe)];
      height = real - sRe * x - start;
      const weight = (RULE.weights[k] * length * Math.exp(height)) / size;
      const phase = imaginary - sIm * x + angle - turn;
      chance += weight * Math.sin(phase);
      excess += (weight / size) * Math.sin(phase - turn);
    }
    re += alongRe;
    im += alongIm;
  }
  const scale = Math.exp(start) / (2 * Math.PI);
  return { chance: scale * chance, excess: scale * excess };
}

/** Short beside the nearest singularity and the integrand's slope and bend, so that one rule is exact. */
function nextStep(
  loss: QuadraticLoss,
  x: number,
  re: number,
  im: number,
): { length: number; angle: number } {
  const square = re * re + im * im;
  const [real, imaginary] = cumulantSlope(loss, re, im);
  const [slopeRe, slopeIm] = [real - x - re / square, imaginary + im / square];
  let nearest = Math.sqrt(square);
  let bend = 0;
  loss.curvatures.forEach((c, j) => {
    const rest = Math.hypot(1 - c * re, c * im);
    nearest = Math.min(nearest, rest / Math.abs(c));
    bend += loss.slopes[j] ** 2 / rest ** 3 + (c / rest) ** 2 / 2;
  });
  const length = Math.min(0.6 * nearest, 5 / Math.hypot(slopeRe, slopeIm), 2 / Math.sqrt(bend));
  const lean = im === 0 ? 0 : clamp(Math.atan2(slopeRe, slopeIm), -LEAN, LEAN);
  return { length, angle: Math.PI / 2 + lean };
}

export function exactRisk(loss: QuadraticLoss, level: number): Risk {
  // Cantelli's inequality brackets the quantile.
  const odds = Math.sqrt(level / (1 - level));
  const highest = Math.min(odds, supremum(loss), 200);
  const gap = (x: number): number => Math.log((1 - level) / Math.max(tailAt(loss, x).chance, 0));
  const valueAtRisk = rootOrEnd(gap, -1 / odds, highest, 1e-13);
  const shortfall = valueAtRisk + tailAt(loss, valueAtRisk).excess / (1 - level);
  return { level, valueAtRisk, shortfall };
}

/** The spacing that balances the bounds (1.41) on aliasing and (1.44) on truncation. */
function balancedSpacing(points: number): number {
  const error = (logSpacing: number): number => {
    const spacing = Math.exp(logSpacing);
    const aliasing =
      Math.sqrt(2 / (Math.PI * Math.E)) * Math.exp(-Math.PI / (Math.SQRT2 * spacing));
    const truncation = 2 ** -0.25 / (Math.PI * (Math.SQRT1_2 + 3.98));
    return Math.log(aliasing + truncation * ((points - 0.5) * spacing) ** -1.5);
  };
  return Math.exp(minimiseOnGrid(error, [-4, -2, -1, 0], 1e-4).x);
}

/** The chapter's own inversion (1.39): of the distribution function less the normal one, on a grid. */
export function fftRisks(loss: QuadraticLoss, levels: number[], points: number): Risk[] {
  const size = 4 * 2 ** Math.ceil(Math.log2(points));
  const dt = balancedSpacing(points);
  const [first, dx] = [-Math.PI / dt, (2 * Math.PI) / (size * dt)];
  const input = new Float64Array(2 * size);
  for (let k = 0; k < points; k++) {
    const t = (k + 0.5) * dt;
    const [logSize, phase] = cumulantFunction(loss, 0, t);
    // The factor exp(−ikΔt·x₀) is ±1.
    const factor = (k % 2 ? -1 : 1) / t;
    input[2 * k] = -factor * Math.exp(logSize) * Math.sin(phase);
    input[2 * k + 1] = factor * (Math.exp(logSize) * Math.cos(phase) - Math.exp((-t * t) / 2));
  }
  const output = new Float64Array(2 * size);
  new FFT(size).transform(output, input);
  const tails = new Float64Array(size).map((_, j) => {
    const x = first + j * dx;
    const turned =
      output[2 * j] * Math.cos((dt * x) / 2) + output[2 * j + 1] * Math.sin((dt * x) / 2);
    return normalCdf(-x) - (dt / Math.PI) * turned;
  });
  return levels.map((level) => {
    const at = tails.findIndex((tail) => tail <= 1 - level);
    const back = (dx * (1 - level - tails[at])) / (tails[at - 1] - tails[at]);
    const excess =
      (back * (1 - level + tails[at])) / 2 + dx * (sum(tails.subarray(at)) - tails[at] / 2);
    const valueAtRisk = first + at * dx - back;
    return { level, valueAtRisk, shortfall: valueAtRisk + excess / (1 - level) };
  });
}
