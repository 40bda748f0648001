import type { Quirks } from "../../support/quirks";

/** One value for each option, which spares the suite from looking through every output at the default. */
const trials = (values) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { values: [value] }]));

const fft: Quirks = { probes: trials({ points: 64 }) };

export const quirks: Record<string, Quirks> = {
  HESTON_PRICE: fft,
  BATES_PRICE: fft,
  MERTON_PRICE: fft,
  CALIBRATE: {
    probes: trials({
      ...{ maturities: "0 1", moneyness: "0.85 2", model: "black_scholes", error: "volume" },
      ...{ feller: true, weights: "quote", side: "all", generations: 0, layout: "rows" },
    }),
  },
};
