import type { Points } from "./sobol";

/** Halton's points from index one, each coordinate moved by its shift modulo one. */
export function haltonPoints(shifts: ArrayLike<number>): Points {
  const bases: number[] = [];
  for (let n = 2; bases.length < shifts.length; n++) if (bases.every((p) => n % p)) bases.push(n);
  let index = 0;
  return (into) => {
    index++;
    bases.forEach((base, j) => {
      let sum = shifts[j];
      for (let rest = index, unit = base; rest > 0; rest = (rest / base) | 0, unit *= base)
        sum += (rest % base) / unit;
      into[j] = sum % 1 || Number.EPSILON;
    });
  };
}
