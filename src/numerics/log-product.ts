/** Σ log(1 + weight·x) over values that are not negative, with one logarithm for many terms. */
export function sumOfLogOnePlus(values: Float64Array, weight: number): number {
  let total = 0;
  let product = 1;
  for (let i = 0; i < values.length; i++) {
    const factor = 1 + weight * values[i];
    if (product * factor > 1e300) {
      total += Math.log(product);
      product = 1;
    }
    product *= factor;
  }
  return total + Math.log(product);
}
