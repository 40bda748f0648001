import { millsRatio, normalCdf, normalPdf, SQRT_2PI } from "../../numerics/normal";
import { gaussLegendre, integrate } from "../../numerics/quadrature";

// Black's formula for an out-of-the-money option, in units of √(forward·strike), as a function of
// distance = |log(forward/strike)| and deviation = σ√T. Everything else follows by parity.

const RULE = gaussLegendre(8);

/** The time value over its derivative by the deviation: a difference of two Mills ratios. */
function valueOverVega(distance: number, deviation: number): number {
  const centre = -distance / deviation;
  const half = deviation / 2;
  if (half > 0.25 * Math.max(1, -centre))
    return millsRatio(centre + half) - millsRatio(centre - half);
  // The two ratios nearly cancel here, so integrate their derivative instead.
  return half * integrate((t) => millsSlope(centre + half * t), -1, 1, RULE);
}

function millsSlope(z: number): number {
  if (z > -30) return 1 + z * millsRatio(z);
  let series = 1;
  for (let k = 17; k > 1; k -= 2) series = 1 - (k * series) / (z * z);
  return series / (z * z);
}

function logVega(distance: number, deviation: number): number {
  return -0.5 * (distance / deviation) ** 2 - deviation ** 2 / 8 - Math.log(SQRT_2PI);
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

/**
 * The deviation at which the time value is exp(logValue), and so lies `room` below its bound.
 * Newton's method runs on the logarithm of the smaller of the two, inside a bracket.
 */
export function impliedDeviation(distance: number, logValue: number, room: number): number {
  const low = logValue < Math.log(room);
  const atTheMoney = SQRT_2PI * Math.exp(logValue);
  let deviation = low
    ? Math.max(distance / Math.sqrt(-2 * logValue), atTheMoney)
    : Math.max(Math.sqrt(2 * distance), 1.3);
  let [below, above] = [0, Infinity];
  for (let iteration = 0; iteration < 100; iteration++) {
    const vega = logVega(distance, deviation);
    let step: number;
    if (low) {
      const ratio = valueOverVega(distance, deviation);
      step = (logValue - vega - Math.log(ratio)) * ratio;
    } else {
      const left = headroom(distance, deviation);
      step = (Math.log(left / room) * left) / Math.exp(vega);
    }
    if (Math.abs(step) <= 1e-9 * deviation) return deviation + step;
    if (step > 0) below = deviation;
    else above = deviation;
    deviation += step;
    if (!(deviation > below && deviation < above))
      deviation = Math.min((below + above) / 2, 2 * below || above / 2);
  }
  return deviation;
}
