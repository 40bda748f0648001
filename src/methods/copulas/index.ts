import type { Loaders } from "../method";

export const copulas: Loaders = {};
