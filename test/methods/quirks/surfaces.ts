import type { Quirks } from "../../support/quirks";

// Smaller trial values than the suite's own, which would make 30 starts or a grid of 30 by 30.
const probes = { starts: { values: [1] }, grid: { values: [9] }, knots: { values: [3] } };

export const quirks: Record<string, Quirks> = { DSFM_FIT: { probes }, DSFM_CONTEST: { probes } };
