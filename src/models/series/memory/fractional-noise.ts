import FFT from "fft.js";
import { fftSize } from "../../../numerics/spectrum";

/** Of the steps of a fractional Brownian motion, (14.5), written so that far lags keep their digits. */
export function noiseCorrelation(hurst: number, lag: number): number {
  if (lag === 0) return 1;
  const beside = (side: number): number => Math.expm1(2 * hurst * Math.log1p(side / lag));
  return 0.5 * lag ** (2 * hurst) * (beside(1) + beside(-1));
}

/**
 * Draws n steps of variance one with exactly these correlations, by Davies and Harte's embedding in
 * a circulant matrix. One transform gives two independent series.
 */
export function noiseSampler(hurst: number, n: number, normal: () => number): () => Float64Array {
  const size = fftSize(2 * (n - 1));
  const fft = new FFT(size);
  const [input, output] = [new Float64Array(2 * size), new Float64Array(2 * size)];
  for (let lag = 0; lag <= size / 2; lag++)
    input[2 * lag] = input[2 * ((size - lag) % size)] = noiseCorrelation(hurst, lag);
  fft.transform(output, input);
  // For this noise no eigenvalue is negative, but for rounding.
  const scales = Float64Array.from({ length: size }, (_, k) =>
    Math.sqrt(Math.max(output[2 * k], 0) / size),
  );
  let drawn = 0;
  return () => {
    const part = drawn++ % 2;
    if (part === 0) {
      for (let k = 0; k < 2 * size; k++) input[k] = scales[k >> 1] * normal();
      fft.transform(output, input);
    }
    return Float64Array.from({ length: n }, (_, t) => output[2 * t + part]);
  };
}
