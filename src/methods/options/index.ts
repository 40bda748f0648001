import type { Loaders } from "../method";
import { realAssets } from "./real";

export const options: Loaders = {
  BS_PRICE: async () => (await import("./black-scholes")).bsPrice,
  IMPLIED_VOL: async () => (await import("./black-scholes")).impliedVol,
  HESTON_PRICE: async () => (await import("./model-price")).hestonPrice,
  BATES_PRICE: async () => (await import("./model-price")).batesPrice,
  MERTON_PRICE: async () => (await import("./model-price")).mertonPrice,
  CALIBRATE: async () => (await import("./calibrate")).calibrate,
  EXOTIC_PRICE: async () => (await import("./exotic-price")).exoticPrice,
  DSFM_HEDGE: async () => (await import("./dsfm-hedge")).dsfmHedge,
  ...realAssets,
};
