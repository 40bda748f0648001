import { clamp } from "./elementary";

export interface GridAxis {
  from: number;
  to: number;
  /** At least three. */
  steps: number;
}

/** The first of the four nodes around x, and Lagrange's weights on them. */
function stencil({ from, to, steps }: GridAxis, x: number): { first: number; weights: number[] } {
  const place = ((x - from) / (to - from)) * steps;
  const first = clamp(Math.floor(place) - 1, 0, steps - 3);
  const [a, b, c, d] = [0, 1, 2, 3].map((k) => place - first - k);
  return { first, weights: [(-b * c * d) / 6, (a * c * d) / 2, (-a * b * d) / 2, (a * b * c) / 6] };
}

function node({ from, to, steps }: GridAxis, k: number): number {
  return k === steps ? to : from + ((to - from) * k) / steps;
}

/** Cubic interpolation of a costly f with several results, whose nodes are computed on first use. */
export function gridInterpolant(
  f: (x: number, y: number) => number[],
  across: GridAxis,
  down: GridAxis,
): (x: number, y: number) => number[] {
  const known = new Array<number[] | undefined>((across.steps + 1) * (down.steps + 1));
  return (x, y) => {
    const [columns, rows] = [stencil(across, x), stencil(down, y)];
    const totals: number[] = [];
    for (let i = columns.first; i < columns.first + 4; i++) {
      for (let j = rows.first; j < rows.first + 4; j++) {
        const values = (known[i * (down.steps + 1) + j] ??= f(node(across, i), node(down, j)));
        const weight = columns.weights[i - columns.first] * rows.weights[j - rows.first];
        for (let k = 0; k < values.length; k++) totals[k] = (totals[k] ?? 0) + weight * values[k];
      }
    }
    return totals;
  };
}
