import gammaln from "@stdlib/math-base-special-gammaln";
import type { Random } from "./random";

// Counts by inversion, searching outwards from the mode, so a draw costs about one standard deviation.

const LOG_FACTORIALS = new Float64Array(1 << 16);

function logFactorial(n: number): number {
  if (n < 2) return 0;
  return n < LOG_FACTORIALS.length ? (LOG_FACTORIALS[n] ||= gammaln(n + 1)) : gammaln(n + 1);
}

function logChoose(n: number, k: number): number {
  return logFactorial(n) - logFactorial(k) - logFactorial(n - k);
}

/** `ratio(k)` is P(k + 1) / P(k), for k from `lowest` to `highest`. */
function fromMode(
  random: Random,
  [lowest, mode, highest]: [number, number, number],
  atMode: number,
  ratio: (k: number) => number,
): number {
  let rest = random.uniform() - atMode;
  let up = atMode;
  let down = atMode;
  // Rounding may leave a little mass unspent, which goes to the mode.
  for (let step = 1; rest > 0 && up + down > 1e-18; step++) {
    up = mode + step > highest ? 0 : up * ratio(mode + step - 1);
    if ((rest -= up) <= 0) return mode + step;
    down = mode - step < lowest ? 0 : down / ratio(mode - step);
    if ((rest -= down) <= 0) return mode - step;
  }
  return mode;
}

export function binomial(random: Random, trials: number, chance: number): number {
  if (trials === 0 || chance <= 0) return 0;
  if (chance >= 1) return trials;
  const mode = Math.min(Math.floor((trials + 1) * chance), trials);
  const logPeak =
    logChoose(trials, mode) + mode * Math.log(chance) + (trials - mode) * Math.log1p(-chance);
  const odds = chance / (1 - chance);
  return fromMode(
    random,
    [0, mode, trials],
    Math.exp(logPeak),
    (k) => (odds * (trials - k)) / (k + 1),
  );
}

/** The marked items among `drawn` that are taken from `total` without replacement. */
export function hypergeometric(
  random: Random,
  total: number,
  marked: number,
  drawn: number,
): number {
  const others = total - marked;
  const lowest = Math.max(0, drawn - others);
  const highest = Math.min(marked, drawn);
  if (lowest === highest) return lowest;
  const mode = Math.floor(((drawn + 1) * (marked + 1)) / (total + 2));
  const logPeak =
    logChoose(marked, mode) + logChoose(others, drawn - mode) - logChoose(total, drawn);
  const ratio = (k: number): number =>
    ((marked - k) * (drawn - k)) / ((k + 1) * (others - drawn + k + 1));
  return fromMode(random, [lowest, mode, highest], Math.exp(logPeak), ratio);
}

/** The weights need not add up to one. */
export function multinomial(random: Random, trials: number, weights: number[]): number[] {
  const counts = weights.map(() => 0);
  let weightLeft = weights.reduce((total, weight) => total + weight, 0);
  const last = weights.findLastIndex((weight) => weight > 0);
  for (let k = 0, left = trials; left > 0 && k <= last; k++) {
    counts[k] = k === last ? left : binomial(random, left, weights[k] / weightLeft);
    left -= counts[k];
    weightLeft -= weights[k];
  }
  return counts;
}
