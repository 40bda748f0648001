import type { Loaders } from "../method";
import { memory } from "./memory";
import { volatility } from "./volatility";
import { state } from "./state";
import { diffusion } from "./diffusion";
import { monitoring } from "./monitoring";

export const series: Loaders = {
  RETURNS: async () => (await import("./returns")).returns,
  GARCH_FIT: async () => (await import("./garch-fit")).garchFit,
  VOL_ADAPTIVE: async () => (await import("./vol-adaptive")).volAdaptive,
  VECTOR_AR: async () => (await import("./vector-ar")).vectorAr,
  UNIT_ROOT: async () => (await import("./unit-root")).unitRoot,
  ...memory,
  ...volatility,
  ...state,
  ...diffusion,
  ...monitoring,
};
