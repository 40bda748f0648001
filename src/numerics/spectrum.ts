import FFT from "fft.js";
import { mean } from "./statistics";

// Complex numbers are stored as fft.js has them: real and imaginary parts in turn.

/** The smallest size of an FFT that holds this many terms. */
export function fftSize(terms: number): number {
  return 2 ** Math.max(2, Math.ceil(Math.log2(terms)));
}

function multiplyInto(x: Float64Array, y: Float64Array): void {
  for (let k = 0; k < x.length; k += 2) {
    const real = x[k] * y[k] - x[k + 1] * y[k + 1];
    x[k + 1] = x[k] * y[k + 1] + x[k + 1] * y[k];
    x[k] = real;
  }
}

/** A transform's tables cost as much as two transforms, so those of the last small size are kept. */
let kept: { fft: FFT; padded: Float64Array; spectrum: Float64Array } | undefined;
const MOST_KEPT = 2 ** 16;

function planOf(size: number): NonNullable<typeof kept> {
  if (kept?.padded.length === size) return kept;
  const [padded, spectrum] = [new Float64Array(size), new Float64Array(2 * size)];
  const plan = { fft: new FFT(size), padded, spectrum };
  if (size <= MOST_KEPT) kept = plan;
  return plan;
}

/**
 * For many convolutions with one sequence. The function returns the first `count` terms of
 * Σⱼ weights[j] values[t − j], with an error of about 1e-16 of the largest term.
 */
export function convolver(
  values: Float64Array,
  count = values.length,
): (weights: Float64Array) => Float64Array {
  const size = fftSize(Math.min(values.length, count) + count - 1);
  const { fft, padded, spectrum } = planOf(size);
  const transform = (x: Float64Array): void => {
    padded.fill(0).set(x.subarray(0, count));
    fft.realTransform(spectrum, padded);
  };
  transform(values);
  const fixed = spectrum.slice(0, size + 2);
  return (weights) => {
    transform(weights);
    multiplyInto(spectrum.subarray(0, size + 2), fixed);
    // Hartley's transform, Re − Im, is real and its own inverse, which halves the way back.
    toHartley(spectrum, padded, size);
    fft.realTransform(spectrum, padded);
    const terms = new Float64Array(count);
    toHartley(spectrum, terms, size);
    for (let t = 0; t < count; t++) terms[t] /= size;
    return terms;
  };
}

/** From the first half of a real sequence's transform. */
function toHartley(spectrum: Float64Array, out: Float64Array, size: number): void {
  const half = Math.min(size >> 1, out.length - 1);
  for (let k = 0; k <= half; k++) out[k] = spectrum[2 * k] - spectrum[2 * k + 1];
  for (let k = half + 1; k < out.length; k++)
    out[k] = spectrum[2 * (size - k)] + spectrum[2 * (size - k) + 1];
}

/** The first `count` terms of the convolution; all of them if it is left out. */
export function convolve(
  x: Float64Array,
  y: Float64Array,
  count = x.length + y.length - 1,
): Float64Array {
  return convolver(x, count)(y);
}

/**
 * |Σₜ xₜ exp(iλt)|² / 2πn at λ = 2πj / n, for j from one to `count`. Bluestein's chirp turns a
 * transform of any length into a convolution.
 */
export function periodogram(values: Float64Array, count = values.length >> 1): Float64Array {
  const n = values.length;
  const size = fftSize(n + count);
  const fft = new FFT(size);
  const [chirped, chirp, first, second] = [0, 1, 2, 3].map(() => new Float64Array(2 * size));
  // The mean has no part in these frequencies, but its rounding errors would.
  const centre = mean(values);
  for (let t = 0; t < n; t++) {
    const angle = (Math.PI * ((t * t) % (2 * n))) / n;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    chirped[2 * t] = (values[t] - centre) * cos;
    chirped[2 * t + 1] = (centre - values[t]) * sin;
    const before = 2 * ((size - t) % size);
    chirp[before] = cos;
    chirp[before + 1] = sin;
    if (t > count) continue;
    chirp[2 * t] = cos;
    chirp[2 * t + 1] = sin;
  }
  fft.transform(first, chirped);
  fft.transform(second, chirp);
  multiplyInto(first, second);
  fft.inverseTransform(second, first);
  return Float64Array.from(
    { length: count },
    (_, j) => (second[2 * j + 2] ** 2 + second[2 * j + 3] ** 2) / (2 * Math.PI * n),
  );
}
