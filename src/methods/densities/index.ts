import type { Loaders } from "../method";

export const densities: Loaders = {
  SPD: async () => (await import("./spd")).spd,
};
