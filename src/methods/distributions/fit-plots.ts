import type { Tail } from "../../models/distributions/stable/standard";
import { clamp, evenlySpaced } from "../../numerics/elementary";
import { normalCdf, normalPdf } from "../../numerics/normal";
import { histogram, mean, quantile, standardDeviation } from "../../numerics/statistics";
import type { Plot } from "../plot";

/** A fitted law, as its plots need it. */
export interface PlottedLaw {
  name: string;
  logDensity(x: number): number;
  logProbability(x: number, tail: Tail): number;
}

/** The density and both tails, each beside the data and the normal law. */
export function fitPlots(ascending: Float64Array, law: PlottedLaw): Plot[] {
  return [
    densityPlot(ascending, law),
    ...tailPlot(ascending, law, "lower"),
    ...tailPlot(ascending, law, "upper"),
  ];
}

function densityPlot(ascending: Float64Array, law: PlottedLaw): Plot {
  const [centre, deviation] = [mean(ascending), standardDeviation(ascending)];
  const middle = quantile(ascending, 0.5);
  const reach = 4 * (quantile(ascending, 0.75) - quantile(ascending, 0.25));
  const [from, to] = [middle - reach, middle + reach];
  const bars = histogram(
    ascending,
    from,
    to,
    Math.round(clamp(1.5 * Math.sqrt(ascending.length), 12, 60)),
  );
  const x = evenlySpaced(from, to, 241);
  return {
    title: "Density",
    x: { title: "value" },
    y: { title: "density" },
    traces: [
      { name: "data", style: "bars", x: bars.centres, y: bars.density },
      { name: law.name, style: "line", x, y: x.map((at) => Math.exp(law.logDensity(at))) },
      {
        name: "normal",
        style: "dashed",
        x,
        y: x.map((at) => normalPdf((at - centre) / deviation) / deviation),
      },
    ],
  };
}

/** On logarithmic axes, where a power tail is a straight line. */
function tailPlot(ascending: Float64Array, law: PlottedLaw, tail: Tail): Plot[] {
  const n = ascending.length;
  const sign = tail === "lower" ? -1 : 1;
  const middle = quantile(ascending, 0.5);
  const [centre, deviation] = [mean(ascending), standardDeviation(ascending)];
  const distance = (rank: number): number =>
    sign * (ascending[tail === "lower" ? rank - 1 : n - rank] - middle);
  const spaced = evenlySpaced(0, Math.log(0.3 * n), 200).map((logRank) =>
    Math.round(Math.exp(logRank)),
  );
  const ranks = [...new Set(spaced)].filter((rank) => distance(rank) > 0);
  if (ranks.length < 2) return [];
  const x = evenlySpaced(
    Math.log(distance(ranks[ranks.length - 1])),
    Math.log(1.3 * distance(1)),
    80,
  ).map(Math.exp);
  const at = x.map((away) => middle + sign * away);
  return [
    {
      title: tail === "lower" ? "Left tail" : "Right tail",
      x: { title: "distance from the median", log: true },
      y: { title: "probability beyond", log: true, range: [0.1 / n, 0.5] },
      traces: [
        {
          name: "data",
          style: "points",
          x: ranks.map(distance),
          y: ranks.map((rank) => (rank - 0.5) / n),
        },
        {
          name: law.name,
          style: "line",
          x,
          y: at.map((value) => Math.exp(law.logProbability(value, tail))),
        },
        {
          name: "normal",
          style: "dashed",
          x,
          y: at.map((value) => normalCdf((sign * (centre - value)) / deviation)),
        },
      ],
    },
  ];
}
