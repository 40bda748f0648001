import type { Loaders } from "../method";

export const densities: Loaders = {
  SPD: async () => (await import("./spd")).spd,
  SPD_PRICE: async () => (await import("./spd-price")).spdPrice,
  SPD_INV: async () => (await import("./spd-inv")).spdInv,
};
