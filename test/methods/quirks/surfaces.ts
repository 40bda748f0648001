import type { Quirks } from "../../support/quirks";

// Smaller trial values than the suite's own, which would make 30 starts or a grid of 30 by 30.
const probes = { starts: { values: [1] }, grid: { values: [9] }, knots: { values: [3] } };

export const quirks: Record<string, Quirks> = {
  DSFM_FIT: { probes },
  // With the example's three factors the first start is the best.
  DSFM_CONTEST: { probes: { ...probes, starts: { values: [1], with: ["factors=2", "grid=9"] } } },
};
