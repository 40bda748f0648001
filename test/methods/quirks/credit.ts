import { readModelCells } from "../../../src/cells/model-cells";
import type { Quirks } from "../../support/quirks";

/** Names and places follow the input. */
const folded = (content) =>
  JSON.stringify(content, (key, entry) =>
    ["position", "width"].includes(key)
      ? undefined
      : typeof entry === "string"
        ? entry.toLowerCase()
        : entry,
  );

/** For a result with a row per row of the input. */
function sameRows([header, ...messy], [cleanHeader, ...clean], form) {
  if (/empty row|all of these/.test(form)) {
    expect(messy.splice(2, 1)[0].at(-1).error).toBe("#N/A");
  }
  expect([header, ...(form === "rows reversed" ? messy.reverse() : messy)]).toEqual([
    cleanHeader,
    ...clean,
  ]);
}

const withZero = (range) => range.with(5, range[5].with(-2, 0));
const sampleProbes = {
  zeros: { data: withZero },
  ratio_columns: { values: ["ni_ta tl_ta"] },
  category_columns: { values: ["tl_ta"] },
  default_value: { values: [0] },
};
const paired = [["ratios", "defaults"]];

export const quirks: Record<string, Quirks> = {
  SVM_FIT: {
    paired,
    // The sector still varies, and so do the gaps in cash.
    ofConstant: ([[head]]) => head.includes("2 ratios"),
    compare(messy, clean, form) {
      const [found, expected] = [messy, clean].map(
        (cells) => readModelCells("model", cells).content as any,
      );
      if (form !== "rows reversed") return expect(folded(found)).toBe(folded(expected));
      // Sums over the firms round differently.
      expect([found.machine, found.validation]).toEqual([expected.machine, expected.validation]);
      found.calibration.pds.forEach((pd, i) =>
        expect(pd).toBeWithin(expected.calibration.pds[i], 1e-11),
      );
    },
    probes: {
      ...sampleProbes,
      folds: { values: [3] },
      degree: { values: [3] },
      scale: { values: ["A 5% B"] },
      map_x: { values: ["cash_ta"] },
      map_y: { values: ["cash_ta"] },
    },
  },
  SVM_RATE: {
    compare: sameRows as Quirks["compare"],
    takesOneRow: true,
    probes: { zeros: { data: withZero } },
    ofConstant: ([, ...rows]) => rows.every(([, pd]) => pd > 0 && pd < 1),
  },
  SVM_SELECT: {
    paired,
    ofConstant: ([, ...steps]) =>
      steps
        .map(([, ratio]) => ratio)
        .sort()
        .join() === "cash_ta,sector",
    compare: (messy, clean) => expect(folded(messy)).toBe(folded(clean)),
    probes: { ...sampleProbes, sample: { values: [5] }, start: { values: ["cash_ta"] } },
  },
  RATING_POWER: {
    paired: [["scores", "defaults"]],
    probes: { default_value: { values: [0] } },
    ofConstant: ([[accuracyRatio]]) => accuracyRatio === 0,
  },
  FINANCIAL_RATIOS: {
    compare: sameRows as Quirks["compare"],
    takesOneRow: true,
    probes: { zeros: { data: (range) => range.with(1, range[1].with(-1, 0)) } },
  },
  BASEL_CAPITAL: { probes: { pd_floor: { values: [0.0005] } } },
};
