import {
  countBelow,
  mean,
  midRank,
  sorted,
  standardDeviation,
  sum,
} from "../../numerics/statistics";

// What the ranks of a sample say about its copula. A sample is one row per observation.

export function columnOf(rows: Float64Array[], j: number): Float64Array {
  return new Float64Array(rows.length).map((_, i) => rows[i][j]);
}

export function rowsOf(columns: Float64Array[]): Float64Array[] {
  return Array.from(columns[0], (_, i) =>
    new Float64Array(columns.length).map((_, j) => columns[j][i]),
  );
}

/** Ranks over n + 1, with ties given their average. */
export function pseudoObservations(values: Float64Array): Float64Array {
  const ascending = sorted(values);
  return values.map((x) => midRank(ascending, x) / (values.length + 1));
}

export interface Ranked {
  /** The observations in ascending order. */
  order: Int32Array;
  /** For each observation, how many are below it, and how many not above it. */
  below: Int32Array;
  upTo: Int32Array;
}

export function ranked(values: Float64Array): Ranked {
  const ascending = sorted(values);
  const below = new Int32Array(values.length).map((_, i) => countBelow(ascending, values[i]));
  const order = new Int32Array(values.length);
  const ties = new Int32Array(values.length);
  below.forEach((rank, i) => (order[rank + ties[rank]++] = i));
  return { order, below, upTo: below.map((rank) => rank + ties[rank]) };
}

/** For each i, how many observations are among the first `xCount[i]` by x and `yCount[i]` by y. */
function cornerCounts(x: Ranked, y: Ranked, xCount: Int32Array, yCount: Int32Array): Int32Array {
  const n = x.order.length;
  // Fenwick's tree over the ranks of y.
  const tree = new Int32Array(n + 1);
  const counts = new Int32Array(n);
  let entered = 0;
  for (const i of x.order) {
    for (; entered < xCount[i]; entered++) {
      for (let at = y.upTo[x.order[entered]]; at <= n; at += at & -at) tree[at]++;
    }
    for (let at = yCount[i]; at > 0; at -= at & -at) counts[i] += tree[at];
  }
  return counts;
}

/** The share of the sample that is nowhere above each of its own rows. */
export function empiricalCopula(rows: Float64Array[]): Float64Array {
  if (rows[0].length > 2) return sharesBelow(rows, rows);
  const [x, y] = [0, 1].map((j) => ranked(columnOf(rows, j)));
  return Float64Array.from(cornerCounts(x, y, x.upTo, y.upTo), (count) => count / rows.length);
}

/** The share of the sample that is nowhere above each point. */
export function sharesBelow(sample: Float64Array[], points: Float64Array[]): Float64Array {
  const dimension = points[0].length;
  const flat = new Float64Array(sample.length * dimension);
  sample.toSorted((a, b) => a[0] - b[0]).forEach((row, i) => flat.set(row, i * dimension));
  return Float64Array.from(points, (point) => {
    let count = 0;
    for (let at = 0; at < flat.length && flat[at] <= point[0]; at += dimension) {
      let below = 1;
      for (let j = 1; j < dimension; j++) below &= Number(flat[at + j] <= point[j]);
      count += below;
    }
    return count / sample.length;
  });
}

/** Each observation's concordant less discordant pairs, scaled so that the mean is Kendall's tau-b. */
function concordance(x: Ranked, y: Ranked): Float64Array {
  const n = x.order.length;
  const corners = [x.below, x.upTo].flatMap((xCount) =>
    [y.below, y.upTo].map((yCount) => cornerCounts(x, y, xCount, yCount)),
  );
  const scale = n / (2 * Math.sqrt(sum(x.below) * sum(y.below)));
  return new Float64Array(n).map((_, i) => {
    const inner = corners[0][i] + corners[1][i] + corners[2][i] + corners[3][i];
    return scale * (inner + n - x.below[i] - x.upTo[i] - y.below[i] - y.upTo[i]);
  });
}

/** (0, 1), (0, 2), …, (1, 2), …: the order of everything that is listed by pair. */
export function pairsOf(dimension: number): [number, number][] {
  const pairs: [number, number][] = [];
  for (let a = 0; a < dimension; a++) for (let b = a + 1; b < dimension; b++) pairs.push([a, b]);
  return pairs;
}

export interface SampleTau {
  tau: number;
  error: number;
}

/** Kendall's tau of each pair, and the mean of them, with their standard errors as U-statistics. */
export function sampleTaus(rows: Float64Array[]): { pairs: SampleTau[]; overall: SampleTau } {
  const ranks = Array.from(rows[0], (_, j) => ranked(columnOf(rows, j)));
  const tauOf = (parts: Float64Array): SampleTau => ({
    tau: mean(parts),
    error: (2 * standardDeviation(parts)) / Math.sqrt(rows.length),
  });
  const total = new Float64Array(rows.length);
  const pairs = pairsOf(ranks.length).map(([a, b], _, all) => {
    const parts = concordance(ranks[a], ranks[b]);
    parts.forEach((part, i) => (total[i] += part / all.length));
    return tauOf(parts);
  });
  return { pairs, overall: tauOf(total) };
}

/** Rank and Siegl's criterion: the empirical copula, less half of its jump, against the model's. */
export function leastSquaresTargets(rows: Float64Array[]): Float64Array {
  return empiricalCopula(rows).map((share) => share - 0.5 / rows.length);
}
