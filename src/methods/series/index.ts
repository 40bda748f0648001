import type { Loaders } from "../method";

export const series: Loaders = {
  RETURNS: async () => (await import("./returns")).returns,
};
