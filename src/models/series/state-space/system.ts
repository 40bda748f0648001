// A state-space model as a user states it: matrices whose entries are numbers, unknowns or data.

export type Term = number | { unknown: number } | { column: number };

export const MATRICES = [
  "transition",
  "state_constant",
  "state_variance",
  "loading",
  "intercept",
  "noise_variance",
  "start_mean",
  "start_variance",
] as const;

export type MatrixName = (typeof MATRICES)[number];

export const STARTS = ["diffuse", "stationary", "given"] as const;

export type StartKind = (typeof STARTS)[number];

export interface Unknown {
  name: string;
  guess?: number;
}

export interface System {
  states: string[];
  /** By rows. A vector is one row. */
  matrices: Record<MatrixName, Term[][]>;
  /** Undefined: stationary where the transition allows it, and else diffuse. */
  starts: (StartKind | undefined)[];
  unknowns: Unknown[];
  /** Unknowns that are the lags of a stationary autoregression, and of an invertible moving average. */
  lags?: { ar: number[]; ma: number[] };
}

/** Oldest first, with NaN for a missing value. */
export interface SystemData {
  series: Float64Array[];
  /** What the entries that change over time refer to. */
  columns: Float64Array[];
}

export const isUnknown = (term: Term): term is { unknown: number } =>
  typeof term === "object" && "unknown" in term;

export const isColumn = (term: Term): term is { column: number } =>
  typeof term === "object" && "column" in term;

export const isVariance = (name: MatrixName): boolean => name.endsWith("variance");

/** The sets of indices that reach each other through entries that are not 0, and what each index reaches. */
export function blocksOf(matrix: Term[][]): { blocks: number[][]; reaches: boolean[][] } {
  const all = [...matrix.keys()];
  const reaches = matrix.map((row, i) => row.map((term, j) => i === j || term !== 0));
  for (const k of all)
    for (const i of all) if (reaches[i][k]) for (const j of all) reaches[i][j] ||= reaches[k][j];
  const blocks = all
    .map((i) => all.filter((j) => reaches[i][j] && reaches[j][i]))
    .filter(([first], i) => first === i);
  return { blocks, reaches };
}
