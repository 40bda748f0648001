// Both pass over NaN, which stands for a missing value.

export function isMonotone(values: Float64Array): boolean {
  const present = values.filter((value) => !Number.isNaN(value));
  const direction = directionOf(present);
  return (
    present.length > 1 &&
    present.every((value, i) => i === 0 || direction * (value - present[i - 1]) > 0)
  );
}

export function directionOf(values: Float64Array): number {
  const [first, second] = values.filter((value) => !Number.isNaN(value));
  return Math.sign(second - first);
}
