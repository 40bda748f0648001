import { counted, wrongInput } from "../../cells/cell";
import { readSample, type Sample } from "../../cells/sample";
import { simpleReturns } from "../../models/series/returns";
import { sorted, standardDeviation } from "../../numerics/statistics";
import type { ValueOutput } from "../define";

// What the methods share that take one sample, in which order does not matter.

export const sampleInput = {
  read: readSample,
  describe: ({ description }: Sample): string => description,
};

export interface AscendingSample {
  ascending: Float64Array;
  skipped: number;
  fromPrices: boolean;
}

/** At least `fewest` values, not all equal. */
export function ascendingSample(sample: Sample, fewest: number): AscendingSample {
  const ascending = sorted(sample.arePrices ? simpleReturns(sample.values) : sample.values);
  const n = ascending.length;
  if (n < fewest)
    throw wrongInput("sample", `found ${counted(n, "value")}, but a fit needs at least ${fewest}.`);
  if (ascending[0] === ascending[n - 1]) {
    throw wrongInput(
      "sample",
      `all ${n} values are ${ascending[0]}, but a fit needs values that vary.`,
    );
  }
  return { ascending, skipped: sample.skipped, fromPrices: sample.arePrices };
}

export const sampleValues: Record<string, ValueOutput<AscendingSample>> = {
  observations: { help: "The values used.", value: ({ ascending }) => ascending.length },
  skipped: { help: "The rows with a missing value.", value: ({ skipped }) => skipped },
  data: {
    help: "What was fitted.",
    value: ({ fromPrices }) =>
      fromPrices ? "simple returns of the prices" : "the values as given",
  },
};

export const normalLogLikelihood: ValueOutput<AscendingSample> = {
  help: "Of the best normal law, for comparison.",
  value: ({ ascending }) =>
    -ascending.length *
    (Math.log(standardDeviation(ascending)) + 0.5 * Math.log(2 * Math.PI * Math.E)),
};

export function zerosWarning(
  { ascending, fromPrices }: AscendingSample,
  effect: string,
  share = 0.1,
): string | false {
  const zeros = ascending.filter((value) => value === 0).length;
  const mend = fromPrices ? "" : ' If they are gaps, add "zeros=missing".';
  return (
    zeros > Math.max(1, share * ascending.length) &&
    `${zeros} values are exactly 0, which ${effect}.${mend}`
  );
}
