import { studentFromScore, studentToScore } from "./student";

// Student's t against normal scores, fast for any df, since a fit tries a new one at every step.
// On Wallace's scale w = √(df·log(1 + t²/df)) the ratio of w to the score is near one and very
// smooth, so one Chebyshev table in log df and the score serves all fits.

const ORDER = 12;
/** The tables end here, where the tail's probability is about 1e-138. */
const REACH = 25;

const angle = (k: number): number => (Math.PI * (k + 0.5)) / ORDER;
const NODES = Array.from({ length: ORDER }, (_, k) => (1 + Math.cos(angle(k))) / 2);
const TRANSFORM = NODES.map((_, j) =>
  NODES.map((_, k) => ((j ? 2 : 1) / ORDER) * Math.cos(j * angle(k))),
);

/** The sum of Chebyshev polynomials on the unit interval. */
function series(coefficients: Float64Array, x: number): number {
  const twice = 4 * x - 2;
  let current = 0;
  let next = 0;
  for (let j = ORDER - 1; j > 0; j--) {
    const value = twice * current + (coefficients[j] - next);
    next = current;
    current = value;
  }
  return (twice / 2) * current - next + coefficients[0];
}

function coefficientsOf(values: number[]): Float64Array {
  return Float64Array.from(TRANSFORM, (row) => row.reduce((sum, c, k) => sum + c * values[k], 0));
}

type Ratio = (x: number, df: number) => number;

/** Tiles of one unit in x by a doubling of df, each built when it is first needed. */
function tabulated(ratio: Ratio): (df: number) => (x: number) => number {
  const tiles = new Map<number, Float64Array[]>();
  const tileAt = (cell: number, octave: number): Float64Array[] => {
    const key = octave * REACH + cell;
    let tile = tiles.get(key);
    if (!tile) {
      const alongX = NODES.map((u) =>
        coefficientsOf(NODES.map((x) => ratio(cell + x, 2 ** (octave + u)))),
      );
      tile = NODES.map((_, j) => coefficientsOf(alongX.map((row) => row[j])));
      tiles.set(key, tile);
    }
    return tile;
  };
  return (df) => {
    const octave = Math.floor(Math.log2(df));
    const within = Math.log2(df) - octave;
    const pieces: Float64Array[] = [];
    const pieceAt = (cell: number): Float64Array => {
      const piece = new Float64Array(ORDER);
      tileAt(cell, octave).forEach((row, j) => (piece[j] = series(row, within)));
      return piece;
    };
    return (x) => {
      const cell = Math.floor(x);
      return series((pieces[cell] ??= pieceAt(cell)), x - cell);
    };
  };
}

const toWallace = (t: number, df: number): number => Math.sqrt(df * Math.log1p((t * t) / df));
const fromWallace = (w: number, df: number): number => Math.sqrt(df * Math.expm1((w * w) / df));

const scoreOverWallace = tabulated((w, df) => studentToScore(fromWallace(w, df), df) / w);
const wallaceOverScore = tabulated((z, df) => toWallace(studentFromScore(z, df), df) / z);

/** `studentToScore` for one df. */
export function tabulatedToScore(df: number): (t: number) => number {
  const ratio = scoreOverWallace(df);
  return (t) => {
    const w = toWallace(t, df);
    return w < REACH && df >= 1 ? Math.sign(t) * w * ratio(w) : studentToScore(t, df);
  };
}

/** `studentFromScore` for one df. */
export function tabulatedFromScore(df: number): (score: number) => number {
  const ratio = wallaceOverScore(df);
  return (score) => {
    const z = Math.abs(score);
    if (!(z < REACH && df >= 1)) return studentFromScore(score, df);
    return Math.sign(score) * fromWallace(z * ratio(z), df);
  };
}
