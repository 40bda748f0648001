import type { Quirks } from "../../support/quirks";

/** The result names the series by their headers. */
const compare = (messy, clean) =>
  expect(JSON.stringify(messy).toLowerCase()).toBe(JSON.stringify(clean).toLowerCase());

export const quirks: Record<string, Quirks> = {
  // All three criteria find the two lags of the whole example.
  VECTOR_AR: { compare, probes: { criterion: { data: (range) => range.slice(0, 41) } } },
  UNIT_ROOT: { compare },
};
