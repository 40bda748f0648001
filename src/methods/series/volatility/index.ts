import type { Loaders } from "../../method";

export const volatility: Loaders = {};
