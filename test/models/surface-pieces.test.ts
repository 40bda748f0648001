import { cellsOf, combine, factorsAt } from "../../src/models/surfaces/basis";
import { gridAround } from "../../src/models/surfaces/grid";
import { panelOf } from "../../src/models/surfaces/panel";
import { Pieces } from "../../src/models/surfaces/pieces";
import { Random } from "../../src/numerics/random";
import { simulateStrings } from "../support/strings";

test.each([
  ["many quotes", 120, (x) => x],
  ["a few quotes", 2, (x) => x],
  ["repeated strikes on the grid's points", 120, (x) => Math.round(x * 60) / 60],
])("the pieces of %s give the squared errors that the quotes do", (_, perString, strikeOf) => {
  const [, ...rows] = simulateStrings({ days: 6, perString }).rows;
  const [date, given, maturity, volatility] = [0, 1, 2, 3].map((j) =>
    Float64Array.from(rows, (row) => row[j]),
  );
  const quotes = { date, moneyness: given.map(strikeOf), maturity, volatility };
  const { panel } = panelOf(quotes, Int32Array.from(rows.keys()));
  const grid = gridAround(panel, [25]);
  const random = new Random(1);
  const draws = (length) => Float64Array.from({ length }, () => random.normal());
  const factors = { basis: { ...grid, degree: 1 as const }, count: 2, coefficients: draws(1875) };
  const [loadings, weights, cells] = [
    draws(12),
    draws(100).map(Math.abs),
    cellsOf(grid, panel, 10),
  ];

  const direct = { plain: 0, weighted: 0 };
  panel.logVolatility.forEach((quoted, q) => {
    const day = panel.starts.findLastIndex((start) => start <= q);
    const values = factorsAt(factors, panel.moneyness[q], panel.maturity[q]);
    const square = (quoted - combine(values, loadings.subarray(2 * day))) ** 2;
    direct.plain += square;
    direct.weighted += weights[cells[q]] * square;
  });
  const pieces = new Pieces(panel, grid.moneyness, { cells, weights, cellCount: 10 });
  const { plain, weighted } = pieces.squaresOf(factors, loadings);
  expect(plain).toBeRelative(direct.plain, 1e-12);
  expect(weighted).toBeRelative(direct.weighted, 1e-12);
});
