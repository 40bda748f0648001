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

/**
 * For many convolutions with one sequence. The function returns the first `count` terms of
 * Σⱼ weights[j] values[t − j], with an error of about 1e-16 of the largest term.
 */
export function convolver(
  values: Float64Array,
  count = values.length,
): (weights: Float64Array) => Float64Array {
  const size = fftSize(Math.min(values.length, count) + count - 1);
  const fft = new FFT(size);
  const padded = new Float64Array(size);
  const [fixed, product, result] = [0, 1, 2].map(() => new Float64Array(2 * size));
  const transform = (out: Float64Array, x: Float64Array): void => {
    padded.fill(0).set(x.subarray(0, count));
    fft.realTransform(out, padded);
    fft.completeSpectrum(out);
  };
  transform(fixed, values);
  return (weights) => {
    transform(product, weights);
    multiplyInto(product, fixed);
    fft.inverseTransform(result, product);
    const terms = new Float64Array(count);
    for (let t = 0; t < count; t++) terms[t] = result[2 * t];
    return terms;
  };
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
