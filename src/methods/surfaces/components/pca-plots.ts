import type { Plot, Trace } from "../../plot";
import type { PcaFit } from "./pca-fit";

const TONES = ["first", "second", "third"] as const;
const MOST_PLOTTED = { groups: 3, components: 4, shares: 8 };

export function pcaPlots({ groups, result, points, names, count, common }: PcaFit): Plot[] {
  const shown = result.groups.slice(0, MOST_PLOTTED.groups);
  const label = (g: number): string => {
    const { name } = groups[g];
    return `group ${typeof name === "number" ? Number(name.toPrecision(3)) : name}`;
  };
  const of = (g: number): string => (groups.length > 1 ? `, ${label(g)}` : "");
  const lines = (rows: number[][], x: number[], most: number): Trace[] =>
    Array.from({ length: Math.min(count, most) }, (_, l) => ({
      name: `pc${l + 1}`,
      style: "line",
      x,
      y: rows.map((row) => row[l]),
    }));
  const loadings = (common ? shown.slice(0, 1) : shown).map((group, g): Plot => ({
    title: common ? "Common loadings" : `Loadings${of(g)}`,
    x: { title: "point of the curve" },
    y: { title: "loading" },
    traces: lines(group.loadings, points ?? names.map((_, j) => j + 1), MOST_PLOTTED.components),
  }));
  const [{ scores }] = shown;
  return [
    ...loadings,
    {
      title: "Explained variance",
      x: { title: "component" },
      y: { title: "share" },
      traces: shown.map(({ shares }, g) => {
        const y = shares.slice(0, MOST_PLOTTED.shares);
        return {
          name: groups.length > 1 ? label(g) : "share",
          style: "bars",
          tone: TONES[g],
          x: y.map((_, l) => `pc${l + 1}`),
          y,
        };
      }),
    },
    {
      title: `Scores${of(0)}`,
      x: { title: "curve" },
      y: { title: "score" },
      traces: lines(
        scores,
        scores.map((_, t) => t + 1),
        2,
      ),
    },
  ];
}
