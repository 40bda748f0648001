import { GrowingRegression } from "../../../numerics/growing-regression";
import { partOf, type Job } from "../../../numerics/job";
import { mean } from "../../../numerics/statistics";
import {
  endsOf,
  findIntervals,
  recordLength,
  type Grid,
  type Homogeneity,
  type LocalModel,
  type Tuning,
} from "./intervals";

// The regression (15.1) of Mercurio (2002), over adaptive, rolling and growing intervals.

/** Oldest first, without gaps. A constant is one of the regressors. */
export interface RegressionData {
  response: Float64Array;
  regressors: Float64Array[];
}

/** Entry t is from the observations up to and with t; NaN where they give none. */
export interface CoefficientPath {
  estimates: Float64Array[];
  errors: Float64Array[];
  lengths: Float64Array;
}

export function emptyPath({ response, regressors }: RegressionData): CoefficientPath {
  const blank = (): Float64Array => response.map(() => NaN);
  return { estimates: regressors.map(blank), errors: regressors.map(blank), lengths: blank() };
}

/** A power of two, so that dividing by it changes no digit. */
function unitOf(values: Float64Array): number {
  return 2 ** Math.round(Math.log2(mean(values.map(Math.abs)) || 1));
}

/** A fit closer than this, in the response's unit, is exact but for rounding. */
const LEAST_NOISE = 1e-12;

/** The data in units of order one. */
class Rows {
  readonly size: number;
  readonly units: number[];
  readonly columns: Float64Array[];
  readonly path: CoefficientPath;
  private readonly row: Float64Array;
  private readonly solved: Float64Array;

  constructor(data: RegressionData) {
    const columns = [...data.regressors, data.response];
    this.size = data.regressors.length;
    this.units = columns.map(unitOf);
    this.columns = columns.map((values, j) => values.map((value) => value / this.units[j]));
    this.path = emptyPath(data);
    this.row = new Float64Array(columns.length);
    this.solved = new Float64Array(2 * this.size);
  }

  addTo(regression: GrowingRegression, t: number): void {
    for (let j = 0; j <= this.size; j++) this.row[j] = this.columns[j][t];
    regression.add(this.row);
  }

  /** Enters a regression on `length` observations into the path, as that of observation t. */
  enter(regression: GrowingRegression, t: number, length: number): void {
    const { size, units, solved, path } = this;
    regression.solve(solved);
    const noise =
      length > regression.rank ? regression.residualSquares / (length - regression.rank) : NaN;
    for (let j = 0; j < size; j++) {
      path.estimates[j][t] = (solved[j] * units[size]) / units[j];
      path.errors[j][t] = (Math.sqrt(noise * solved[size + j]) * units[size]) / units[j];
    }
    path.lengths[t] = length;
  }
}

export function recursivePath(data: RegressionData): CoefficientPath {
  const rows = new Rows(data);
  const regression = new GrowingRegression(rows.size);
  for (let t = 0; t < data.response.length; t++) {
    rows.addTo(regression, t);
    rows.enter(regression, t, t + 1);
  }
  return rows.path;
}

/** (15.7). Taking a row out again loses digits, so a window joins the end of one stretch to the start of the next. */
export function rollingPath(data: RegressionData, window: number): CoefficientPath {
  const rows = new Rows(data);
  const count = data.response.length;
  if (count < window) return rows.path;
  const fresh = (): GrowingRegression => new GrowingRegression(rows.size);
  const tails = Array.from({ length: window + 1 }, fresh);
  const head = fresh();
  for (let seam = window; seam <= count; seam += window) {
    for (let k = 1; k <= window; k++) {
      tails[k].clear();
      tails[k].merge(tails[k - 1]);
      rows.addTo(tails[k], seam - k);
    }
    head.clear();
    for (let k = 0; k < window && seam + k <= count; k++) {
      if (k > 0) rows.addTo(head, seam + k - 1);
      tails[window - k].merge(head);
      rows.enter(tails[window - k], seam + k - 1, window);
    }
  }
  return rows.path;
}

class LocalRegression implements LocalModel {
  readonly observations: number;
  readonly coefficients: number;
  readonly whole: GrowingRegression;
  /** The regressions on the latest single steps, each with its end. */
  private readonly steps: { end: number; regression: GrowingRegression }[];

  constructor(
    private readonly rows: Rows,
    private readonly grid: Grid,
    private readonly knownNoise: number | undefined,
  ) {
    this.observations = rows.columns[0].length;
    this.coefficients = rows.size;
    this.whole = new GrowingRegression(rows.size);
    this.steps = Array.from({ length: Math.ceil(grid.longest / grid.step) }, () => ({
      end: -1,
      regression: new GrowingRegression(rows.size),
    }));
  }

  /** Makes `whole` the regression on `count` steps, given that it is that on one fewer. */
  grow(end: number, count: number): void {
    const { step } = this.grid;
    const last = end - (count - 1) * step;
    const kept = this.steps[Math.floor(last / step) % this.steps.length];
    if (kept.end !== last) {
      kept.end = last;
      kept.regression.clear();
      for (let t = last - step; t < last; t++) this.rows.addTo(kept.regression, t);
    }
    if (count === 1) this.whole.clear();
    this.whole.merge(kept.regression);
  }

  fit(end: number, steps: number, records: Float64Array): void {
    const { size, units } = this.rows;
    for (let count = 1, at = 0; count <= steps; count++, at += recordLength(this)) {
      this.grow(end, count);
      this.whole.solve(records, at);
      for (let j = at + size; j < at + 2 * size; j++) records[j] = Math.sqrt(records[j]);
      records[at + 2 * size] =
        this.knownNoise === undefined
          ? Math.max(LEAST_NOISE, Math.sqrt(this.whole.residualSquares / (count * this.grid.step)))
          : this.knownNoise / units[size];
    }
  }

  error(t: number, records: Float64Array, at: number): number {
    const { size, columns, units } = this.rows;
    let error = columns[size][t];
    for (let j = 0; j < size; j++) error -= records[at + j] * columns[j][t];
    return error * units[size];
  }
}

/** (15.5). Without `sigma`, the noise of (15.6) is that of the interval on trial. */
export function adaptivePath(
  data: RegressionData,
  settings: Grid & Tuning & { sigma?: number },
  job: Job,
): { path: CoefficientPath; homogeneity: Homogeneity } {
  const rows = new Rows(data);
  const model = new LocalRegression(rows, settings, settings.sigma);
  const homogeneity = findIntervals(model, settings, settings, partOf(job, 0, 0.8));
  for (const end of endsOf(model, settings)) {
    const length = homogeneity.lengths[end];
    for (let count = 1; count * settings.step <= length; count++) model.grow(end, count);
    rows.enter(model.whole, end - 1, length);
  }
  return { path: rows.path, homogeneity };
}

/** Each observation's forecast from its own regressors and the coefficients `horizon` rows before. */
export function forecastsOf(
  data: RegressionData,
  path: CoefficientPath,
  horizon: number,
): Float64Array {
  return data.response.map((_, t) =>
    data.regressors.reduce((total, x, j) => total + x[t] * path.estimates[j][t - horizon], 0),
  );
}

/** The place of the first regressor that is a weighted sum of those before it, if there is one. */
export function dependentRegressor(data: RegressionData): number | undefined {
  const rows = new Rows(data);
  const regression = new GrowingRegression(rows.size);
  for (let t = 0; t < data.response.length && regression.rank < rows.size; t++)
    rows.addTo(regression, t);
  return regression.rank < rows.size ? regression.diagonal.indexOf(0) : undefined;
}
