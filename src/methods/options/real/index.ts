import type { Loaders } from "../../method";

export const realAssets: Loaders = {};
