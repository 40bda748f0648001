import type { Quirks } from "../../support/quirks";

export const quirks: Record<string, Quirks> = {
  BEKK_FIT: {
    probes: {
      // Short samples have several maxima.
      starts: { values: [4], data: (range) => range.slice(0, 101) },
      draws: { values: [100] },
      horizon: { values: [2] },
      compare_horizon: { with: ["compare=true", "compare_draws=20"] },
      compare_draws: { with: ["compare=true", "compare_horizon=2"] },
    },
  },
};
