import type { Quirks } from "../../support/quirks";

const fft: Quirks = { probes: { points: { values: [64] } } };

export const quirks: Record<string, Quirks> = {
  HESTON_PRICE: fft,
  BATES_PRICE: fft,
  MERTON_PRICE: fft,
};
