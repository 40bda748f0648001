import type { Loaders } from "../../method";

export const diffusion: Loaders = {};
