import { InputError } from "./failure";
import { dot } from "./statistics";

/** Several responses regressed on the same regressors. */
export interface Regression {
  /** One list for each response. */
  coefficients: Float64Array[];
  residuals: Float64Array[];
  /** The rows of (XᵀX)⁻¹. */
  inverseGram: Float64Array[];
  /** The residuals' sums of products, by rows, with only the first `used` regressors or with all. */
  residualProducts(used?: number): Float64Array;
}

/** A regressor of which less than this share is left by those before it depends on them. */
const DEPENDENT = 1e-10;

/** Lags are views of one series until they are copied here, which for these takes 440 MB. */
const MOST_NUMBERS = 55_000_000;

function subtractMultiple(x: Float64Array, multiple: number, y: Float64Array): void {
  for (let i = 0; i < x.length; i++) x[i] -= multiple * y[i];
}

/**
 * By modified Gram-Schmidt, which is stable and gives every nested model on the way. Undefined if
 * the regressors depend on each other.
 */
export function leastSquares(
  regressors: Float64Array[],
  responses: Float64Array[],
): Regression | undefined {
  const size = regressors.length;
  const rows = regressors.at(0)?.length ?? 0;
  if (size * rows > MOST_NUMBERS) {
    throw new InputError(
      `lags: a regression of ${rows.toLocaleString("en-US")} rows on ${size} terms needs too much memory. Ask for fewer lags, or select fewer rows.`,
    );
  }
  const columns = [...regressors, ...responses].map((column) => column.slice());
  const upper = regressors.map(() => new Float64Array(columns.length));
  for (let i = 0; i < size; i++) {
    const length = Math.sqrt(dot(columns[i], columns[i]));
    if (!(length > DEPENDENT * Math.sqrt(dot(regressors[i], regressors[i])))) return undefined;
    const unit = columns[i];
    for (let t = 0; t < unit.length; t++) unit[t] /= length;
    upper[i][i] = length;
    for (let j = i + 1; j < columns.length; j++) {
      upper[i][j] = dot(unit, columns[j]);
      subtractMultiple(columns[j], upper[i][j], unit);
    }
  }
  const solve = (right: (row: number) => number): Float64Array => {
    const x = new Float64Array(size);
    for (let i = size - 1; i >= 0; i--) x[i] = (right(i) - dot(x, upper[i])) / upper[i][i];
    return x;
  };
  const inverseColumns = upper.map((_, j) => solve((i) => Number(i === j)));
  const inverseRows = upper.map((_, i) => Float64Array.from(inverseColumns, (column) => column[i]));
  const residuals = columns.slice(size);
  const count = responses.length;
  const products = residuals.flatMap((a) => residuals.map((b) => dot(a, b)));
  return {
    coefficients: responses.map((_, j) => solve((i) => upper[i][size + j])),
    residuals,
    inverseGram: inverseRows.map((a) => Float64Array.from(inverseRows, (b) => dot(a, b))),
    residualProducts: (used = size) =>
      Float64Array.from(products, (product, at) => {
        const [a, b] = [size + Math.floor(at / count), size + (at % count)];
        return upper.slice(used).reduce((total, row) => total + row[a] * row[b], product);
      }),
  };
}
