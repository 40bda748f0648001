import { CholeskyDecomposition, inverse, Matrix, QrDecomposition, solve } from "ml-matrix";
import { NoAnswer } from "../../../numerics/failure";
import { sum } from "../../../numerics/statistics";
import { chiSquareTail } from "../../../numerics/test-tails";
import { commonAxes, eigenvectors, logDeterminantOf, variancesAlong, type Scatter } from "./common";
import type { CurveBasis } from "./curve-basis";

export interface ComponentSettings {
  count: number;
  common: boolean;
  /** Without it, a curve is the list of its values. */
  basis?: CurveBasis;
  /** The weight α of the roughness of a component. */
  smoothing: number;
}

/** The lists of variances cover all components. The others have a column for each that was asked for. */
export interface GroupComponents {
  /** A row for each point. Smoothed components have no errors. */
  loadings: number[][];
  loadingErrors?: number[][];
  variances: number[];
  varianceErrors?: number[];
  /** What each adds to the explained variance. Smoothed components overlap, so it can be less than their own. */
  shares: number[];
  /** A row for each curve. */
  scores: number[][];
  /** The curves as the mean and the components give them. */
  fitted: number[][];
}

export interface Components {
  groups: GroupComponents[];
  test?: { statistic: number; df: number; pValue: number };
}

const rootOf = (matrix: Matrix): Matrix =>
  new CholeskyDecomposition(Matrix.add(matrix, matrix.transpose()).div(2)).lowerTriangularMatrix;

/** Coordinates in which the inner product of two curves is the ordinary one. */
function coordinatesOf(
  points: number,
  { basis, smoothing }: ComponentSettings,
): Record<"toPoints" | "fromPoints" | "damping", Matrix> {
  const same = Matrix.eye(points);
  if (!basis) return { toPoints: same, fromPoints: same, damping: same };
  const unroot = inverse(rootOf(basis.gram));
  const toPoints = basis.values.mmul(unroot.transpose());
  if (Number.isNaN(logDeterminantOf(toPoints.transpose().mmul(toPoints))))
    throw new NoAnswer("basis_size: the points do not determine so many functions. Use fewer.");
  const penalty = unroot.mmul(basis.roughness).mmul(unroot.transpose()).mul(smoothing);
  return {
    toPoints,
    fromPoints: solve(toPoints, same),
    damping: inverse(rootOf(penalty.add(Matrix.eye(unroot.rows)))),
  };
}

/** Flury's (1988) asymptotic errors under normality, which for one group are Anderson's. */
function errorsOf(
  loadings: Matrix,
  groups: Scatter[],
  variances: number[][],
  count: number,
): number[][] {
  const spread = (j: number, h: number): number =>
    j === h
      ? 0
      : 1 /
        sum(
          groups.map(({ freedom }, i) => {
            const [a, b] = [variances[i][j], variances[i][h]];
            return (freedom * (a - b) ** 2) / (a * b);
          }),
        );
  const spreads = Array.from({ length: count }, (_, h) => variances[0].map((_, j) => spread(j, h)));
  return loadings
    .to2DArray()
    .map((row) =>
      spreads.map((list) => Math.sqrt(sum(list.map((value, j) => value * row[j] ** 2)))),
    );
}

/** Each group is a list of curves on the same points. Variances have the divisor n − 1. */
export function principalComponents(curves: number[][][], settings: ComponentSettings): Components {
  const { count, common, smoothing } = settings;
  const { toPoints, fromPoints, damping } = coordinatesOf(curves[0][0].length, settings);
  const groups = curves.map((rows) => {
    const coordinates = settings.basis
      ? new Matrix(rows).mmul(fromPoints.transpose())
      : new Matrix(rows);
    const centre = coordinates.mean("column");
    const centred = coordinates.subRowVector(centre);
    const freedom = rows.length - 1;
    return { centre, centred, freedom, covariance: centred.transpose().mmul(centred).div(freedom) };
  });
  if (common && groups.some(({ covariance }) => Number.isNaN(logDeterminantOf(covariance)))) {
    throw new NoAnswer(
      "data: in one group some points follow from the others, so the likelihood of common components has no maximum. Use fewer points, or a smaller basis.",
    );
  }
  const damped = groups.map(({ covariance, freedom }) => ({
    covariance: damping.mmul(covariance).mmul(damping.transpose()),
    freedom,
  }));
  const shared = common ? commonAxes(damped) : undefined;
  const size = damping.rows;
  const leading = [...Array(count).keys()];

  const results = groups.map(({ centre, centred, covariance, freedom }, g): GroupComponents => {
    const axes = damping.transpose().mmul(shared?.axes ?? eigenvectors(damped[g].covariance));
    const first = toPoints.mmul(axes).transpose().to2DArray();
    first.forEach((values, l) => {
      const largest = Math.max(...values.map(Math.abs));
      const sign = Math.sign(values.find((value) => Math.abs(value) > 1e-6 * largest) ?? 1);
      axes.mulColumn(l, sign / Math.hypot(...axes.getColumn(l)));
    });
    const along = (directions: Matrix, of: Matrix): number[] =>
      variancesAlong(directions, of).map((value) => Math.max(value, 0));
    const span = smoothing > 0 ? new QrDecomposition(axes).orthogonalMatrix : axes;
    const kept = span.subMatrixColumn(leading);
    const loadings = toPoints.mmul(axes);
    const variances = along(axes, covariance);
    const peers = common ? groups : [groups[g]];
    return {
      loadings: loadings.subMatrixColumn(leading).to2DArray(),
      variances,
      shares: along(span, covariance).map((value) => value / covariance.trace()),
      scores: centred.mmul(axes.subMatrixColumn(leading)).to2DArray(),
      fitted: centred
        .mmul(kept)
        .mmul(toPoints.mmul(kept).transpose())
        .addRowVector(toPoints.mmul(Matrix.columnVector(centre)).transpose())
        .to2DArray(),
      ...(smoothing === 0 && {
        varianceErrors: variances.map((value) => value * Math.sqrt(2 / freedom)),
        loadingErrors: errorsOf(
          loadings,
          peers,
          peers.map((peer) => along(axes, peer.covariance)),
          count,
        ),
      }),
    };
  });
  if (!shared) return { groups: results };
  // Smoothing makes matrices differ that have the same axes, so the test goes without it.
  const { statistic } = smoothing > 0 ? commonAxes(groups) : shared;
  const df = ((groups.length - 1) * size * (size - 1)) / 2;
  return { groups: results, test: { statistic, df, pValue: chiSquareTail(statistic, df) } };
}
