import type { Loaders } from "../../method";

export const state: Loaders = {
  KALMAN: async () => (await import("./kalman")).kalman,
  PRICE_INDEX: async () => (await import("./price-index")).priceIndex,
  ADAPTIVE_REGRESSION: async () => (await import("./adaptive-regression")).adaptiveRegression,
};
