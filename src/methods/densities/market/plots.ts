import { densityAt, quantileAt, type DensityTable } from "../../../models/densities/density-table";
import type { Diffusion } from "../../../models/densities/market/diffusion";
import { evenlySpaced } from "../../../numerics/elementary";
import type { Plot } from "../../plot";
import { densityPlot } from "../spd-plots";

export const UNDERLYING = { title: "price of the underlying" };

export function historicalPlots(
  table: DensityTable,
  mean: number,
  deviation: number,
  diffusion?: Diffusion,
): Plot[] {
  const plot = densityPlot(table, mean, deviation);
  const [own, ...others] = plot.traces;
  const density = {
    ...plot,
    traces: [{ ...own, name: "historical" }, ...others],
    marks: [{ x: mean, label: "mean" }],
  };
  if (!diffusion) return [density];
  const { prices: x, sigmas } = diffusion;
  const y = sigmas.map((sigma, i) => sigma / x[i]);
  return [
    density,
    {
      title: "Volatility by price",
      x: UNDERLYING,
      y: { title: "annual volatility" },
      traces: [{ name: "volatility", style: "line", x, y }],
    },
  ];
}

export function bothDensities(implied: DensityTable, historical: DensityTable): Plot {
  const at = (p: number): number[] => [implied, historical].map((table) => quantileAt(table, p));
  const x = evenlySpaced(
    Math.min(...at(0.002)),
    Math.min(Math.max(...at(0.998)), 2 * Math.max(...at(0.9))),
    300,
  );
  return {
    title: "Implied and historical density",
    x: UNDERLYING,
    y: { title: "density" },
    traces: [
      { name: "implied", style: "area", x, y: x.map((price) => densityAt(implied, price)) },
      { name: "historical", style: "dashed", x, y: x.map((price) => densityAt(historical, price)) },
    ],
  };
}
