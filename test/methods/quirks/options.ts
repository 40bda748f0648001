import type { Quirks } from "../../support/quirks";

/** One value for each option, which spares the suite from looking through every output at the default. */
const trials = (values) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { values: [value] }]));

const fft: Quirks = { probes: trials({ points: 64 }) };

// The suite's example is a barrier option, so the terms of other products are tested with those.
const simulated = trials({
  ...{ paths: 256, steps: 130, type: "call", sampling: "halton", bridge: false, fixings: 2 },
  ...{ strike: 100, barrier: 85 },
});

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
  EXOTIC_PRICE: { probes: simulated },
  DSFM_HEDGE: {
    probes: {
      ...simulated,
      ...trials({ hedges: "atm", date: "2022-02-01", bump: 0.1 }),
    },
  },
};
