import type { Product } from "../../numerics/sparse-product";
import { invertInPlace } from "../../numerics/symmetric";
import type { Factors } from "./basis";
import { packed, type Design } from "./design";

/** Each day's loadings, where their prior is standard normal. */
export interface DailyLoadings {
  loadings: Float64Array;
  /** The covariance that is left after seeing the day's quotes, one matrix per day. */
  doubt: Float64Array;
  /** The least-squares criterion plus the prior's terms. */
  criterion: number;
}

/** The errors of a day's quotes are correlated, so J of them count as √J against the prior. */
export function priorWeight(noise: number, quotes: number): number {
  return noise * Math.sqrt(quotes);
}

/**
 * Equations (16) to (18) of Fengler, Härdle and Mammen (2007). `noise` is the variance of a quote's
 * error: as it goes to zero, the prior drops out and this is their least-squares step.
 */
export function dailyLoadings(
  design: Design,
  times: Record<"gram" | "cross", Product>,
  factors: Factors,
  noise: number,
): DailyLoadings {
  const { count } = factors;
  const size = count + 1;
  const triangle = packed(size, 0);
  const products = times.gram(pairProducts(design, factors), triangle);
  const crosses = times.cross(factors.coefficients, size);
  const days = design.counts.length;
  const loadings = new Float64Array(days * count);
  const doubt = new Float64Array(days * count * count);
  const right = new Float64Array(count);
  let criterion = 0;
  for (let day = 0; day < days; day++) {
    const weight = priorWeight(noise, design.counts[day]);
    const at = day * count * count;
    for (let l = 0; l < count; l++) {
      right[l] = crosses[day * size + l + 1] - products[day * triangle + packed(l + 1, 0)];
      for (let k = 0; k < count; k++)
        doubt[at + l * count + k] = products[day * triangle + packed(l + 1, k + 1)] / weight;
      doubt[at + l * count + l] += 1;
    }
    criterion += weight * Math.log(invertInPlace(doubt, count, at));
    criterion += design.squares[day] - 2 * crosses[day * size] + products[day * triangle];
    for (let l = 0; l < count; l++) {
      let loading = 0;
      for (let k = 0; k < count; k++) loading += (doubt[at + l * count + k] * right[k]) / weight;
      loadings[day * count + l] = loading;
      criterion -= loading * right[l];
    }
  }
  return { loadings, doubt, criterion };
}

/** For each pair of the basis, what it adds to the inner products of the functions. */
function pairProducts({ pairs }: Design, { count, coefficients }: Factors): Float64Array {
  const size = count + 1;
  const products = new Float64Array(pairs.first.length * packed(size, 0));
  for (let pair = 0, at = 0; pair < pairs.first.length; pair++) {
    const a = pairs.first[pair] * size;
    const b = pairs.second[pair] * size;
    for (let l = 0; l < size; l++) {
      for (let k = 0; k <= l; k++) {
        const mirrored = a === b ? 0 : coefficients[b + l] * coefficients[a + k];
        products[at++] = coefficients[a + l] * coefficients[b + k] + mirrored;
      }
    }
  }
  return products;
}

/** The substitution z = shift + matrix · w, with the matrix by rows. */
export interface Substitution {
  shift: Float64Array;
  matrix: Float64Array;
}

/** The functions that give the same surfaces from w as these do from z. */
export function substitute(factors: Factors, { shift, matrix }: Substitution): Factors {
  const { count, coefficients: old } = factors;
  const coefficients = new Float64Array(old.length);
  for (let at = 0; at < old.length; at += count + 1) {
    coefficients[at] = old[at];
    for (let l = 0; l < count; l++) {
      const value = old[at + l + 1];
      coefficients[at] += shift[l] * value;
      for (let k = 0; k < count; k++) coefficients[at + k + 1] += matrix[l * count + k] * value;
    }
  }
  return { ...factors, coefficients };
}

/** z for each row of w. */
export function mapLoadings(rows: Float64Array, { shift, matrix }: Substitution): Float64Array {
  const count = shift.length;
  return rows.map((_, at) => {
    const l = at % count;
    let value = shift[l];
    for (let k = 0; k < count; k++) value += matrix[l * count + k] * rows[at - l + k];
    return value;
  });
}

/** One series per factor, from one row per day. */
export function loadingSeries(loadings: Float64Array, count: number): Float64Array[] {
  return Array.from({ length: count }, (_, l) =>
    Float64Array.from({ length: loadings.length / count }, (_, day) => loadings[day * count + l]),
  );
}
