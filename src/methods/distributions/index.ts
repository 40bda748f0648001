import type { Loaders } from "../method";

export const distributions: Loaders = {
  STABLEFIT: async () => (await import("./stable-fit")).stableFit,
  STABLE_PDF: async () => (await import("./stable-law")).stablePdf,
  STABLE_CDF: async () => (await import("./stable-law")).stableCdf,
  STABLE_INV: async () => (await import("./stable-law")).stableInv,
  STABLE_RAND: async () => (await import("./stable-law")).stableRand,
  STABLE_TEST: async () => (await import("./stable-test")).stableTest,
  TAIL_INDEX: async () => (await import("./tail-index")).tailIndex,
  GH_FIT: async () => (await import("./gh-fit")).ghFit,
  GH_PDF: async () => (await import("./gh-law")).ghPdf,
  GH_CDF: async () => (await import("./gh-law")).ghCdf,
  GH_INV: async () => (await import("./gh-law")).ghInv,
  GH_RAND: async () => (await import("./gh-law")).ghRand,
};
