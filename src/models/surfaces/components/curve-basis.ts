import { Matrix } from "ml-matrix";
import { gaussLegendre } from "../../../numerics/quadrature";
import { CubicBasis } from "../../../numerics/spline";

/** Functions on the interval of the points. The matrices are those of Benko and Härdle (2005). */
export interface CurveBasis {
  /** A row for each point. */
  values: Matrix;
  /** W, the integrals of their products. */
  gram: Matrix;
  /** K, the same of their second derivatives. */
  roughness: Matrix;
}

/** Orthonormal and periodic: a constant, and then a sine and a cosine of each frequency. */
export function fourierBasis(points: number[], size: number): CurveBasis {
  const length = points[points.length - 1] - points[0];
  const frequencies = Array.from(
    { length: size },
    (_, l) => (2 * Math.PI * Math.ceil(l / 2)) / length,
  );
  const row = (x: number): number[] =>
    frequencies.map(
      (frequency, l) =>
        Math.sqrt((l ? 2 : 1) / length) *
        (l % 2 ? Math.sin : Math.cos)(frequency * (x - points[0])),
    );
  return {
    values: new Matrix(points.map(row)),
    gram: Matrix.eye(size),
    roughness: Matrix.diag(frequencies.map((frequency) => frequency ** 4)),
  };
}

/** Cubic, with equally many points between the knots, so that uneven maturities determine them. */
export function splineBasis(points: number[], size: number): CurveBasis {
  const last = points.length - 1;
  const inner = Array.from({ length: size - 4 }, (_, j) => {
    const place = ((j + 2) * last) / (size - 1);
    const below = Math.floor(place);
    return points[below] + (place - below) * (points[below + 1] - points[below]);
  });
  const breaks = [points[0], ...inner, points[last]];
  const step = (points[last] - points[0]) / (size - 3);
  const outer = (end: number, steps: number[]): number[] =>
    steps.map((count) => end + count * step);
  const basis = new CubicBasis(
    Float64Array.of(
      ...outer(points[0], [-3, -2, -1]),
      ...breaks,
      ...outer(points[last], [1, 2, 3]),
    ),
  );
  const rule = gaussLegendre(4);
  const products = (derivative: number): Matrix => {
    const rows = breaks.slice(1).flatMap((to, k) => {
      const half = (to - breaks[k]) / 2;
      return Array.from(rule.nodes, (node, n) =>
        basis
          .row(to - half + half * node, derivative)
          .map((value) => value * Math.sqrt(half * rule.weights[n])),
      );
    });
    return new Matrix(rows).transpose().mmul(new Matrix(rows));
  };
  return {
    values: new Matrix(points.map((x) => basis.row(x))),
    gram: products(0),
    roughness: products(2),
  };
}
