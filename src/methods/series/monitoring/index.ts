import type { Loaders } from "../../method";

export const monitoring: Loaders = {};
