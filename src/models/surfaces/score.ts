import { mean } from "../../numerics/statistics";
import { cellsOf, isEvenlyLinear, type Factors } from "./basis";
import { forEachFittedRun } from "./fitted-smiles";
import type { Grid } from "./grid";
import { endsOfRuns, type Panel } from "./panel";
import { Pieces, type Squares } from "./pieces";

export interface Score {
  /** The mean squared error of the log volatilities. */
  variance: number;
  /** 1 − RV, equation (A1) of Fengler, Härdle and Mammen (2007). */
  explained: number;
  aic: number;
}

const CELLS = 10;
/** The least density, as a share of the mean one, so that a stray quote does not rule the AIC. */
const FLOOR = 0.2;

function meanSquareAbout(values: Float64Array, centre: number): number {
  let squares = 0;
  for (let q = 0; q < values.length; q++) squares += (values[q] - centre) * (values[q] - centre);
  return squares / values.length;
}

function countsOf(cells: Uint16Array): Float64Array {
  const counts = new Int32Array(CELLS * CELLS);
  for (let q = 0; q < cells.length; q++) counts[cells[q]]++;
  return Float64Array.from(counts);
}

/** Judges fits by their errors at the quotes. */
export class Scorer {
  readonly totalVariance: number;
  private readonly cells: Uint16Array;
  /** One over the density of the quotes, scaled to sum to one over them. */
  private readonly weights: Float64Array;
  /** The weighted mean of 1 / (N p), with p a density on the unit square. */
  private readonly sparseness: number;
  private readonly runs: number;
  private pieces?: Pieces;

  constructor(
    private readonly panel: Panel,
    grid: Grid,
  ) {
    this.totalVariance = meanSquareAbout(panel.logVolatility, mean(panel.logVolatility));
    this.runs = endsOfRuns(panel).length;
    // A histogram, so that the weights are the same for every bandwidth.
    this.cells = cellsOf(grid, panel, CELLS);
    const counts = countsOf(this.cells);
    const least = (FLOOR * this.cells.length) / counts.filter(Boolean).length;
    const inverse = counts.map((count) => 1 / Math.max(count, least));
    const total = counts.reduce((all, count, cell) => all + count * inverse[cell], 0);
    this.weights = inverse.map((weight) => weight / total);
    this.sparseness = counts.reduce(
      (all, count, cell) => all + (count * this.weights[cell] * inverse[cell]) / counts.length,
      0,
    );
  }

  /**
   * The weighted AIC has the errors of (A3) and the penalty of (A4), with w = 1/p. `freedom` is
   * the number of parameters in one function: K_h(0) on the unit square, or the number of splines.
   */
  score(factors: Factors, loadings: Float64Array, freedom: number): Score {
    const { plain, weighted } = this.squaresOf(factors, loadings);
    const variance = plain / this.cells.length;
    return {
      variance,
      explained: 1 - variance / this.totalVariance,
      aic: Math.log(weighted) + 2 * (factors.count + 1) * freedom * this.sparseness,
    };
  }

  private squaresOf(factors: Factors, loadings: Float64Array): Squares {
    const { panel, cells, weights } = this;
    const axis = factors.basis.moneyness;
    // Trades have a maturity each, so their pieces would only take more room.
    if (isEvenlyLinear(factors.basis) && this.runs * axis.points < cells.length / 2) {
      if (JSON.stringify(this.pieces?.axis) !== JSON.stringify(axis)) this.pieces = undefined;
      this.pieces ??= new Pieces(panel, axis, { cells, weights, cellCount: CELLS });
      return this.pieces.squaresOf(factors, loadings);
    }
    const squares = { plain: 0, weighted: 0 };
    forEachFittedRun(factors, loadings, panel, (fitted, from, to) => {
      for (let q = from; q < to; q++) {
        const error = panel.logVolatility[q] - fitted[q - from];
        squares.plain += error * error;
        squares.weighted += weights[cells[q]] * error * error;
      }
    });
    return squares;
  }
}
