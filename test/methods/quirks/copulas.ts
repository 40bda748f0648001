import type { Quirks } from "../../support/quirks";

/** The result follows the rows of u, and a blank that arrives as 0 is a point on a face. */
const atPoints: Quirks = {
  takesOneRow: true,
  compare(messy, clean, form) {
    const values = (rows) => rows.flat().filter((cell) => cell > 0);
    expect(form === "rows reversed" ? values(messy).reverse() : values(messy)).toEqual(
      values(clean),
    );
  },
};

export const quirks: Record<string, Quirks> = {
  COPULA_CDF: atPoints,
  COPULA_PDF: atPoints,
  COPULA_FIT: {
    probes: {
      window: { values: [195] },
      step: { with: ["window=195"], values: [2] },
      replications: { values: [19] },
      seed: { values: [2] },
      // A choice that changes nothing would run the bootstrap to find that out.
      ...Object.fromEntries(
        Object.entries({
          rotation: 180,
          method: "tau",
          margins: "normal",
          data: "prices",
          layout: "rows",
          order: "newest",
          decimal: "comma",
          dates: "month_first",
        }).map(([name, value]) => [name, { values: [value] }]),
      ),
    },
  },
};
