import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { dot, mean, sum } from "../../numerics/statistics";
import { tooManyFactors } from "./alternate";
import { factorsAt, splinesAt, type Factors } from "./basis";
import { partOfAxis, pointsOf, type Grid } from "./grid";
import { loadingSeries, mapLoadings, substitute, type Substitution } from "./loadings";
import { endOfRun, type Panel } from "./panel";
import { supports, type Support } from "./support";

/** The moneyness and the maturity of every point of a grid. */
export function gridPoints(grid: Grid): [number, number][] {
  const across = Array.from(pointsOf(grid.moneyness));
  return Array.from(pointsOf(grid.maturity)).flatMap((maturity) =>
    across.map((moneyness): [number, number] => [moneyness, maturity]),
  );
}

/** The share of an average day's quotes at each supported point, by linear binning. */
export function designWeights(panel: Panel, grid: Grid, support: Support): Float64Array {
  const { starts, moneyness, maturity } = panel;
  const width = grid.moneyness.points;
  const weights = new Float64Array(width * grid.maturity.points);
  const points = pointsOf(grid.moneyness);
  const along = new Float64Array(2);
  for (let day = 0; day + 1 < starts.length; day++) {
    const share = 1 / (starts[day + 1] - starts[day]);
    for (let from = starts[day], to: number; from < starts[day + 1]; from = to) {
      to = endOfRun(panel, from, starts[day + 1]);
      const band = splinesAt(grid.maturity, 1, maturity[from], along);
      const [below, above] = [share * along[0], share * along[1]];
      for (let q = from; q < to;) {
        // The quotes ascend, so those between two points follow each other.
        const first = q;
        const i = partOfAxis(grid.moneyness, moneyness[q], width - 1);
        const edge = i < width - 2 ? points[i + 1] : Infinity;
        let beyond = 0;
        do beyond += moneyness[q++] - points[i];
        while (q < to && moneyness[q] < edge);
        const right = beyond / (points[i + 1] - points[i]);
        const at = band * width + i;
        weights[at] += below * (q - first - right);
        weights[at + 1] += below * right;
        weights[at + width] += above * (q - first - right);
        weights[at + width + 1] += above * right;
      }
    }
  }
  gridPoints(grid).forEach((point, at) => {
    if (!supports(support, grid, ...point) || weights[at] < 0) weights[at] = 0;
  });
  const total = sum(weights);
  return weights.map((weight) => weight && weight / total);
}

export interface Normalised {
  factors: Factors;
  loadings: Float64Array;
  /** Gives the new loadings from the old, whose prior was standard normal. */
  prior: Substitution;
}

/**
 * The same surfaces from factors that are orthonormal under the weights, with loadings that have
 * mean zero, no correlation and falling variance. So m₀ is the mean log volatility.
 */
export function normalise(
  factors: Factors,
  loadings: Float64Array,
  grid: Grid,
  weights: Float64Array,
): Normalised {
  const { count } = factors;
  const points = gridPoints(grid);
  const roots = weights.map(Math.sqrt);
  // With the roots of the weights taken in, inner products are plain ones.
  const values = new Matrix(
    points.map((point, at) =>
      factorsAt(factors, ...point)
        .slice(1)
        .map((value) => value * roots[at]),
    ),
  );
  const inner = eigen(values.transpose().mmul(values));
  if (!(inner.values[count - 1] > 1e-14 * inner.values[0] + 1e-20)) throw tooManyFactors(count);
  const scaled = (power: number): Matrix =>
    inner.vectors.mmul(Matrix.diag(inner.values.map((value) => value ** power)));

  const centre = Float64Array.from(loadingSeries(loadings, count), mean);
  const scores = Matrix.from1DArray(loadings.length / count, count, loadings)
    .subRowVector(Array.from(centre))
    .mmul(scaled(0.5));
  const rotation = eigen(scores.transpose().mmul(scores)).vectors;
  const shapes = referenceShapes(points, roots);
  const unsigned = values.mmul(scaled(-0.5)).mmul(rotation);
  for (let l = 0; l < count; l++) {
    const likeness = shapes.map((shape) => dot(shape, unsigned.getColumn(l)));
    const closest = likeness.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
    if (closest < 0) rotation.mulColumn(l, -1);
  }

  const toNew = scaled(0.5).mmul(rotation).transpose();
  const prior = {
    shift: Float64Array.from(toNew.to2DArray(), (row) => -dot(row, centre)),
    matrix: Float64Array.from(toNew.to1DArray()),
  };
  const toOld = Float64Array.from(scaled(-0.5).mmul(rotation).to1DArray());
  return {
    factors: substitute(factors, { shift: centre, matrix: toOld }),
    loadings: mapLoadings(loadings, prior),
    prior,
  };
}

/** Largest first. */
function eigen(matrix: Matrix): { values: number[]; vectors: Matrix } {
  const found = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  return { values: found.realEigenvalues.reverse(), vectors: found.eigenvectorMatrix.flipRows() };
}

/** A level, a rise with moneyness, a rise with maturity and a smile. They fix the factors' signs. */
function referenceShapes(points: [number, number][], roots: Float64Array): Float64Array[] {
  const shapes: Float64Array[] = [];
  const forms: ((moneyness: number, maturity: number) => number)[] = [
    () => 1,
    (moneyness) => moneyness,
    (_, maturity) => Math.sqrt(maturity),
    (moneyness) => moneyness ** 2,
  ];
  for (const form of forms) {
    let shape = roots.map((root, at) => root * form(...points[at]));
    for (const earlier of shapes) {
      const overlap = dot(shape, earlier);
      shape = shape.map((value, at) => value - overlap * earlier[at]);
    }
    const length = Math.sqrt(dot(shape, shape));
    if (length > 1e-9) shapes.push(shape.map((value) => value / length));
  }
  return shapes;
}
