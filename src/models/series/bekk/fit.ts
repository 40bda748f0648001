import { cholesky } from "../../../numerics/cholesky";
import { unwatched, type Job } from "../../../numerics/job";
import { minimiseWithGradient } from "../../../numerics/quasi-newton";
import { Random } from "../../../numerics/random";
import { mean, standardDeviation } from "../../../numerics/statistics";
import { invertInPlace } from "../../../numerics/symmetric";
import { GARCH_DF } from "../garch/fit";
import { bekkTerms } from "./likelihood";
import { bekkCovariances, matrixOf, meanProducts, rescaledBekk, type Bekk } from "./model";
import { BekkLikelihood, type BekkSettings } from "./parameters";

export interface BekkFit {
  model: Bekk;
  /** One matrix for each row of returns, and lastly that of the row to come. */
  covariances: Float64Array;
  /** eᵀH⁻¹e for each row. */
  distances: Float64Array;
  logLikelihood: number;
  /** How many of the starts led to this maximum. */
  agreeing: number;
  /** A search that did not settle got higher. */
  outdone: boolean;
}

/** The diagonals of A and G. The first pair is that of Fengler and Herwartz. */
const DIAGONALS = [
  [0.3, 0.9],
  [0.14, 0.985],
  [0.4, 0.6],
];
const SEARCH = { tolerance: 1e-9, iterations: 2000 };
/** A row of C that is this small is zero. */
const VANISHED = 1e-4;

/** The series in units of their deviations, by rows. */
export function standardRows(series: Float64Array[]): { rows: Float64Array; units: number[] } {
  const units = series.map(standardDeviation);
  const size = series.length;
  const rows = new Float64Array(size * series[0].length);
  series.forEach((values, i) => values.forEach((x, t) => (rows[t * size + i] = x / units[i])));
  return { rows, units };
}

/** The first series that is all but a combination of those before it, or −1. */
export function dependentSeries(series: Float64Array[]): number {
  return series.findIndex((_, i) => {
    const { rows, units } = standardRows(series.slice(0, i + 1));
    const centre = Float64Array.from(units, (unit, j) => mean(series[j]) / unit);
    const lower = cholesky(meanProducts(centre, rows), i + 1);
    return !lower || lower[lower.length - 1] < 1e-3;
  });
}

/** With the sample's covariance for its long run. After the first round, A and G are disturbed. */
function startingModel(index: number, mu: Float64Array, rows: Float64Array, df?: number): Bekk {
  const size = mu.length;
  const [news, memory] = DIAGONALS[index % DIAGONALS.length];
  const lower = cholesky(meanProducts(mu, rows), size) ?? new Float64Array(size * size);
  const random = new Random(index);
  const room = 1 - news ** 2 - memory ** 2;
  const near = (diagonal: number, spread: number): Float64Array =>
    matrixOf(
      size,
      (i, j) =>
        (i === j ? diagonal : 0) +
        (index < DIAGONALS.length ? 0 : (spread * random.normal()) / Math.sqrt(size)),
    );
  const c = matrixOf(size, (i, j) => Math.sqrt(room) * lower[j * size + i]);
  return { size, mu, c, a: near(news, news / 2), g: near(memory, (1 - memory) / 2), df };
}

/** One of the models that differ only in signs, with what has vanished set to zero. */
function identified(model: Bekk): Bekk {
  const { size, c, a, g, df } = model;
  const positive = (m: Float64Array): Float64Array => (m[0] < 0 ? m.map((entry) => -entry) : m);
  const signs = Array.from({ length: size }, (_, i) => {
    const row = c.subarray(i * size, (i + 1) * size);
    return Math.hypot(...row) < VANISHED ? 0 : row[i] < 0 ? -1 : 1;
  });
  const bound = [GARCH_DF.lowest, GARCH_DF.highest].find(
    (end) => df !== undefined && Math.abs(1 / df - 1 / end) < 1e-7,
  );
  return {
    ...model,
    c: matrixOf(size, (i, j) => signs[i] * c[i * size + j]),
    a: positive(a),
    g: positive(g),
    df: bound ?? df,
  };
}

/**
 * By maximum likelihood from several starts, since it often has several maxima. The series are in
 * any units, oldest first. Undefined where no search ends at a maximum.
 */
export function fitBekk(
  series: Float64Array[],
  settings: BekkSettings & { starts: number },
  job: Job = unwatched,
): BekkFit | undefined {
  const size = series.length;
  const { rows, units } = standardRows(series);
  const likelihood = new BekkLikelihood(rows, size, settings);
  const mu = Float64Array.from(units, (unit, i) =>
    settings.zeroMean ? 0 : mean(series[i]) / unit,
  );
  const inverseHessian = (x: Float64Array): Float64Array => {
    // The added one keeps steps short along directions in which the likelihood is flat.
    const products = likelihood.scoreProducts(x);
    x.forEach((_, k) => (products[k * x.length + k] += 1));
    invertInPlace(products, x.length);
    return products;
  };
  const maxima = Array.from({ length: settings.starts }, (_, index) => {
    const start = startingModel(index, mu, rows, settings.errors === "t" ? 8 : undefined);
    return minimiseWithGradient(likelihood.loss, likelihood.toFree(start), {
      ...SEARCH,
      inverseHessian,
      onIteration: (done) =>
        job.progress((index + done / (done + 50)) / settings.starts, "Maximising the likelihood"),
    });
  });
  const converged = maxima.filter((found) => found.converged).sort((a, b) => a.value - b.value);
  if (!converged.length) return undefined;
  const [best] = converged;
  const model = identified(likelihood.modelAt(best.x));
  const path = bekkCovariances(model, rows);
  const { terms, distances } = bekkTerms(model, rows, path);
  const logUnits = units.reduce((total, unit) => total + Math.log(unit), 0);
  const scales = matrixOf(size, (i, j) => units[i] * units[j]);
  return {
    model: rescaledBekk(model, units),
    covariances: path.map((entry, at) => entry * scales[at % scales.length]),
    distances,
    logLikelihood: terms.reduce((total, term) => total + term - logUnits, 0),
    agreeing: converged.filter(({ value }) => value - best.value < 1e-3).length,
    outdone: maxima.some(({ value }) => value < best.value - 0.01),
  };
}
