import type { Job } from "../../../numerics/job";
import type { Random } from "../../../numerics/random";
import { mean, standardDeviation } from "../../../numerics/statistics";
import type { GarchFit } from "../../series/garch/fit";
import { garchUpdate } from "../../series/garch/model";

/** The log return to maturity of one simulated path. */
export type Path = () => number;

export function diffusionPath(
  move: (logPrice: number) => number,
  spot: number,
  steps: number,
): Path {
  const start = Math.log(spot);
  return () => {
    let logPrice = start;
    for (let step = 0; step < steps; step++) logPrice = move(logPrice);
    return logPrice - start;
  };
}

/** From today's variance. A part of a row at the end has that part of a row's variance. */
export function garchPath(
  { model, nextVariance, residuals }: GarchFit,
  rows: number,
  errors: "normal" | "residuals",
  random: Random,
): Path {
  const update = garchUpdate(model);
  const [centre, scale] = [mean(residuals), standardDeviation(residuals)];
  const pool = residuals.map((z) => (z - centre) / scale);
  const draw = (): number =>
    errors === "normal" ? random.normal() : pool[Math.floor(random.uniform() * pool.length)];
  return () => {
    let total = 0;
    let variance = nextVariance;
    for (let left = rows; left > 0; left--) {
      const shock = Math.sqrt(Math.min(left, 1) * variance) * draw();
      total += shock;
      variance = update(variance, shock);
    }
    return total;
  };
}

export function simulatePaths(path: Path, draws: number, job: Job): Float64Array {
  return Float64Array.from({ length: draws }, (_, i) => {
    if (i % 500 === 0) job.progress(i / draws, "Simulating paths");
    return path();
  });
}
