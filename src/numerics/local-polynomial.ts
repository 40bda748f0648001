import { addOuterProduct, cholesky, solveCholesky } from "./cholesky";
import { dot } from "./statistics";

// Local polynomial regression (Fan and Gijbels 1996) on any number of regressors.

export interface Observations {
  /** One list for each regressor. */
  x: Float64Array[];
  y: Float64Array;
  /** Precisions: the variance of an observation is the common one over its weight. */
  weights?: Float64Array;
}

/** Without their constants, which cancel. */
export const KERNELS = {
  quartic: (u: number): number => (Math.abs(u) < 1 ? (1 - u * u) ** 2 : 0),
  epanechnikov: (u: number): number => (Math.abs(u) < 1 ? 1 - u * u : 0),
  gaussian: (u: number): number => Math.exp(-0.5 * u * u),
};

/** One whole number for each regressor: the powers of a term, or the orders of a derivative. */
export type Powers = readonly number[];

export interface LocalModel {
  terms: Powers[];
  /** Several regressors take its product. */
  kernel: keyof typeof KERNELS;
}

/**
 * All terms up to a total degree, with a highest power for each regressor. So (2, [2]) is a
 * parabola, (2, [2, 1]) is linear in the second regressor, and degree zero is Nadaraya-Watson.
 */
export function polynomialTerms(degree: number, highest: Powers): Powers[] {
  if (highest.length === 0) return [[]];
  return Array.from({ length: Math.min(degree, highest[0]) + 1 }).flatMap((_, power) =>
    polynomialTerms(degree - power, highest.slice(1)).map((rest) => [power, ...rest]),
  );
}

/** The fit at one point. Without `orders`, each method is about the function itself. */
export interface LocalFit {
  estimate(orders?: Powers): number;
  /** The estimate as weights on y: its row of the smoother matrix. */
  smoother(orders?: Powers): Float64Array;
  /** The exact variance of the estimate, where an observation of weight one has variance one. */
  variance(orders?: Powers): number;
  /** The rows of (XᵀWX)⁻¹ in terms of these derivatives: the metric of a constrained fit. */
  inverseGram(orders: Powers[]): Float64Array[];
}

/** A term of which less than this share is left by those before it depends on them. */
const DEPENDENT = 1e-11;

const factorial = (n: number): number => (n > 1 ? n * factorial(n - 1) : 1);

/** Undefined where too few distinct observations lie in the window to fix every term. */
export function localFit(
  data: Observations,
  { terms, kernel }: LocalModel,
  at: ArrayLike<number>,
  bandwidths: ArrayLike<number>,
): LocalFit | undefined {
  const { x, y, weights } = data;
  const size = terms.length;
  const shape = KERNELS[kernel];
  const row = new Float64Array(size);
  const offsets = new Float64Array(x.length);
  /** Calls back with the weight of each observation in the window, after filling `row`. */
  const inWindow = (visit: (i: number, weight: number) => void): void => {
    for (let i = 0; i < y.length; i++) {
      let weight = weights ? weights[i] : 1;
      for (let d = 0; d < x.length && weight > 0; d++) {
        offsets[d] = (x[d][i] - at[d]) / bandwidths[d];
        weight *= shape(offsets[d]);
      }
      if (!(weight > 0)) continue;
      for (let t = 0; t < size; t++) {
        let product = 1;
        for (let d = 0; d < x.length; d++) {
          for (let power = terms[t][d]; power > 0; power--) product *= offsets[d];
        }
        row[t] = product;
      }
      visit(i, weight);
    }
  };

  const gram = new Float64Array(size * size);
  const side = new Float64Array(size);
  inWindow((i, weight) => {
    addOuterProduct(gram, row, weight);
    for (let t = 0; t < size; t++) side[t] += weight * row[t] * y[i];
  });
  const lower = cholesky(gram, size);
  if (!lower || terms.some((_, t) => lower[t * size + t] ** 2 < DEPENDENT * gram[t * size + t]))
    return undefined;

  /** The derivative is this vector times the coefficients. */
  const selector = (orders: Powers = x.map(() => 0)): Float64Array => {
    const term = terms.findIndex((powers) => powers.every((power, d) => power === orders[d]));
    if (term < 0) throw new Error(`The polynomial has no term of orders ${orders.join(", ")}.`);
    const vector = new Float64Array(size);
    vector[term] = orders.reduce(
      (f, order, d) => (f * factorial(order)) / bandwidths[d] ** order,
      1,
    );
    return vector;
  };
  const solved = (orders?: Powers): Float64Array => solveCholesky(lower, selector(orders));
  return {
    estimate: (orders) => dot(solved(orders), side),
    smoother(orders) {
      const direction = solved(orders);
      const result = new Float64Array(y.length);
      inWindow((i, weight) => (result[i] = weight * dot(direction, row)));
      return result;
    },
    variance(orders) {
      const direction = solved(orders);
      let total = 0;
      inWindow((i, weight) => (total += (weight * dot(direction, row)) ** 2 / (weights?.[i] ?? 1)));
      return total;
    },
    inverseGram: (orders) =>
      orders
        .map(solved)
        .map((column) => Float64Array.from(orders, (o) => dot(selector(o), column))),
  };
}

/** The points of a grid with one axis for each regressor. The first runs fastest. */
export function gridPoints(axes: ArrayLike<number>[]): number[][] {
  if (axes.length === 0) return [[]];
  return gridPoints(axes.slice(1)).flatMap((rest) => Array.from(axes[0], (x) => [x, ...rest]));
}
