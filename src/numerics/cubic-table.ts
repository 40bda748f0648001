const PER_UNIT = 32;

/**
 * A smooth f for the inner loop of a simulation: between ±`reach` by cubic interpolation on a fine
 * grid, and beyond by f itself. The error is 2e-8 times the fourth derivative.
 */
export function cubicTable(f: (x: number) => number, reach: number): (x: number) => number {
  const centre = reach * PER_UNIT + 2;
  const values = new Float64Array(2 * centre + 1).map((_, i) => f((i - centre) / PER_UNIT));
  if (!values.every(Number.isFinite)) return f;
  return (x) => {
    if (!(Math.abs(x) < reach)) return f(x);
    const place = x * PER_UNIT + centre;
    const i = place | 0;
    const u = place - i;
    const left = values[i];
    const right = values[i + 1];
    const bendLeft = values[i - 1] - 2 * left + right;
    const bendRight = left - 2 * right + values[i + 2];
    const bend = ((2 - u) * bendLeft + (1 + u) * bendRight) * (1 / 6);
    return left + u * (right - left) + u * (u - 1) * bend;
  };
}
