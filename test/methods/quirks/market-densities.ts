import { estimatorOptions } from "../../../src/methods/densities/estimator";
import type { Quirks } from "../../support/quirks";

/** Written as text, the far tails of a density lose digits. */
const compare = (messy, clean) =>
  expect(messy).toEqual(
    clean.map((row) =>
      row.map((cell) => (typeof cell === "number" ? expect.closeTo(cell, 9) : cell)),
    ),
  );

/** Two days show the effect of an estimator's option, in a fraction of the time. */
const onTwoDays = Object.fromEntries(
  Object.keys(estimatorOptions).map((option) => [option, { data: (range) => range.slice(0, 49) }]),
);

export const quirks: Record<string, Quirks> = {
  SPD_HISTORY: { probes: onTwoDays },
  SPD_HISTORICAL: { probes: { sd: { values: [12] } } },
  PRICING_KERNEL: { compare },
  SPD_TRADE: { compare },
};
