import type { Quirks } from "../../support/quirks";

/** Written as text, the far tails of a density lose digits. */
const compare = (messy, clean) => {
  expect(messy.length).toBe(clean.length);
  messy.forEach(([found], i) => expect(found).toBeRelative(clean[i][0], 1e-12));
};

export const quirks: Record<string, Quirks> = {
  SPD_PRICE: { compare },
  SPD_INV: { compare },
};
