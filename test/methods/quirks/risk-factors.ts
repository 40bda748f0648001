import type { Quirks } from "../../support/quirks";

/** Another order of the factors or bonds changes the rounding. */
const compare = ([[messy]], [[clean]]) => expect(messy).toBeRelative(clean, 1e-11);

export const quirks: Record<string, Quirks> = {
  VAR_DELTA_GAMMA: {
    compare,
    // Equal deltas are a portfolio like any other.
    ofConstant: ([[risk]]) => risk > 0,
    probes: { order: { values: [3] }, draws: { values: [5000] } },
  },
  VAR_SPREAD: { compare },
};
