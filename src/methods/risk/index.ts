import type { Loaders } from "../method";

export const risk: Loaders = {
  VAR_COPULA: async () => (await import("./var-copula")).varCopula,
  VAR_HISTORICAL: async () => (await import("./var-historical")).varHistorical,
};
