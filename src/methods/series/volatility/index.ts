import type { Loaders } from "../../method";

export const volatility: Loaders = {
  BEKK_FIT: async () => (await import("./bekk-fit")).bekkFit,
  GARCH_NONPARAMETRIC: async () => (await import("./nonparametric")).garchNonparametric,
};
