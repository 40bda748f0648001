import { millsRatio, normalCdf, normalPdf, SQRT_2PI } from "../../numerics/normal";
import { gaussLegendre, integrate } from "../../numerics/quadrature";
import { bracketOf, findRoot } from "../../numerics/roots";

// Black's formula for an out-of-the-money option, in units of √(forward·strike), as a function of
// distance = |log(forward/strike)| and deviation = σ√T. Everything else follows by parity.

const RULE = gaussLegendre(8);
const LOG_SQRT_2PI = Math.log(SQRT_2PI);

/** The time value over its derivative by the deviation: a difference of two Mills ratios. */
function valueOverVega(distance: number, deviation: number): number {
  const centre = -distance / deviation;
  const half = deviation / 2;
  if (half > 0.25 * Math.max(1, -centre))
    return millsRatio(centre + half) - millsRatio(centre - half);
  // The two ratios nearly cancel here, so expand their difference, or integrate their derivative.
  if (distance < 2 && centre > -30) return millsDifference(centre, half);
  return half * integrate((t) => millsSlope(centre + half * t), -1, 1, RULE);
}

/** By Taylor's series, from M′ = 1 + zM. Its recurrence magnifies errors by about exp(|z|·half). */
function millsDifference(z: number, half: number): number {
  const shift = z * half;
  const square = half * half;
  let even = millsRatio(z);
  let odd = half * (1 + z * even);
  let total = odd;
  for (let n = 2; Math.abs(odd) > 1e-17 * total && n < 40; n += 2) {
    even = (shift * odd + square * even) * (1 / n);
    odd = (shift * even + square * odd) * (1 / (n + 1));
    total += odd;
  }
  return 2 * total;
}

function millsSlope(z: number): number {
  if (z > -30) return 1 + z * millsRatio(z);
  let series = 1;
  for (let k = 17; k > 1; k -= 2) series = 1 - (k * series) / (z * z);
  return series / (z * z);
}

function logVega(distance: number, deviation: number): number {
  const z = distance / deviation;
  return -0.5 * z * z - (deviation * deviation) / 8 - LOG_SQRT_2PI;
}

/** How far the time value lies below its upper bound, exp(−distance/2). */
function headroom(distance: number, deviation: number): number {
  const d = deviation / 2 - distance / deviation;
  const tail = normalCdf(-d) + normalPdf(d) * millsRatio(d - deviation);
  return Math.exp(-distance / 2) * tail;
}

export function timeValue(distance: number, deviation: number): number {
  if (deviation === 0) return 0;
  if (deviation / 2 - distance / deviation > 1) {
    return Math.exp(-distance / 2) - headroom(distance, deviation);
  }
  return Math.exp(logVega(distance, deviation)) * valueOverVega(distance, deviation);
}

// For a small deviation the time value is Bachelier's, distance·(φ(z)/z − Φ(−z)) at z = distance/deviation.
// The table holds z at even steps of √(TOP − log(value/distance)), in which it is nearly linear.
const [TOP, STEP, ENTRIES] = [4, 1 / 16, 450];
const BACHELIER = Float64Array.from({ length: ENTRIES }, (_, i) => {
  const gap = (z: number): number =>
    Math.log(millsSlope(-z) / z) - (z * z) / 2 - LOG_SQRT_2PI - (TOP - (i * STEP) ** 2);
  return findRoot(gap, bracketOf(gap, 1e-3, 50), 1e-6);
});

function smallDeviation(distance: number, logValue: number): number {
  const position = Math.sqrt(TOP - logValue + Math.log(distance)) / STEP;
  if (!(position >= 0)) return SQRT_2PI * (Math.exp(logValue) + distance / 2);
  const i = Math.min(Math.floor(position), ENTRIES - 2);
  return distance / (BACHELIER[i] + (position - i) * (BACHELIER[i + 1] - BACHELIER[i]));
}

/**
 * The deviation at which the time value is exp(logValue), and so lies `room` below its bound.
 * Householder's method of order four runs on the logarithm of the smaller of the two, inside a bracket.
 */
export function impliedDeviation(distance: number, logValue: number, room: number): number {
  const low = logValue < Math.log(room);
  let deviation = low ? smallDeviation(distance, logValue) : Math.max(Math.sqrt(2 * distance), 1.3);
  let below = 0;
  let above = Infinity;
  for (let iteration = 0; iteration < 100; iteration++) {
    const vega = logVega(distance, deviation);
    // Newton's step, and the logarithm's slope.
    let newton: number;
    let slope: number;
    if (low) {
      const ratio = valueOverVega(distance, deviation);
      newton = (logValue - vega - Math.log(ratio)) * ratio;
      slope = 1 / ratio;
    } else {
      const left = headroom(distance, deviation);
      slope = -Math.exp(vega) / left;
      newton = Math.log(room / left) / slope;
    }
    // Its second and third derivatives over the first.
    const z = distance / deviation;
    const bend = (z * z) / deviation - deviation / 4 - slope;
    const twist = bend * (bend - slope) - (3 * z * z) / (deviation * deviation) - 0.25;
    const factor = (1 + (newton * bend) / 2) / (1 + newton * (bend + (newton * twist) / 6));
    const step = factor > 0.5 && factor < 2 ? newton * factor : newton;
    if (Math.abs(newton) * (1 / deviation + Math.abs(bend)) <= 1e-4) return deviation + step;
    if (step > 0) below = deviation;
    else above = deviation;
    deviation += step;
    if (!(deviation > below && deviation < above))
      deviation = Math.min((below + above) / 2, 2 * below || above / 2);
  }
  return deviation;
}
