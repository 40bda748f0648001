import type { Loaders } from "../../method";

export const state: Loaders = {};
