import type { Plot, Trace } from "../plot";

export function percent(shares: ArrayLike<number>): number[] {
  return Array.from(shares, (share) => 100 * share);
}

/** Between its limits: the curve of a perfect score, and the diagonal of chance. */
export function powerPlot(
  title: string,
  curves: { name: string; x: Float64Array; y: Float64Array }[],
  defaultRate: number,
): Plot {
  const limits = { x: [0, 100 * defaultRate, 100, 0], y: [0, 100, 100, 0] };
  return {
    title,
    x: { title: "% of firms, riskiest first", range: [0, 100] },
    y: { title: "% of defaults", range: [0, 102] },
    traces: [
      ...curves.map(({ name, x, y }): Trace => ({
        name,
        style: "line",
        x: percent(x),
        y: percent(y),
      })),
      { name: "limits", style: "dashed", tone: "quiet", ...limits },
    ],
  };
}
