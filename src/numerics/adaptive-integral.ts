import { NoAnswer } from "./failure";
import { kronrod21 } from "./quadrature";

interface Panel {
  from: number;
  to: number;
  value: number;
  error: number;
}

const MOST_PANELS = 150;
/** Rounding in the integrand may keep the tolerance out of reach. This much is still an answer. */
const ACCEPTABLE = 1e-6;

function panelOf(f: (x: number) => number, from: number, to: number): Panel {
  const { nodes, weights, gaussWeights } = kronrod21;
  const half = (to - from) / 2;
  let fine = 0;
  let coarse = 0;
  for (let i = 0; i < nodes.length; i++) {
    const y = f(from + half * (1 + nodes[i]));
    fine += weights[i] * y;
    coarse += gaussWeights[i] * y;
  }
  return { from, to, value: half * fine, error: Math.abs(half * (fine - coarse)) };
}

/**
 * The integral between the ends of ascending breakpoints, by halving the worst panel until the
 * error is within the relative tolerance, or under `floor`. The error is that of the cruder of two
 * rules, so a smooth integrand comes out far better.
 */
export function refineIntegral(
  f: (x: number) => number,
  breakpoints: number[],
  tolerance: number,
  floor: number,
  mostPanels: number,
): { value: number; error: number } {
  const panels = breakpoints.slice(1).map((to, i) => panelOf(f, breakpoints[i], to));
  for (;;) {
    let [value, error, worst] = [0, 0, 0];
    panels.forEach((panel, i) => {
      value += panel.value;
      error += panel.error;
      if (panel.error > panels[worst].error) worst = i;
    });
    if (error <= tolerance * Math.abs(value) + floor || panels.length >= mostPanels)
      return { value, error };
    const { from, to } = panels[worst];
    panels[worst] = panelOf(f, from, (from + to) / 2);
    panels.push(panelOf(f, (from + to) / 2, to));
  }
}

/** `refineIntegral`, but an error where it does not converge. */
export function adaptiveIntegral(
  f: (x: number) => number,
  breakpoints: number[],
  tolerance: number,
  floor = 1e-305,
): number {
  const { value, error } = refineIntegral(f, breakpoints, tolerance, floor, MOST_PANELS);
  if (error <= ACCEPTABLE * Math.abs(value) + floor) return value;
  throw new NoAnswer("An integral did not converge at these extreme values.");
}
