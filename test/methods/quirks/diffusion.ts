import type { Quirks } from "../../support/quirks";

const probes = {
  detrend: { values: ["rectangle"] },
  model: { values: ["geometric_ou"] },
  trend_window: { values: [400] },
  replications: { values: [39] },
};

export const quirks: Record<string, Quirks> = {
  DIFFUSION_FIT: { probes },
  DIFFUSION_TEST: { probes },
};
