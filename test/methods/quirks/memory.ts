import type { Quirks } from "../../support/quirks";

export const quirks: Record<string, Quirks> = {
  DESCRIBE: {
    // The result names the series by their headers.
    compare: (messy, clean) =>
      expect(JSON.stringify(messy).toLowerCase()).toBe(JSON.stringify(clean).toLowerCase()),
  },
  ARFIMA_FIT: {
    probes: {
      differences: { values: [1] },
      // On the whole example, the two criteria agree.
      criterion: { data: (range) => range.slice(0, 81) },
    },
  },
};
