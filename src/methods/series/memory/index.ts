import type { Loaders } from "../../method";

export const memory: Loaders = {
  DESCRIBE: async () => (await import("./describe")).describe,
  LONG_MEMORY: async () => (await import("./long-memory")).longMemory,
  ARFIMA_FIT: async () => (await import("./arfima-fit")).arfimaFit,
  FBM_RAND: async () => (await import("./fbm-rand")).fbmRand,
  PAIRS_BACKTEST: async () => (await import("./pairs-backtest")).pairsBacktest,
};
