import type { Loaders } from "../../method";

export const diffusion: Loaders = {
  DIFFUSION_FIT: async () => (await import("./diffusion-fit")).diffusionFit,
  DIFFUSION_TEST: async () => (await import("./diffusion-test")).diffusionTest,
};
