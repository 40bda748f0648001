import type { Plot, Trace } from "../plot";
import { percent } from "./var-outputs";
import type { Judged } from "./verdict";

export function verdictPlots({ days, verdicts }: Judged): Plot[] {
  const axis = { title: days.dated ? "date" : "day", dates: days.dated };
  const x = days.labels.map((label, t) => (days.dated ? Number(label) : t + 1));
  const [{ exceeded, level }] = verdicts;
  const hits = Array.from(exceeded.keys()).filter((t) => exceeded[t] === 1);
  const limits = verdicts.slice(0, 4).map(({ level, valuesAtRisk }): Trace => ({
    name: `−VaR ${percent(level)}`,
    style: "line",
    x,
    y: valuesAtRisk.map((limit) => -limit),
  }));
  const beyond: Trace = {
    name: "exceeded",
    style: "points",
    tone: "alert",
    x: hits.map((t) => x[t]),
    y: hits.map((t) => days.profits[t]),
  };
  let [seen, expected] = [0, 0];
  return [
    {
      title: "Profit and value at risk",
      x: axis,
      y: { title: "profit" },
      traces: [
        { name: "profit", style: "points", x, y: days.profits },
        ...limits,
        ...(hits.length ? [beyond] : []),
      ],
    },
    {
      title: "Exceedances so far",
      x: axis,
      y: { title: "exceedances" },
      traces: [
        { name: "observed", style: "line", x, y: exceeded.map((hit) => (seen += hit || 0)) },
        {
          name: "expected",
          style: "dashed",
          tone: "quiet",
          x,
          y: exceeded.map((hit) => (expected += Number.isNaN(hit) ? 0 : 1 - level)),
        },
      ],
    },
  ];
}
