import type { Loaders } from "../../method";

export const memory: Loaders = {};
