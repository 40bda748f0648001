import type { Loaders } from "../method";

export const credit: Loaders = {};
