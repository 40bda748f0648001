import { dot } from "../statistics";

/** A normal of which less than this share is left by the active ones depends on them. */
const DEPENDENT = 1e-11;

/** Turns a pair of vectors in their plane. */
function rotate(a: Float64Array, b: Float64Array, cosine: number, sine: number): void {
  for (let i = 0; i < a.length; i++) {
    const first = a[i];
    a[i] = cosine * first + sine * b[i];
    b[i] = cosine * b[i] - sine * first;
  }
}

/**
 * The factors of Goldfarb and Idnani (1983) for a Hessian H and active normals N: JJᵀ = H⁻¹, and
 * JᵀN is the triangle R above zeros. The columns of J past the triangle span the free directions.
 */
export class ActiveFactors {
  /** The columns of R. */
  private readonly triangle: Float64Array[] = [];

  /** Takes over the columns of J. */
  constructor(private readonly columns: Float64Array[]) {}

  /** Jᵀv, which the other methods take. */
  project(v: Float64Array): Float64Array {
    const projected = new Float64Array(v.length);
    for (let j = 0; j < v.length; j++) projected[j] = dot(this.columns[j], v);
    return projected;
  }

  /** The squared length of the free part: zero for a normal that depends on the active ones. */
  freeSquare(projected: Float64Array): number {
    const free = projected.subarray(this.triangle.length);
    const square = dot(free, free);
    return square > DEPENDENT ** 2 * dot(projected, projected) ? square : 0;
  }

  /** Moves x along the free part, which leaves the active constraints as they are. */
  moveFreely(x: Float64Array, projected: Float64Array, step: number): void {
    for (let j = this.triangle.length; j < x.length; j++) this.move(x, j, step * projected[j]);
  }

  /** Moves x, at the least cost, so that each active constraint gains its shortfall. */
  restore(x: Float64Array, shortfalls: number[]): void {
    const steps: number[] = [];
    this.triangle.forEach((column, j) => {
      steps.push((shortfalls[j] - dot(steps, column)) / column[j]);
      this.move(x, j, steps[j]);
    });
  }

  /** The weights with which the active normals make up the part that is not free. */
  weights(projected: Float64Array): Float64Array {
    const weights = projected.slice(0, this.triangle.length);
    for (let j = weights.length - 1; j >= 0; j--) {
      const column = this.triangle[j];
      weights[j] /= column[j];
      for (let i = 0; i < j; i++) weights[i] -= column[i] * weights[j];
    }
    return weights;
  }

  /** Makes a normal active, and takes over its projection. */
  add(projected: Float64Array): void {
    for (let j = projected.length - 1; j > this.triangle.length; j--) this.clear(projected, j, []);
    this.triangle.push(projected);
  }

  drop(place: number): void {
    const { triangle } = this;
    triangle.splice(place, 1);
    for (let j = place; j < triangle.length; j++)
      this.clear(triangle[j], j + 1, triangle.slice(j + 1));
  }

  private move(x: Float64Array, j: number, step: number): void {
    const column = this.columns[j];
    for (let i = 0; i < x.length; i++) x[i] += step * column[i];
  }

  /** Turns entry j of a column into the one above it, and J and the later columns along with it. */
  private clear(column: Float64Array, j: number, later: Float64Array[]): void {
    if (column[j] === 0) return;
    const length = Math.hypot(column[j - 1], column[j]);
    const [cosine, sine] = [column[j - 1] / length, column[j] / length];
    [column[j - 1], column[j]] = [length, 0];
    for (const other of later) {
      const above = other[j - 1];
      other[j - 1] = cosine * above + sine * other[j];
      other[j] = cosine * other[j] - sine * above;
    }
    rotate(this.columns[j - 1], this.columns[j], cosine, sine);
  }
}
