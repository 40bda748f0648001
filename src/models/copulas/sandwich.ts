import { inverse, Matrix } from "ml-matrix";
import { normalPdf } from "../../numerics/normal";
import { dot, standardDeviation } from "../../numerics/statistics";
import { invertInPlace } from "../../numerics/symmetric";
import { ARCHIMEDEAN, logDensity, unrotatedPoint, type Archimedean } from "./archimedean";
import type { Elliptical } from "./copula";
import { latentLogDensity, latentTable, sizeOf } from "./elliptical-law";
import { columnOf, pairsOf, ranked } from "./empirical";

/** The gradient of one observation's log density in the parameters, with steps for its own derivatives. */
interface Gradient {
  parameters: number[];
  steps: number[];
  scoreStep: number;
  at(parameters: number[]): (scores: Float64Array) => number[];
}

export function archimedeanGradient(law: Archimedean, dimension: number): Gradient {
  const { family, rotation, theta } = law;
  const ends = ARCHIMEDEAN[family].range(dimension) ?? [];
  const scale = Math.hypot(1, theta);
  const step = Math.min(1e-4 * scale, ...ends.map((end) => Math.abs(theta - end) / 4));
  return {
    parameters: [theta],
    steps: [step],
    // Strong dependence narrows the density to a ridge about 1/θ wide.
    scoreStep: 1e-3 / scale,
    at([centre]) {
      const [up, down] = [step, -step].map((by) => logDensity(family, centre + by, dimension));
      return (scores) => {
        const point = unrotatedPoint(rotation, scores);
        return [(up(point) - down(point)) / (2 * step)];
      };
    },
  };
}

/** In the correlations, pair by pair, and then in df if that is free. */
export function ellipticalGradient(law: Elliptical, freeDf: boolean): Gradient {
  const size = sizeOf(law);
  const pairs = pairsOf(size);
  const precisionOf = (correlation: Float64Array): Float64Array => {
    const precision = correlation.slice();
    invertInPlace(precision, size);
    return precision;
  };
  const room = 1 / precisionOf(law.correlation).reduce((most, entry) => Math.max(most, entry));
  const dfStep = law.df / 100;
  const tables = new Map<number, (score: number) => number>();
  const tableOf = (df: number): ((score: number) => number) => {
    const table = tables.get(df) ?? latentTable(df);
    tables.set(df, table);
    return table;
  };
  return {
    parameters: [
      ...pairs.map(([a, b]) => law.correlation[a * size + b]),
      ...(freeDf ? [law.df] : []),
    ],
    steps: [...pairs.map(() => 1e-4 * room), ...(freeDf ? [dfStep] : [])],
    scoreStep: 1e-3 * Math.sqrt(room),
    at(parameters) {
      const correlation = law.correlation.slice();
      pairs.forEach(([a, b], k) => {
        correlation[a * size + b] = correlation[b * size + a] = parameters[k];
      });
      const df = freeDf ? parameters[pairs.length] : law.df;
      const precision = precisionOf(correlation);
      const rows = Array.from({ length: size }, (_, a) =>
        precision.slice(a * size, (a + 1) * size),
      );
      const [up, down] = (freeDf ? [df + dfStep, df - dfStep] : []).map((moved) => {
        const density = latentLogDensity({ ...law, correlation, df: moved });
        return (scores: Float64Array) => density(scores.map(tableOf(moved)));
      });
      return (scores) => {
        const latent = scores.map(tableOf(df));
        const pulls = rows.map((row) => dot(row, latent));
        const weight = df === Infinity ? 1 : (df + size) / (df + dot(pulls, latent));
        const gradient = pairs.map(([a, b]) => weight * pulls[a] * pulls[b] - rows[a][b]);
        if (freeDf) gradient.push((up(scores) - down(scores)) / (2 * dfStep));
        return gradient;
      };
    },
  };
}

/**
 * Standard errors of maximum likelihood that hold under a wrong family too. On ranks they include
 * what each observation does to the ranks of the others (Genest, Ghoudi and Rivest 1995).
 */
export function sandwichErrors(
  model: Gradient,
  scores: Float64Array[],
  onRanks: boolean,
): number[] {
  const { parameters, steps } = model;
  const gradient = model.at(parameters);
  const influence = scores.map(gradient);
  if (onRanks) scores[0].forEach((_, j) => addRankEffect(influence, scores, j, model));
  const hessian = steps.map((step, k) => {
    const row = parameters.map(() => 0);
    for (const sign of [1, -1]) {
      const moved = model.at(parameters.with(k, parameters[k] + sign * step));
      for (const point of scores)
        moved(point).forEach((g, m) => (row[m] += (sign * g) / (2 * step)));
    }
    return row;
  });
  return inverse(new Matrix(hessian))
    .to2DArray()
    .map((row) => {
      const effects = Float64Array.from(influence, (parts) => dot(row, parts));
      return standardDeviation(effects) * Math.sqrt(scores.length);
    });
}

/** An observation raises variable j's rank of every observation above it by one. */
function addRankEffect(
  influence: number[][],
  scores: Float64Array[],
  j: number,
  model: Gradient,
): void {
  const { parameters, scoreStep } = model;
  const gradient = model.at(parameters);
  const { order, below } = ranked(columnOf(scores, j));
  const above = parameters.map(() => 0);
  let next = scores.length - 1;
  for (const i of order.toReversed()) {
    for (; next >= below[i]; next--) {
      const row = scores[order[next]];
      const [up, down] = [scoreStep, -scoreStep].map((by) => gradient(row.with(j, row[j] + by)));
      const scale = 2 * scoreStep * normalPdf(row[j]) * scores.length;
      up.forEach((g, m) => (above[m] += (g - down[m]) / scale));
    }
    above.forEach((effect, m) => (influence[i][m] += effect));
  }
}
