import { sparse, type Observations, type Start, type StateSpace, type Transition } from "./model";
import { stationaryLaw } from "./start";
import {
  isColumn,
  isUnknown,
  MATRICES,
  type MatrixName,
  type StartKind,
  type System,
  type SystemData,
  type Term,
} from "./system";

/** A system with all that stays the same while its unknowns are sought. */
export interface Setting {
  system: System;
  data: SystemData;
  starts: StartKind[];
  units: Float64Array;
  /** Those beyond the data have no observations. */
  periods: number;
}

/** A matrix with values for its unknowns, which takes its other entries from one period's data. */
export class BoundMatrix {
  readonly varies: boolean;
  private readonly values: Float64Array;
  private readonly places: number[] = [];
  private readonly sources: Float64Array[] = [];

  constructor(terms: Term[][], unknowns: number[], columns: Float64Array[]) {
    this.values = Float64Array.from(terms.flat(), (term, at) => {
      if (!isColumn(term)) return isUnknown(term) ? unknowns[term.unknown] : term;
      this.places.push(at);
      this.sources.push(columns[term.column]);
      return NaN;
    });
    this.varies = this.places.length > 0;
  }

  at(period: number): Float64Array {
    const { values, places, sources } = this;
    for (let n = 0; n < places.length; n++) values[places[n]] = sources[n][period];
    return values;
  }
}

export interface BoundSystem extends StateSpace {
  matrices: Record<MatrixName, BoundMatrix>;
}

/**
 * L with ones on its diagonal and D, such that LDLᵀ is the part of a covariance matrix in the `kept`
 * rows and columns. Undefined if that is no covariance matrix. It may be singular.
 */
export function decorrelation(
  matrix: Float64Array,
  size: number,
  kept: number[] = [...Array(size).keys()],
): { lower: number[][]; diagonal: number[] } | undefined {
  const [lower, diagonal]: [number[][], number[]] = [[], []];
  for (const [i, row] of kept.entries()) {
    lower.push([]);
    for (let j = 0; j <= i; j++) {
      const scale = Math.sqrt(matrix[row * size + row] * matrix[kept[j] * (size + 1)]);
      let rest = matrix[row * size + kept[j]];
      for (let k = 0; k < j; k++) rest -= lower[i][k] * lower[j][k] * diagonal[k];
      if (i === j && !(rest >= -1e-9 * scale)) return undefined;
      if (i === j) diagonal.push(rest > 1e-15 * scale ? rest : 0);
      else if (diagonal[j] === 0 && Math.abs(rest) > 1e-6 * scale) return undefined;
      else lower[i].push(diagonal[j] ? rest / diagonal[j] : 0);
    }
  }
  return { lower, diagonal };
}

function startOf(matrices: BoundSystem["matrices"], kinds: StartKind[]): Start | undefined {
  const size = kinds.length;
  const given = (i: number): boolean => kinds[i] === "given";
  const mean = matrices.start_mean.at(0).map((value, i) => (given(i) ? value : 0));
  const variance = matrices.start_variance
    .at(0)
    .map((value, at) => (given(Math.floor(at / size)) && given(at % size) ? value : 0));
  const still = [...kinds.keys()].filter((i) => kinds[i] === "stationary");
  if (still.length) {
    const part = (matrix: Float64Array): number[][] =>
      still.map((i) => still.map((j) => matrix[i * size + j]));
    const law = stationaryLaw(
      part(matrices.transition.at(0)),
      still.map((i) => matrices.state_constant.at(0)[i]),
      part(matrices.state_variance.at(0)),
    );
    if (!law) return undefined;
    still.forEach((i, a) => {
      mean[i] = law.mean[a];
      still.forEach((j, b) => (variance[i * size + j] = law.variance[a][b]));
    });
  }
  return { mean, variance, diffuse: kinds.map((kind) => kind === "diffuse") };
}

function transitionsOf(
  matrices: BoundSystem["matrices"],
  terms: Term[][],
): (t: number) => Transition {
  const size = terms.length;
  const flat = terms.flat();
  const matrix = sparse(matrices.transition.at(0), size, (at) => flat[at] !== 0);
  const { transition, state_constant: constant, state_variance: variance } = matrices;
  const result = { matrix, constant: constant.at(0), variance: variance.at(0) };
  if (!transition.varies && !constant.varies && !variance.varies) return () => result;
  return (t) => {
    const entries = transition.at(t);
    for (let n = 0; n < matrix.values.length; n++)
      matrix.values[n] = entries[matrix.rows[n] * size + matrix.columns[n]];
    return { matrix, constant: constant.at(t), variance: variance.at(t) };
  };
}

/** An observation counts as missing also where one of its entries is. */
function observationsOf(
  matrices: BoundSystem["matrices"],
  { system, data: { series } }: Setting,
): (t: number) => Observations {
  const [size, count] = [system.states.length, series.length];
  const { loading, intercept, noise_variance: noise } = matrices;
  const correlated = system.matrices.noise_variance.some((row, i) =>
    row.some((term, j) => i !== j && term !== 0),
  );
  const [values, variances, loadings] = [count, count, count * size].map(
    (n) => new Float64Array(n),
  );
  const result = { count, values, variances, loadings };
  const present = new Int32Array(count);
  let [factored, factors]: [number[], ReturnType<typeof decorrelation>] = [[], undefined];

  function decorrelate(found: number): void {
    if (found !== factored.length || factored.some((i, n) => i !== present[n])) {
      factored = Array.from(present.subarray(0, found));
      factors = decorrelation(noise.at(0), count, factored);
    }
    for (let n = 0; n < found; n++) {
      variances[n] = factors ? factors.diagonal[n] : NaN;
      for (let k = 0; factors && k < n; k++) {
        const share = factors.lower[n][k];
        values[n] -= share * values[k];
        for (let j = 0; j < size; j++) loadings[n * size + j] -= share * loadings[k * size + j];
      }
    }
  }

  return (t) => {
    const Z = loading.at(t);
    const d = intercept.at(t);
    const H = noise.at(t);
    let n = 0;
    for (let i = 0; i < count && t < series[0].length; i++) {
      let check = (values[n] = series[i][t] - d[i]) + (variances[n] = H[i * count + i]);
      for (let j = 0; j < size; j++) check += loadings[n * size + j] = Z[i * size + j];
      if (!Number.isNaN(check)) present[n++] = i;
    }
    if (correlated) decorrelate(n);
    result.count = n;
    return result;
  };
}

/** The model with these values of its unknowns, or the matrix that makes it impossible. */
export function bind(setting: Setting, unknowns: number[]): BoundSystem | MatrixName {
  const { system, data, starts, units, periods } = setting;
  if (!unknowns.every(Number.isFinite)) return "transition";
  const matrices = Object.fromEntries(
    MATRICES.map((name) => [name, new BoundMatrix(system.matrices[name], unknowns, data.columns)]),
  ) as BoundSystem["matrices"];
  for (const name of ["state_variance", "noise_variance", "start_variance"] as const) {
    const matrix = matrices[name];
    if (!matrix.varies && !decorrelation(matrix.at(0), system.matrices[name].length)) return name;
  }
  const start = startOf(matrices, starts);
  if (!start) return "transition";
  return {
    ...{ periods, start, units, matrices },
    transitionInto: transitionsOf(matrices, system.matrices.transition),
    observations: observationsOf(matrices, setting),
  };
}
