import type { Quirks } from "../../support/quirks";

export const quirks: Record<string, Quirks> = {
  CAT_BOND: {
    // The example says how long events were recorded, so one of them is a history too.
    takesOneRow: true,
    ofConstant: ([, [, intensity]]) => intensity === 0,
    // Without these the suite would give the required argument "given" as an option.
    probes: Object.fromEntries(
      Object.entries({
        ...{
          spread: 0.03,
          level: 0.9,
          threshold: 7,
          zones: "North Coast",
          years: 50,
          layout: "rows",
        },
        ...{ start: "1950-01-01", end: "1990-01-01", dates: "month_first" },
        ...{ date_column: 2, size_column: 3, zone_column: 2 },
      }).map(([name, value]) => [name, { with: [], values: [value] }]),
    ),
  },
};
