import type { Quirks } from "../../support/quirks";

/** The result names the series by their headers. */
const compare = (messy, clean) =>
  expect(JSON.stringify(messy).toLowerCase()).toBe(JSON.stringify(clean).toLowerCase());

export const quirks: Record<string, Quirks> = {
  // On the whole example, the three criteria agree.
  VECTOR_AR: { compare, probes: { criterion: { data: (range) => range.slice(0, 121) } } },
  UNIT_ROOT: { compare },
};
