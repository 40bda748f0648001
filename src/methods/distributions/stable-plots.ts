import {
  stableLogDensity,
  stableLogProbability,
} from "../../models/distributions/stable/distribution";
import type { StableLaw } from "../../models/distributions/stable/law";
import type { Plot } from "../plot";
import { fitPlots } from "./fit-plots";

export function stablePlots(ascending: Float64Array, law: StableLaw): Plot[] {
  return fitPlots(ascending, {
    name: "stable",
    logDensity: (x) => stableLogDensity(x, law),
    logProbability: (x, tail) => stableLogProbability(x, law, tail),
  });
}
