import { cholesky } from "../../../numerics/cholesky";
import { clamp } from "../../../numerics/elementary";
import { mean } from "../../../numerics/statistics";
import type { Setting } from "./bind";
import { DEVIATION, type Coordinate } from "./search";
import { blocksOf, isUnknown, isVariance, MATRICES, type MatrixName } from "./system";
import { presentOf, seriesUnit } from "./units";

// Each unknown gets a coordinate over which the search may roam freely, and a few first guesses.

interface Place {
  matrix: MatrixName;
  row: number;
  column: number;
}

/** Likelihoods of these models often have one maximum for each way of sharing out the variance. */
const GUESSES = [
  { state: 0.3, noise: 0.3, persistence: 0.5 },
  { state: 0.003, noise: 0.5, persistence: 0.9 },
  { state: 1, noise: 0.01, persistence: 0.99 },
  { state: 0.1, noise: 0.3, persistence: -0.5 },
];

type Guess = (typeof GUESSES)[number];

/** Unknowns that are mapped together. */
interface Group {
  unknowns: number[];
  coordinates: Coordinate[];
  values(x: number[]): number[];
  start(guess: Guess): number[];
}

/** Durbin and Levinson's map of partial autocorrelations onto the lags of a stationary process. */
function fromPartials(partials: number[]): number[] {
  return partials.reduce<number[]>(
    (lags, partial) => [
      ...lags.map((lag, j) => lag - partial * lags[lags.length - 1 - j]),
      partial,
    ],
    [],
  );
}

function lagGroups({ ar, ma }: { ar: number[]; ma: number[] }): Group[] {
  const edge = (x: number): number => Math.PI * (Math.floor(x / Math.PI) + 0.5);
  return [
    {
      unknowns: ar,
      coordinates: ar.map(() => ({})),
      values: (x) => fromPartials(x.map(Math.tanh)),
      start: ({ persistence }) => ar.map((_, k) => (k ? 0 : Math.atanh(persistence))),
    },
    {
      unknowns: ma,
      coordinates: ma.map(() => ({ edge })),
      values: (x) => fromPartials(x.map(Math.sin)).map((lag) => -lag),
      // Nearly cancelling roots are where the other maxima lie.
      start: ({ persistence, noise }) => ma.map((_, k) => (k ? 0 : 2 * noise * persistence)),
    },
  ];
}

const shareOf = (matrix: MatrixName, guess: Guess): number =>
  Math.sqrt(matrix === "noise_variance" ? guess.noise : guess.state);

/** A covariance matrix that is wholly unknown, by its Cholesky factor. */
function covarianceGroup(
  matrix: MatrixName,
  unknowns: number[],
  units: number[],
  guesses: (number | undefined)[],
): Group {
  const size = units.length;
  const places = units.flatMap((_, i) => units.slice(0, i + 1).map((_, j) => [i, j]));
  return {
    unknowns,
    coordinates: places.map(([i, j]) => (i === j ? DEVIATION.coordinate : {})),
    values(x) {
      const lower = units.map((): number[] => []);
      places.forEach(([i, j], k) => (lower[i][j] = i === j ? DEVIATION.toShare(x[k]) : x[k]));
      return places.map(
        ([i, j]) => units[i] * units[j] * lower[j].reduce((sum, l, k) => sum + l * lower[i][k], 0),
      );
    },
    start(guess) {
      const guessed = (useGiven: boolean): Float64Array | undefined => {
        const scaled = new Float64Array(size * size);
        places.forEach(([i, j], k) => {
          const given = useGiven ? guesses[k] : undefined;
          const usual = i === j ? shareOf(matrix, guess) ** 2 : 0;
          scaled[i * size + j] = given === undefined ? usual : given / (units[i] * units[j]);
        });
        return cholesky(scaled, size);
      };
      const lower = guessed(true) ?? guessed(false) ?? [];
      return places.map(([i, j]) =>
        i === j ? DEVIATION.toFree(lower[i * size + j]) : lower[i * size + j],
      );
    },
  };
}

/** Whether a series mostly changes with the first, or against it. */
function directionOf(series: Float64Array, first: Float64Array): number {
  const products = series.map((y, t) => (y - series[t - 1]) * (first[t] - first[t - 1]));
  return mean(presentOf(products)) < 0 ? -1 : 1;
}

export interface Chart {
  coordinates: Coordinate[];
  parameters(x: number[]): number[];
  starts: number[][];
}

export function chartOf({ system, data, starts, units: ofStates }: Setting): Chart {
  const { matrices, unknowns } = system;
  const ofSeries = data.series.map(seriesUnit);
  const unitsOf = (matrix: MatrixName): ArrayLike<number> =>
    ["loading", "intercept", "noise_variance"].includes(matrix) ? ofSeries : ofStates;
  const places = unknowns.map((): Place[] => []);
  for (const matrix of MATRICES) {
    matrices[matrix].forEach((terms, row) =>
      terms.forEach((term, column) => {
        if (isUnknown(term) && !(isVariance(matrix) && column > row))
          places[term.unknown].push({ matrix, row, column });
      }),
    );
  }
  const groups = system.lags ? lagGroups(system.lags) : [];
  for (const matrix of MATRICES.filter(isVariance)) {
    for (const block of blocksOf(matrices[matrix]).blocks.filter(({ length }) => length > 1)) {
      const terms = block.flatMap((i, a) =>
        block.slice(0, a + 1).map((j) => matrices[matrix][i][j]),
      );
      const own = terms.filter(isUnknown).map(({ unknown }) => unknown);
      if (own.length < terms.length || own.some((k) => places[k].length > 1)) continue;
      const units = block.map((i) => unitsOf(matrix)[i]);
      groups.push(
        covarianceGroup(
          matrix,
          own,
          units,
          own.map((k) => unknowns[k].guess),
        ),
      );
    }
  }
  const { blocks } = blocksOf(matrices.transition);

  function single(k: number): Group {
    const given = unknowns[k].guess;
    const onDiagonal = ({ matrix, row, column }: Place): boolean =>
      isVariance(matrix) && row === column;
    const { matrix, row, column } = places[k].find(onDiagonal) ?? places[k][0];
    const units = unitsOf(matrix);
    if (onDiagonal({ matrix, row, column }))
      return covarianceGroup(matrix, [k], [units[row]], [given]);
    const scaled = (unit: number, usual: (guess: Guess) => number, linear = false): Group => ({
      unknowns: [k],
      coordinates: [{ linear }],
      values: ([x]) => [unit * x],
      start: (guess) => [given === undefined ? usual(guess) : given / unit],
    });
    if (isVariance(matrix)) return scaled(units[row] * units[column], () => 0);
    if (matrix === "loading") {
      // Unequal guesses, since equal ones could not tell two states apart.
      const guess = directionOf(data.series[row], data.series[0]) / (1 + ((row * column) % 3));
      return scaled(units[row] / ofStates[column], () => guess);
    }
    if (matrix !== "transition") {
      const centre = matrix === "intercept" ? mean(presentOf(data.series[column])) : 0;
      return scaled(units[column], () => centre / units[column], true);
    }
    if (row !== column) return scaled(units[row] / units[column], () => 0);
    const alone = blocks.some((block) => block.length === 1 && block[0] === row);
    if (!alone || starts[row] !== "stationary") return scaled(1, ({ persistence }) => persistence);
    return {
      unknowns: [k],
      coordinates: [{}],
      values: ([x]) => [Math.tanh(x)],
      start: ({ persistence }) => [Math.atanh(clamp(given ?? persistence, -0.9999, 0.9999))],
    };
  }

  const grouped = groups.flatMap((group) => group.unknowns);
  groups.push(...[...unknowns.keys()].filter((k) => !grouped.includes(k)).map(single));
  const guesses = GUESSES.map((guess) => groups.flatMap((group) => group.start(guess)));
  return {
    coordinates: groups.flatMap((group) => group.coordinates),
    parameters(x) {
      const values: number[] = [];
      let at = 0;
      for (const group of groups) {
        const own = group.values(x.slice(at, (at += group.unknowns.length)));
        group.unknowns.forEach((k, n) => (values[k] = own[n]));
      }
      return values;
    },
    starts: [...new Map(guesses.map((x) => [x.join(), x])).values()],
  };
}
