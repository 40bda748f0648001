import type { Quirks } from "../../support/quirks";

export const quirks: Record<string, Quirks> = {
  CREDIT_VAR: {
    // One loan is a book too.
    takesOneRow: true,
    probes: { draws: { values: [5000] }, seed: { values: [2] }, df: { values: [4] } },
  },
  RATING_MIGRATION: {
    probes: {
      holdings: { values: ["10 20 30 40"] },
      plot_move: { values: ["BBB BB"] },
      scale: { values: ["BBB A BB B D"] },
      default_rating: { values: ["B D"] },
      draws: { values: [200] },
      test: { values: ["neyman"] },
    },
  },
};
