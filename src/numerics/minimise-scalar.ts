export interface ScalarMinimum {
  x: number;
  value: number;
}

const GOLDEN = (3 - Math.sqrt(5)) / 2;

/**
 * The lowest point of f between the ends of an ascending grid, which may be an end itself:
 * the best grid point, refined between its neighbours by Brent's method.
 */
export function minimiseOnGrid(
  f: (x: number) => number,
  grid: ArrayLike<number>,
  tolerance: number,
): ScalarMinimum {
  const points = Array.from(grid, (x) => ({ x, value: f(x) }));
  const at = points.reduce((best, point, i) => (point.value < points[best].value ? i : best), 0);
  let best = points[at];
  let second = points[Math.max(at - 1, 0)];
  let third = points[Math.min(at + 1, points.length - 1)];
  let [low, high] = [second.x, third.x];
  let step = high - low;
  let earlierStep = step;
  while (Math.max(best.x - low, high - best.x) > 2 * tolerance) {
    const wider = best.x - low > high - best.x ? low - best.x : high - best.x;
    const vertex = parabolaStep(best, second, third);
    const inside = best.x + vertex > low + tolerance && best.x + vertex < high - tolerance;
    if (inside && Math.abs(vertex) < Math.abs(earlierStep) / 2)
      [earlierStep, step] = [step, vertex];
    else [earlierStep, step] = [wider, GOLDEN * wider];
    const x = best.x + (Math.abs(step) < tolerance ? Math.sign(wider) * tolerance : step);
    const trial = { x, value: f(x) };
    if (trial.value < best.value) {
      if (x < best.x) high = best.x;
      else low = best.x;
      [best, second, third] = [trial, best, second];
    } else {
      if (x < best.x) low = x;
      else high = x;
      if (trial.value <= second.value || second === best) [second, third] = [trial, second];
      else if (trial.value <= third.value || third === best) third = trial;
    }
  }
  return best;
}

/** From the first point to the vertex of the parabola through all three; NaN if there is none. */
function parabolaStep(first: ScalarMinimum, second: ScalarMinimum, third: ScalarMinimum): number {
  const r = (first.x - second.x) * (first.value - third.value);
  const q = (first.x - third.x) * (first.value - second.value);
  return ((first.x - third.x) * q - (first.x - second.x) * r) / (2 * (r - q));
}
