// The model Φ(L) (1 − L)ᵈ x = Θ(L) ε, (3.1) in Härdle and Mungo, for shocks of variance one.

/** Φ(L) = 1 − Σ arᵢ Lⁱ and Θ(L) = 1 + Σ maⱼ Lʲ. */
export interface Arfima {
  d: number;
  ar: number[];
  ma: number[];
}

/** Φ⁻¹Θ applied to a series that is zero before its start. */
export function armaFilter(ar: number[], ma: number[], input: Float64Array): Float64Array {
  const output = new Float64Array(input.length);
  for (let t = 0; t < input.length; t++) {
    let value = input[t];
    for (let j = 0; j < ma.length && j < t; j++) value += ma[j] * input[t - 1 - j];
    for (let i = 0; i < ar.length && i < t; i++) value += ar[i] * output[t - 1 - i];
    // A response that dies away would end in subnormal numbers, which are slow.
    output[t] = Math.abs(value) < 1e-100 ? 0 : value;
  }
  return output;
}

/** Θ⁻¹Φ, which undoes `armaFilter`. */
export function inverseArmaFilter(ar: number[], ma: number[], input: Float64Array): Float64Array {
  const negated = (coefficients: number[]): number[] => coefficients.map((entry) => -entry);
  return armaFilter(negated(ma), negated(ar), input);
}

export function unitImpulse(length: number, at = 0): Float64Array {
  return new Float64Array(length).fill(1, at, at + 1);
}

export function spectralDensity({ d, ar, ma }: Arfima, frequency: number): number {
  const gain = (coefficients: number[], sign: number): number => {
    const part = (wave: (angle: number) => number): number =>
      coefficients.reduce((total, c, i) => total + sign * c * wave((i + 1) * frequency), 0);
    return (1 + part(Math.cos)) ** 2 + part(Math.sin) ** 2;
  };
  return ((2 * Math.sin(frequency / 2)) ** (-2 * d) * gain(ma, 1)) / (2 * Math.PI * gain(ar, -1));
}
