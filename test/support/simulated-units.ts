import { Random } from "../../src/numerics/random";

/** Cobb-Douglas units with decreasing returns, a round output frontier and half-normal waste. */
export function simulatedSides(units, inputs, outputs, seed = 1) {
  const random = new Random(seed);
  const x = Array.from({ length: units }, () =>
    Array.from({ length: inputs }, () => 1 + 9 * random.uniform()),
  );
  const y = x.map((row) => {
    const most = row.reduce((product, value) => product * value ** (0.8 / inputs), 1);
    const made = most * Math.exp(-0.3 * Math.abs(random.normal()));
    const mix = Array.from({ length: outputs }, () => 0.1 + random.uniform());
    return mix.map((share) => (made * share) / Math.hypot(...mix));
  });
  return [x, y];
}
