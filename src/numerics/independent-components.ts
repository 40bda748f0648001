import { NoAnswer } from "./failure";
import type { Job } from "./job";
import { dot, mean } from "./statistics";

// FastICA by deflation, with the contrast log cosh (Hyvärinen 1999).

/** The mean of log cosh Z for a standard normal Z. */
const NORMAL_CONTRAST = 0.374567207491438;
/** A series is taken to follow from the others when they leave this little of its deviation. */
const DEPENDENT = 1e-7;
const TOLERANCE = 1e-7;
const MOST_STEPS = 5000;

export interface Components {
  /** One row for each component: its weight on each series. Components have variance one. */
  unmixing: Float64Array[];
  /** One row for each component: its weight in each series. */
  mixing: Float64Array[];
}

function addMultiple(target: Float64Array, factor: number, other: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * other[i];
}

/** Σ weights[k]·vectors[k]. */
export function combined(vectors: Float64Array[], weights: ArrayLike<number>): Float64Array {
  const total = new Float64Array(vectors[0].length);
  vectors.forEach((vector, k) => addMultiple(total, weights[k], vector));
  return total;
}

function normalised(vector: Float64Array): Float64Array {
  const length = Math.sqrt(dot(vector, vector));
  return vector.map((entry) => entry / length);
}

/** Uncorrelated series of variance one that span the given ones, each with its weights on those. */
function whitened(centred: Float64Array[]): { series: Float64Array[]; weights: Float64Array[] } {
  const series: Float64Array[] = [];
  const weights: Float64Array[] = [];
  const n = centred[0].length;
  centred.forEach((given, i) => {
    const rest = given.slice();
    const recipe = new Float64Array(centred.length).fill(1, i, i + 1);
    series.forEach((earlier, k) => {
      const share = dot(rest, earlier) / n;
      addMultiple(rest, -share, earlier);
      addMultiple(recipe, -share, weights[k]);
    });
    if (!(dot(rest, rest) > DEPENDENT ** 2 * dot(given, given))) return;
    const deviation = Math.sqrt(dot(rest, rest) / n);
    series.push(rest.map((x) => x / deviation));
    weights.push(recipe.map((x) => x / deviation));
  });
  return { series, weights };
}

interface Direction {
  w: Float64Array;
  /** How far the mean of log cosh lies from the normal law's, and its gradient on the sphere. */
  contrast: number;
  ascent: Float64Array;
  /** The step along that gradient which is FastICA's. */
  newtonStep: number;
}

function assess(white: Float64Array[], found: Float64Array[], w: Float64Array): Direction {
  const y = combined(white, w);
  const n = y.length;
  let logCosh = 0;
  let bend = 0;
  for (let t = 0; t < n; t++) {
    const size = Math.abs(y[t]);
    const decay = Math.exp(-2 * size);
    const tanh = (1 - decay) / (1 + decay);
    logCosh += size + Math.log(0.5 + 0.5 * decay);
    bend += size * tanh + tanh * tanh - 1;
    y[t] = y[t] < 0 ? -tanh : tanh;
  }
  const gap = logCosh / n - NORMAL_CONTRAST;
  const ascent = w.map((_, k) => (Math.sign(gap) * dot(white[k], y)) / n);
  for (const other of [...found, w]) addMultiple(ascent, -dot(ascent, other), other);
  return { w, contrast: Math.abs(gap), ascent, newtonStep: 1 / Math.max(Math.abs(bend / n), 1e-3) };
}

/**
 * FastICA's own steps can circle for ever where a component is close to normal. So later steps take
 * their length from the last change of the gradient, and are halved until the contrast rises.
 */
function climb(white: Float64Array[], found: Float64Array[], start: Float64Array): Float64Array {
  let here = assess(white, found, normalised(start));
  let step = here.newtonStep;
  for (let trial = 0; trial < MOST_STEPS; trial++) {
    const { w, ascent } = here;
    const slope = Math.sqrt(dot(ascent, ascent));
    if (slope < TOLERANCE || step * slope < 1e-10) return w;
    step = Math.min(step, 1 / slope);
    const next = assess(white, found, normalised(combined([w, ascent], [1, step])));
    if (next.contrast <= here.contrast) {
      step /= 2;
      continue;
    }
    const change = combined([ascent, next.ascent], [1, -1]);
    const secant = (step * dot(ascent, change)) / dot(change, change);
    step = secant > 0 ? secant : 2 * step;
    here = next;
  }
  throw new NoAnswer("The search for independent components did not converge. Use more returns.");
}

/**
 * As many components as the series have dimensions. Each search starts towards the observation
 * that the components so far explain least, so neither order nor units of the series matter.
 */
export function independentComponents(series: Float64Array[], job: Job): Components {
  const centred = series.map((values) => {
    const centre = mean(values);
    return values.map((x) => x - centre);
  });
  const { series: white, weights } = whitened(centred);
  const n = series[0].length;
  const unexplained = new Float64Array(n);
  for (const values of white) values.forEach((x, t) => (unexplained[t] += x * x));
  const found: Float64Array[] = [];
  const mixing = white.map((_, k) => {
    job.progress(k / white.length, "Finding independent components");
    const farthest = unexplained.reduce((best, x, t) => (x > unexplained[best] ? t : best), 0);
    const start = Float64Array.from(white, (values) => values[farthest]);
    for (const other of found) addMultiple(start, -dot(start, other), other);
    found.push(climb(white, found, start));
    const component = combined(white, found[k]);
    component.forEach((y, t) => (unexplained[t] -= y * y));
    return Float64Array.from(centred, (values) => dot(values, component) / n);
  });
  return { unmixing: found.map((w) => combined(weights, w)), mixing };
}
