import { logNormalCdf, normalCdf } from "../../../numerics/normal";

// Φ on a fine grid. Its steps bound the true value from both sides, which settles nearly every draw.

const REACH = 9;
const STEPS_PER_UNIT = 256;
const LAST = 2 * REACH * STEPS_PER_UNIT + 2;

function pointAt(step: number): number {
  if (step === 0) return -Infinity;
  return step === LAST ? Infinity : (step - 1) / STEPS_PER_UNIT - REACH;
}

export const CHANCES = Float64Array.from({ length: LAST + 1 }, (_, k) => normalCdf(pointAt(k)));

/** −log(1 − chance). */
export const HAZARDS = CHANCES.map((_, k) => (k === LAST ? Infinity : -logNormalCdf(-pointAt(k))));

/** Φ(x) lies between the chances of this step and the next. */
export function stepBelow(x: number): number {
  if (x < -REACH) return 0;
  return x >= REACH ? LAST - 1 : (((x + REACH) * STEPS_PER_UNIT) | 0) + 1;
}

/** Φ(x), within a relative 2e-4 down to 1e-19. */
export function quickChance(x: number): number {
  if (x < -REACH) return 0;
  if (x >= REACH) return 1;
  const place = (x + REACH) * STEPS_PER_UNIT + 1;
  const step = place | 0;
  return CHANCES[step] + (place - step) * (CHANCES[step + 1] - CHANCES[step]);
}
