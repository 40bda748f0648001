import { stableSampler } from "../../models/distributions/stable/distribution";
import { Random } from "../../numerics/random";
import { rounded, weekday } from "../example-data";
import type { Example } from "../method";

export const stableExample: Example = {
  note: "Simulated daily returns from a stable law with alpha 1.7, beta −0.2 and sigma 0.006.",
  arguments() {
    const draw = stableSampler(
      { alpha: 1.7, beta: -0.2, sigma: 0.006, mu: 0.0003, form: "S1" },
      new Random(5),
    );
    const rows = Array.from({ length: 1000 }, (_, day) => [weekday(day), rounded(draw(), 6)]);
    return { sample: [["date", "return"], ...rows] };
  },
};
