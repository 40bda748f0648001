import type { Loaders } from "../method";

export const efficiency: Loaders = {};
