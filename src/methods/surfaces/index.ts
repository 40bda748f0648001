import type { Loaders } from "../method";

export const surfaces: Loaders = {};
