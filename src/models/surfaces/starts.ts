import { Random } from "../../numerics/random";
import { mean, standardDeviation } from "../../numerics/statistics";
import { loadingSeries } from "./loadings";

export type StartKind = "blocks" | "white noise" | "random walk";

export function startKind(start: number): StartKind {
  return start === 0 ? "blocks" : start % 2 ? "white noise" : "random walk";
}

/** The starting loadings of Borak, Fengler and Härdle (2005). They depend on nothing but the sizes. */
export function startingLoadings(start: number, days: number, count: number): Float64Array {
  const kind = startKind(start);
  const random = new Random(start);
  const loadings = new Float64Array(days * count);
  for (let day = 0, at = 0; day < days; day++) {
    for (let l = 0; l < count; l++, at++) {
      if (kind === "blocks") loadings[at] = Number(Math.floor((day * (count + 1)) / days) === l);
      else
        loadings[at] = random.normal() + (kind === "random walk" && day ? loadings[at - count] : 0);
    }
  }
  return resized(loadings, count, count);
}

/** The first `wanted` series in standard units, with white noise for those that are not there. */
export function resized(loadings: Float64Array, count: number, wanted: number): Float64Array {
  const series = loadingSeries(loadings, count);
  const [centres, scales] = [series.map(mean), series.map(standardDeviation)];
  const random = new Random(0);
  return Float64Array.from({ length: series[0].length * wanted }, (_, at) => {
    const l = at % wanted;
    return l < count ? (series[l][(at - l) / wanted] - centres[l]) / scales[l] : random.normal();
  });
}
