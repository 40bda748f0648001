import { isElliptical, type CopulaLaw } from "../../models/copulas/copula";
import { copulaCdf, copulaLogDensity, pairLaw } from "../../models/copulas/law";
import { evenlySpaced } from "../../numerics/elementary";
import type { Plot } from "../plot";

/** More points than this only blacken a scatter plot. */
export const MOST_PLOTTED = 5000;
const GRID = 36;

const SPELLINGS: Partial<Record<CopulaLaw["family"], string>> = { t: "t", amh: "Ali-Mikhail-Haq" };

export function lawTitle(law: CopulaLaw): string {
  const turned = !isElliptical(law) && law.rotation ? ` rotated by ${law.rotation}°` : "";
  const name =
    SPELLINGS[law.family] ??
    law.family.replace("_", "-").replace(/\b\w/g, (first) => first.toUpperCase());
  return `${name} copula${turned}`;
}

/** Of the first two coordinates. */
export function scatterPlot(title: string, points: Float64Array[], names: string[]): Plot {
  const [x, y] = [0, 1].map((j) => Float64Array.from(points.slice(-MOST_PLOTTED), (row) => row[j]));
  return {
    title,
    x: { title: names[0], range: [0, 1] },
    y: { title: names[1], range: [0, 1] },
    traces: [{ name: "points", style: "points", tone: "first", x, y }],
  };
}

/** Of the first two variables. */
export function surfacePlot(law: CopulaLaw, kind: "cdf" | "pdf", names: string[]): Plot {
  const pair = pairLaw(law, 0, 1);
  const [cdf, logDensity] = [copulaCdf(pair), copulaLogDensity(pair, 2)];
  // Most densities are infinite in a corner.
  const axis = kind === "cdf" ? evenlySpaced(0, 1, GRID) : evenlySpaced(0.03, 0.97, GRID);
  const height = (u: Float64Array): number =>
    kind === "cdf" ? cdf(u).value : Math.exp(logDensity(u));
  const z = Array.from(axis, (v) => axis.map((u) => height(Float64Array.of(u, v))));
  return {
    title: `${kind === "cdf" ? "Distribution function" : "Density"} of the ${lawTitle(law)}`,
    x: { title: names[0] },
    y: { title: names[1] },
    traces: [],
    field: {
      style: "surface",
      title: kind === "cdf" ? "C(u)" : "density",
      x: axis,
      y: axis,
      z,
    },
  };
}
