import type { Loaders } from "../method";

export const densities: Loaders = {
  SPD: async () => (await import("./spd")).spd,
  SPD_PRICE: async () => (await import("./spd-price")).spdPrice,
  SPD_INV: async () => (await import("./spd-inv")).spdInv,
  SPD_HISTORY: async () => (await import("./market/spd-history")).spdHistory,
  SPD_HISTORICAL: async () => (await import("./market/spd-historical")).spdHistorical,
  PRICING_KERNEL: async () => (await import("./market/pricing-kernel")).pricingKernelMethod,
  SPD_TRADE: async () => (await import("./market/spd-trade")).spdTrade,
};
