import { isoDate } from "../../cells/date-text";
import { combine } from "../../models/surfaces/basis";
import { loadingsOn, supportedFactors, volatilityAt, type Dsfm } from "../../models/surfaces/dsfm";
import { pointsOf } from "../../models/surfaces/grid";
import { loadingSeries } from "../../models/surfaces/loadings";
import { daysOf, extent, quotesWhere, stringsOf, type Panel } from "../../models/surfaces/panel";
import { supportedRange } from "../../models/surfaces/support";
import { evenlySpaced } from "../../numerics/elementary";
import type { Plot, Trace } from "../plot";
import { MOST_PLOTTED } from "./quote-input";

const TONES = ["first", "second", "third"] as const;

/** A function of m₀, m₁, … over the grid, with holes where the data does not reach. */
export function surfacePlot(
  model: Dsfm,
  title: string,
  height: string,
  of: (factors: Float64Array) => number,
): Plot {
  const { grid, support } = model;
  const x = pointsOf(grid.moneyness);
  const y = pointsOf(grid.maturity).filter((maturity) => supportedRange(support, grid, maturity));
  const z = Array.from(y, (maturity) =>
    x.map((moneyness) => {
      const factors = supportedFactors(model, moneyness, maturity);
      return factors ? of(factors) : NaN;
    }),
  );
  return {
    title,
    x: { title: "moneyness" },
    y: { title: "maturity" },
    traces: [],
    field: { style: "surface", title: height, x, y, z },
  };
}

export function factorPlots(model: Dsfm): Plot[] {
  return [
    surfacePlot(model, "The mean surface", "volatility", (factors) => Math.exp(factors[0])),
    ...Array.from({ length: model.factors.count }, (_, l) =>
      surfacePlot(model, `Factor ${l + 1}`, `m${l + 1}`, (factors) => factors[l + 1]),
    ),
  ];
}

export function loadingsPlot(dates: Float64Array, loadings: Float64Array): Plot {
  return {
    title: "Loadings",
    x: { title: "date", dates: true },
    y: { title: "loading" },
    traces: loadingSeries(loadings, loadings.length / dates.length).map((y, l) => ({
      name: `z${l + 1}`,
      style: dates.length > 1 ? "line" : "points",
      x: dates,
      y,
    })),
  };
}

/** A day's surface among its quotes, and the smiles of its first, middle and last expiry. */
export function dayPlots(model: Dsfm, panel: Panel, day: number): Plot[] {
  const all = daysOf(panel, day, day + 1);
  const step = Math.ceil(all.moneyness.length / MOST_PLOTTED);
  const today = quotesWhere(all, (q) => q % step === 0);
  const quoted = today.logVolatility.map(Math.exp);
  const loadings = loadingsOn(model, day);
  const date = isoDate(model.dates[day]);
  const surface = surfacePlot(model, `The surface on ${date}`, "volatility", (factors) =>
    Math.exp(combine(factors, loadings)),
  );
  surface.traces = [
    {
      name: "quotes",
      style: "points",
      tone: "alert",
      x: today.moneyness,
      y: today.maturity,
      z: quoted,
    },
  ];

  const strings = stringsOf(today, 0);
  const picked = new Set([strings[0], strings[strings.length >> 1], strings[strings.length - 1]]);
  const traces = [...picked].flatMap(({ from, to, maturity }, i): Trace[] => {
    const [name, tone] = [`${Math.round(365 * maturity)} days`, TONES[i]];
    const moneyness = today.moneyness.slice(from, to);
    const x = evenlySpaced(...extent(moneyness), 41);
    const y = x.map((point) => volatilityAt(model, loadings, point, maturity));
    const points: Trace = { name, style: "points", tone, x: moneyness, y: quoted.slice(from, to) };
    return y.some(Number.isFinite)
      ? [points, { name: "fit", style: "line", tone, x, y }]
      : [points];
  });
  return [
    surface,
    { title: `Smiles on ${date}`, x: { title: "moneyness" }, y: { title: "volatility" }, traces },
  ];
}
