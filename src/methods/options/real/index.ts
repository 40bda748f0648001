import type { Loaders } from "../../method";

export const realAssets: Loaders = {
  CAT_BOND: async () => (await import("./cat-bond")).catBond,
  REAL_OPTION: async () => (await import("./real-option")).realOption,
};
