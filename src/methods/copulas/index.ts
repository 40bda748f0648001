import type { Loaders } from "../method";

export const copulas: Loaders = {
  COPULA_FIT: async () => (await import("./copula-fit")).copulaFit,
  COPULA_CDF: async () => (await import("./copula-law")).copulaCdfMethod,
  COPULA_PDF: async () => (await import("./copula-law")).copulaPdfMethod,
  COPULA_RAND: async () => (await import("./copula-rand")).copulaRand,
};
