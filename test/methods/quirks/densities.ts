import type { Quirks } from "../../support/quirks";

/** Written as text, the far tails of a density lose digits. */
const compare = (messy, clean) => {
  expect(messy.length).toBe(clean.length);
  messy.forEach(([found], i) => expect(found).toBeRelative(clean[i][0], 1e-12));
};

/** The same quotes for an expiry on each side of the example's maturity. */
const twoExpiries = ([header, ...rows]: any[][]) => [
  [...header, "maturity"],
  ...[0.2, 0.3].flatMap((maturity) => rows.map((row) => [...row, maturity])),
];

export const quirks: Record<string, Quirks> = {
  SPD: { probes: { interpolation: { data: twoExpiries } } },
  SPD_PRICE: { compare },
  SPD_INV: { compare },
};
