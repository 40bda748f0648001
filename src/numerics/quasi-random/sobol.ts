import { Random } from "../random";

/** Writes the next point of a sequence in the open unit cube. */
export type Points = (into: Float64Array) => void;

/** Of each coordinate, so that there can be 2³⁰ points. */
const BITS = 30;

const degreeOf = (polynomial: number): number => 31 - Math.clz32(polynomial);

/** Over the field of two elements, with the coefficients as bits: x runs through every residue. */
function isPrimitive(polynomial: number): boolean {
  const top = 1 << degreeOf(polynomial);
  let order = 0;
  for (let power = 1; order === 0 || power !== 1; order++) {
    power <<= 1;
    if (power & top) power ^= polynomial;
  }
  return order === top - 1;
}

/** Sobol's recurrence on the primitive polynomials in order, from odd numbers drawn once, as Jäckel (2002) does. */
function directionNumbers(dimensions: number): number[][] {
  const random = new Random(1);
  const all = [Array.from({ length: BITS }, (_, k) => 1 << (BITS - 1 - k))];
  for (let polynomial = 3; all.length < dimensions; polynomial += 2) {
    if (!isPrimitive(polynomial)) continue;
    const degree = degreeOf(polynomial);
    const v: number[] = [];
    for (let k = 0; k < degree; k++)
      v[k] = (2 * Math.floor(random.uniform() * 2 ** k) + 1) << (BITS - 1 - k);
    for (let k = degree; k < BITS; k++) {
      v[k] = v[k - degree] >> degree;
      for (let lag = 1; lag <= degree; lag++)
        if ((polynomial >> (degree - lag)) & 1) v[k] ^= v[k - lag];
    }
    all.push(v);
  }
  return all.slice(0, dimensions);
}

/** With Matoušek's random linear scrambling and a digital shift, which make each point uniform. */
export function sobolPoints(dimensions: number, random: Random): Points {
  const bits = (count: number): number => Math.floor(random.uniform() * 2 ** count);
  const directions = directionNumbers(dimensions).map((numbers) => {
    // Each bit flips itself and some of the less significant ones.
    const flips = Array.from({ length: BITS }, (_, bit) => (1 << bit) | bits(bit));
    return numbers.map((v) =>
      flips.reduce((sum, flip, bit) => ((v >> bit) & 1 ? sum ^ flip : sum), 0),
    );
  });
  const state = Int32Array.from(directions, () => bits(BITS));
  let index = 0;
  return (into) => {
    // In Gray's order each point differs from the last by one direction number.
    const changed = degreeOf(++index & -index);
    for (let j = 0; j < dimensions; j++) {
      into[j] = (state[j] + 0.5) / (1 << BITS);
      state[j] ^= directions[j][changed];
    }
  };
}
