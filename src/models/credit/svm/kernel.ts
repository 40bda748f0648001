import type { Points } from "../firms";
import type { Row } from "./loops";

/** The anisotropic kernel is the Gaussian one on whitened features. */
export type Kernel =
  | { kind: "gaussian"; gamma: number }
  | { kind: "polynomial"; gamma: number; degree: number }
  | { kind: "linear" };

/** The loop for a kernel's measure: what it is a function of, between one point and all others. */
export function measureOf(kind: Kernel["kind"]): "squaredDistances" | "innerProducts" {
  return kind === "gaussian" ? "squaredDistances" : "innerProducts";
}

export function applyKernel(kernel: Kernel, measures: Row, out: Row): void {
  if (kernel.kind === "gaussian") {
    const rate = -kernel.gamma;
    for (let i = 0; i < out.length; i++) out[i] = Math.exp(rate * measures[i]);
  } else if (kernel.kind === "polynomial") {
    const { gamma, degree } = kernel;
    for (let i = 0; i < out.length; i++) {
      const base = gamma * measures[i] + 1;
      let power = base;
      for (let k = 1; k < degree; k++) power *= base;
      out[i] = power;
    }
  } else out.set(measures);
}

export function kernelDiagonal(kernel: Kernel, points: Points): Float64Array {
  const diagonal = new Float64Array(points.count);
  if (kernel.kind !== "gaussian") {
    points.values.forEach((x, at) => (diagonal[Math.floor(at / points.width)] += x * x));
  }
  applyKernel(kernel, diagonal, diagonal);
  return diagonal;
}
