import type { Loaders } from "../method";

export const surfaces: Loaders = {
  DSFM_FIT: async () => (await import("./dsfm-fit")).dsfmFit,
  DSFM_VOL: async () => (await import("./dsfm-vol")).dsfmVol,
  DSFM_LOADINGS: async () => (await import("./dsfm-loadings")).dsfmLoadings,
  DSFM_FORECAST: async () => (await import("./dsfm-forecast")).dsfmForecast,
  DSFM_CONTEST: async () => (await import("./dsfm-contest")).dsfmContest,
  VOL_SURFACE: async () => (await import("./smiles/vol-surface")).volSurface,
  IMPLIED_FORWARD: async () => (await import("./smiles/implied-forward")).impliedForward,
  CHAIN_CHECK: async () => (await import("./smiles/chain-check")).chainCheck,
  IMPLIED_TREE: async () => (await import("./smiles/implied-tree")).impliedTreeMethod,
  VOL_PCA: async () => (await import("./components/vol-pca")).volPca,
  DSFM_SPD: async () => (await import("./smiles/dsfm-spd")).dsfmSpd,
};
