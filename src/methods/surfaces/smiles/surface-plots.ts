import { localVolatility, type SmilePoint } from "../../../models/surfaces/smiles/smile-point";
import type { Plot, Trace } from "../../plot";
import { MOST_PLOTTED } from "../quote-input";
import type { SurfaceFit } from "./surface-fit";
import type { GridPoint } from "./surface-grid";

const TONES = ["first", "second", "third"] as const;

export const inDays = (maturity: number): string => `${Math.round(365 * maturity)} days`;

/** The first, the middle and the last. */
export function threeOf<T>(items: T[]): { item: T; tone: Trace["tone"] }[] {
  const picked = new Set([items[0], items[items.length >> 1], items[items.length - 1]]);
  return [...picked].map((item, i) => ({ item, tone: TONES[i] }));
}

const overQuotes = (row: GridPoint[], of: (point: SmilePoint) => number): number[] =>
  row.map(({ smile, extrapolated }) => (smile && !extrapolated ? of(smile) : NaN));

function fieldPlot({ fine }: SurfaceFit, title: string, of: (point: SmilePoint) => number): Plot {
  const x = fine[0].map(({ moneyness }) => moneyness);
  const z = fine.map((row) => overQuotes(row, of));
  const base = { title, x: { title: "moneyness" } };
  if (fine.length === 1)
    return {
      ...base,
      y: { title: "volatility" },
      traces: [{ name: title.toLowerCase(), style: "line", x, y: z[0] }],
    };
  const y = fine.map(([{ maturity }]) => maturity);
  return {
    ...base,
    y: { title: "maturity" },
    traces: [],
    field: { style: "surface", title: "volatility", x, y, z },
  };
}

function quotePoints({ day, fine: [row] }: SurfaceFit): Trace {
  const all = day.smiles
    .flatMap(({ moneyness, maturity, volatility }) =>
      Array.from(moneyness, (x, i) => [x, maturity, volatility[i]]),
    )
    .filter(([x]) => x >= row[0].moneyness && x <= row[row.length - 1].moneyness);
  const kept = all.filter((_, i) => i % Math.ceil(all.length / MOST_PLOTTED) === 0);
  const [x, y, z] = [0, 1, 2].map((d) => kept.map((point) => point[d]));
  return { name: "quotes", style: "points", tone: "alert", x, y, z };
}

export function surfacePlots(fit: SurfaceFit): Plot[] {
  const { day, fitted, atTheMoney } = fit;
  const smiles: Plot = {
    title: "Smiles",
    x: { title: "moneyness" },
    y: { title: "implied volatility" },
    traces: threeOf([...day.smiles.keys()]).flatMap(({ item: j, tone }): Trace[] => {
      const { moneyness: x, maturity, volatility } = day.smiles[j];
      return [
        { name: inDays(maturity), style: "points", tone, x, y: volatility },
        { name: "fit", style: "line", tone, x, y: fitted[j] },
      ];
    }),
  };
  const local = fieldPlot(fit, "Local volatility", localVolatility);
  if (day.smiles.length === 1) return [smiles, local];
  const surface = fieldPlot(fit, "Implied volatility", ({ volatility }) => volatility);
  const term: Plot = {
    title: "At the money",
    x: { title: "maturity" },
    y: { title: "implied volatility" },
    traces: [
      { name: "fit", style: "line", x: day.smiles.map(({ maturity }) => maturity), y: atTheMoney },
    ],
  };
  return [{ ...surface, traces: [quotePoints(fit)] }, smiles, term, local];
}
