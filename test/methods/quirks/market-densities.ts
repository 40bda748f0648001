import type { Quirks } from "../../support/quirks";

/** Written as text, the far tails of a density lose digits. */
const compare = (messy, clean) =>
  expect(messy).toEqual(
    clean.map((row) =>
      row.map((cell) => (typeof cell === "number" ? expect.closeTo(cell, 9) : cell)),
    ),
  );

export const quirks: Record<string, Quirks> = {
  SPD_HISTORICAL: { probes: { sd: { values: [12] } } },
  PRICING_KERNEL: { compare },
  SPD_TRADE: { compare },
};
