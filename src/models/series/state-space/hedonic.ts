import { GrowingRegression } from "../../../numerics/growing-regression";
import { mean, standardDeviation, sum } from "../../../numerics/statistics";
import { picking, sparse, type Observations, type StateSpace } from "./model";

// The model (13.1), (13.2) and (13.4) of Schulz and Werwatz (2002). Its states are the common price
// component, what that carries into the next period, the constant, and the coefficients.

export interface Sales {
  /** The period of each sale, from 0. */
  periods: Int32Array;
  logPrices: Float64Array;
  characteristics: Float64Array[];
}

/** How the common component moves: by two lags, or with a slope that wanders. */
export interface Dynamics {
  phi1: number;
  phi2: number;
  indexVariance: number;
  slopeVariance?: number;
  noiseVariance: number;
}

export const [COMPONENT, CARRIED, CONSTANT, FIRST_COEFFICIENT] = [0, 1, 2, 3];

/** One observation, whose variance is the noise's over its weight. */
export interface Row {
  loadings: Float64Array;
  value: number;
  weight: number;
}

/** The rows as observations with a noise of variance one. */
export function batch(rows: Row[]): Observations {
  const size = rows[0]?.loadings.length ?? 0;
  const loadings = new Float64Array(rows.length * size);
  rows.forEach((row, n) => loadings.set(row.loadings, n * size));
  const values = Float64Array.from(rows, ({ value }) => value);
  return {
    count: rows.length,
    values,
    loadings,
    variances: values.map((_, n) => 1 / rows[n].weight),
  };
}

/** The sales, and the few rows that say as much about the states. */
export class Market {
  readonly size: number;
  readonly centres: number[];
  readonly scales: number[];
  /** The sales of each period. */
  readonly members: number[][];
  /** Of the sales' differences from their period's mean: the regression with a dummy for each period. */
  readonly within: GrowingRegression;
  readonly withinFreedom: number;
  /** The mean sale of each period that has one. */
  readonly averages: (Row | undefined)[];
  /** The rough size of the noise. */
  readonly unit: number;
  private readonly logWeights: number;

  constructor(readonly sales: Sales) {
    const { periods, logPrices, characteristics } = sales;
    const count = characteristics.length;
    this.size = FIRST_COEFFICIENT + count;
    this.centres = characteristics.map(mean);
    this.scales = characteristics.map(standardDeviation);
    this.members = Array.from({ length: periods.reduce((a, b) => Math.max(a, b)) + 1 }, () => []);
    periods.forEach((period, n) => this.members[period].push(n));
    this.within = new GrowingRegression(count);
    const centred = new Float64Array(count + 1);
    this.averages = this.members.map((members, period) => {
      if (members.length === 0) return undefined;
      const rows = this.rowsOf(period);
      const value = mean(rows.map((row) => row.value));
      const loadings = rows[0].loadings.map((_, j) => mean(rows.map((row) => row.loadings[j])));
      for (const row of rows) {
        for (let j = FIRST_COEFFICIENT; j < this.size; j++)
          centred[j - FIRST_COEFFICIENT] = row.loadings[j] - loadings[j];
        centred[count] = row.value - value;
        this.within.add(centred);
      }
      return { loadings, value, weight: rows.length };
    });
    this.withinFreedom = logPrices.length - this.averages.filter(Boolean).length - this.within.rank;
    this.unit =
      this.withinFreedom >= 5
        ? Math.sqrt(this.within.residualSquares / this.withinFreedom)
        : standardDeviation(logPrices);
    this.logWeights = sum(
      this.pooledRows()
        .flat()
        .map(({ weight }) => Math.log(weight)),
    );
  }

  /** The weights of the states in the log price of such a house. */
  loadingsOf(characteristic: (j: number) => number): Float64Array {
    const loadings = picking(COMPONENT, this.size);
    loadings[CONSTANT] = 1;
    for (let j = 0; j < this.centres.length; j++)
      loadings[FIRST_COEFFICIENT + j] = (characteristic(j) - this.centres[j]) / this.scales[j];
    return loadings;
  }

  rowsOf(period: number): Row[] {
    const { logPrices, characteristics } = this.sales;
    return (this.members[period] ?? []).map((n) => ({
      loadings: this.loadingsOf((j) => characteristics[j][n]),
      value: logPrices[n],
      weight: 1,
    }));
  }

  /**
   * Each period's mean, and in the first period the triangle of the regression within periods. With
   * that regression's residuals, they have the likelihood and the smoothed states of all the sales.
   */
  pooledRows(): Row[][] {
    const { size: count, diagonal, upper } = this.within;
    const triangle = Array.from(diagonal, (weight, i) => {
      const loadings = picking(FIRST_COEFFICIENT + i, this.size);
      const row = upper.subarray(i * (count + 1), (i + 1) * (count + 1));
      loadings.set(row.subarray(i + 1, count), FIRST_COEFFICIENT + i + 1);
      return { loadings, value: row[count], weight };
    }).filter(({ weight }) => weight > 0);
    return this.averages.map((average, t) => [
      ...(t ? [] : triangle),
      ...(average ? [average] : []),
    ]);
  }

  /** What turns the diffuse log likelihood of the pooled rows into that of the sales. */
  pooledRest(noiseVariance: number): number {
    const residuals =
      this.withinFreedom * Math.log(2 * Math.PI * noiseVariance) +
      this.within.residualSquares / noiseVariance;
    return -(this.logWeights + residuals) / 2 - sum(this.scales.map(Math.log));
  }

  /** The component is 0 before the first period, and nothing is known of the coefficients. */
  model(
    dynamics: Dynamics,
    periods: number,
    batchOf: (period: number) => Observations,
  ): StateSpace {
    const { size } = this;
    const { phi1, phi2, indexVariance, slopeVariance, noiseVariance } = dynamics;
    const sloped = slopeVariance !== undefined;
    const matrix = new Float64Array(size * size);
    for (let i = CONSTANT; i < size; i++) matrix[i * size + i] = 1;
    matrix.set([phi1, 1]);
    matrix.set([phi2, Number(sloped)], size);
    const variance = new Float64Array(size * size);
    [variance[0], variance[size + 1]] = [indexVariance, slopeVariance ?? 0];
    const zeros = new Float64Array(size);
    const transition = { constant: zeros, matrix: sparse(matrix, size), variance };
    const diffuse = Array.from(zeros, (_, i) => i >= CONSTANT || (sloped && i === CARRIED));
    let variances = new Float64Array(0);
    return {
      periods,
      start: { mean: zeros, variance, diffuse },
      units: zeros.map(() => this.unit),
      transitionInto: () => transition,
      observations(period): Observations {
        const { count, values, loadings, variances: shares } = batchOf(period);
        if (variances.length < count) variances = new Float64Array(count);
        for (let n = 0; n < count; n++) variances[n] = noiseVariance * shares[n];
        return { count, values, loadings, variances };
      },
    };
  }
}
