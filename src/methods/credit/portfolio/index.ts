import type { Loaders } from "../../method";

export const portfolio: Loaders = {};
