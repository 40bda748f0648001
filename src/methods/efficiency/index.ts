import type { Loaders } from "../method";

export const efficiency: Loaders = {
  DEA: async () => (await import("./dea")).dea,
  FDH: async () => (await import("./fdh")).fdh,
  DEA_SCORE: async () => (await import("./dea-score")).deaScore,
  DEA_BOOTSTRAP: async () => (await import("./dea-bootstrap")).deaBootstrap,
  DEA_MALMQUIST: async () => (await import("./dea-malmquist")).deaMalmquist,
};
