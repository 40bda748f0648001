import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { dot, mean } from "../../../numerics/statistics";
import { chiSquareTail } from "../../../numerics/test-tails";

/** (13.11) and (13.12): the errors times the symmetric root of their inverse covariance. */
export function standardised(errors: number[], covariance: number[][]): number[] {
  if (errors.length < 2) return errors.map((error) => error / Math.sqrt(covariance[0][0]));
  const eigen = new EigenvalueDecomposition(new Matrix(covariance), { assumeSymmetric: true });
  const result = errors.map(() => 0);
  eigen.realEigenvalues.forEach((variance, k) => {
    const axis = eigen.eigenvectorMatrix.getColumn(k);
    const length = dot(axis, errors) / Math.sqrt(variance);
    axis.forEach((entry, i) => (result[i] += length * entry));
  });
  return result;
}

export function jarqueBera(values: Float64Array): { statistic: number; p: number } {
  const centre = mean(values);
  const [second, third, fourth] = [2, 3, 4].map((power) =>
    mean(values.map((value) => (value - centre) ** power)),
  );
  const statistic =
    values.length * (third ** 2 / second ** 3 / 6 + (fourth / second ** 2 - 3) ** 2 / 24);
  return { statistic, p: chiSquareTail(statistic, 2) };
}
