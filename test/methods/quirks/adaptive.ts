import type { Quirks } from "../../support/quirks";

/** The rows with a return, without their dates, which keep the form that they were given in. */
const path = (rows) => rows.filter((row) => typeof row[1] === "number").map((row) => row.slice(1));

/** Only a window has returns before it. */
const probes = { warm_up: { with: ["window=250"] } };

export const quirks: Record<string, Quirks> = {
  VAR_GHADA: { probes },
  VAR_ICA: { probes },
  VOL_ADAPTIVE: {
    compare: (messy, clean, form) =>
      expect(path(messy)).toEqual(/reversed/.test(form) ? path(clean).reverse() : path(clean)),
  },
};
