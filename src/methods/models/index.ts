import type { Loaders } from "../method";

export const models: Loaders = {
  MODEL: async () => (await import("./model")).model,
};
