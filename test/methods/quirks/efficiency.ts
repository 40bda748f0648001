import type { Quirks } from "../../support/quirks";

const inAnyOrder = (rows) => rows.map((row) => JSON.stringify(row)).sort();

/** Rows follow the data, so they turn with it, and a blank row in it keeps its place. */
function compare(messy, clean, form) {
  if (/reversed/.test(form)) return expect(inAnyOrder(messy)).toEqual(inAnyOrder(clean));
  const filled = messy.filter(([, score]) => !/left out/.test(score.message));
  expect(messy.length - filled.length).toBeLessThanOrEqual(/empty row|all of/.test(form) ? 1 : 0);
  expect(filled).toEqual(clean);
}

const scoresOf = (result) => result.slice(1).map(([, score]) => score);

const units: Quirks = {
  paired: [["inputs", "outputs"]],
  compare,
  // With equal inputs and variable returns, no unit can be shown to use too much.
  ofConstant: (result) => scoresOf(result).every((score) => score === 1),
};

export const quirks: Record<string, Quirks> = {
  DEA: { ...units, probes: { frontier_columns: { values: ["staff costs"] } } },
  FDH: { ...units, probes: { frontier_columns: { values: ["staff costs"] } } },
  DEA_SCORE: {
    ...units,
    paired: [...units.paired, ["reference_inputs", "reference_outputs"]],
    probes: { zeros: { data: (range) => range.with(1, range[1].with(-1, 0)) } },
    // Plans that use so little lie beyond the frontier.
    ofConstant: (result) => scoresOf(result).every((score) => score > 1),
  },
  DEA_BOOTSTRAP: units,
  DEA_MALMQUIST: {
    paired: [["inputs", "outputs", "periods"]],
    compare,
    probes: { gaps: { data: (range) => range.with(13, range[13].with(1, null)) } },
    ofConstant: (result) =>
      result
        .slice(1)
        .every(([, , , index, catchUp, shift]) => Math.abs(index - catchUp * shift) < 1e-12),
  },
};
