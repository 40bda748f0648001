import type { Factors } from "./basis";
import { forEachSmile } from "./fitted-smiles";
import { partOfAxis, pointsOf, type Axis } from "./grid";
import { endsOfRuns, type Panel } from "./panel";

/** Sums of squared errors at the quotes. */
export interface Squares {
  plain: number;
  weighted: number;
}

/** The numbers of a piece, in the order of their storing. */
const enum Field {
  Point,
  Weight,
  Count,
  Centre,
  Level,
  Spread,
  Slope,
  End,
}

/**
 * The quotes of one maturity and weight between two points of an axis, as their least-squares line.
 * Any other line's squared errors follow from that without the quotes.
 */
export class Pieces {
  private readonly runs: number[];
  /** Where the pieces of each run end. */
  private readonly ends: number[] = [];
  private readonly numbers: Float64Array;
  private readonly points: Float64Array;
  private size = 0;
  /** Around the pieces' own lines. */
  private readonly rest: Squares = { plain: 0, weighted: 0 };

  /** Quote q has the weight of `cells[q]`, which takes at most `cellCount` values within a run. */
  constructor(
    private readonly panel: Panel,
    readonly axis: Axis,
    weighting: { cells: Uint16Array; weights: Float64Array; cellCount: number },
  ) {
    const { moneyness } = panel;
    const { cells, weights, cellCount } = weighting;
    this.runs = endsOfRuns(panel);
    this.points = pointsOf(axis);
    const most = Math.min(this.runs.length * (axis.points + cellCount), moneyness.length);
    this.numbers = new Float64Array(Field.End * most);
    let q = 0;
    for (const end of this.runs) {
      for (let point = partOfAxis(axis, moneyness[q], axis.points - 1); q < end;) {
        const from = q;
        while (moneyness[q] >= this.edge(point)) point++;
        const edge = this.edge(point);
        while (++q < end && moneyness[q] < edge && cells[q] === cells[from]);
        this.add(from, q, point, weights[cells[from]]);
      }
      this.ends.push(this.size);
    }
  }

  private edge(point: number): number {
    return point < this.points.length - 2 ? this.points[point + 1] : Infinity;
  }

  private add(from: number, to: number, point: number, weight: number): void {
    const { moneyness: x, logVolatility: y } = this.panel;
    const { numbers, points, size } = this;
    let centre = 0;
    let level = 0;
    for (let q = from; q < to; q++) {
      centre += x[q];
      level += y[q];
    }
    centre /= to - from;
    level /= to - from;
    let spread = 0;
    let product = 0;
    let squares = 0;
    for (let q = from; q < to; q++) {
      const across = x[q] - centre;
      const up = y[q] - level;
      spread += across * across;
      product += across * up;
      squares += up * up;
    }
    // Equal strikes spread by rounding alone.
    const slope = x[to - 1] > x[from] ? product / spread : 0;
    const rest = Math.max(squares - slope * product, 0);
    this.rest.plain += rest;
    this.rest.weighted += weight * rest;
    const step = points[point + 1] - points[point];
    numbers[size + Field.Point] = point;
    numbers[size + Field.Weight] = weight;
    numbers[size + Field.Count] = to - from;
    numbers[size + Field.Centre] = (centre - points[point]) / step;
    numbers[size + Field.Level] = level;
    numbers[size + Field.Spread] = spread / (step * step);
    numbers[size + Field.Slope] = slope * step;
    this.size += Field.End;
  }

  /** For functions that are linear between the points of the axis. */
  squaresOf(factors: Factors, loadings: Float64Array): Squares {
    const squares = { ...this.rest };
    let run = 0;
    forEachSmile(factors, loadings, this.panel, this.runs, (smile) => {
      addSquares(squares, smile, this.numbers, run ? this.ends[run - 1] : 0, this.ends[run++]);
    });
    return squares;
  }
}

function addSquares(
  squares: Squares,
  smile: Float64Array,
  numbers: Float64Array,
  from: number,
  to: number,
): void {
  let plain = 0;
  let weighted = 0;
  for (let at = from; at < to; at += Field.End) {
    const point = numbers[at + Field.Point] | 0;
    const slope = smile[point + 1] - smile[point];
    const shift = numbers[at + Field.Level] - smile[point] - slope * numbers[at + Field.Centre];
    const turn = numbers[at + Field.Slope] - slope;
    const square =
      numbers[at + Field.Count] * shift * shift + numbers[at + Field.Spread] * turn * turn;
    plain += square;
    weighted += numbers[at + Field.Weight] * square;
  }
  squares.plain += plain;
  squares.weighted += weighted;
}
