import type { Loaders } from "../method";

export const risk: Loaders = {
  VAR_COPULA: async () => (await import("./var-copula")).varCopula,
  VAR_HISTORICAL: async () => (await import("./var-historical")).varHistorical,
  VAR_NORMAL: async () => (await import("./var-normal")).varNormal,
  VAR_GHADA: async () => (await import("./var-ghada")).varGhada,
  VAR_ICA: async () => (await import("./var-ica")).varIca,
  VAR_SPREAD: async () => (await import("./var-spread")).varSpread,
  VAR_DELTA_GAMMA: async () => (await import("./var-delta-gamma")).varDeltaGamma,
  VAR_BACKTEST: async () => (await import("./var-backtest")).varBacktest,
  VAR_TEST: async () => (await import("./var-test")).varTest,
};
