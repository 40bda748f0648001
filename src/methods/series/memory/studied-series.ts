import { counted, shown, wrongInput } from "../../../cells/cell";
import { choiceOption, type Settings } from "../../../cells/option";
import type { OrderedSample } from "../../../cells/sample";
import { differencesOf } from "../../../models/series/memory/description";
import { logReturns } from "../../../models/series/returns";
import type { ValueOutput } from "../../define";
import { returnSeriesOptions } from "../return-series";

// What the methods share that study a series in levels, in changes, or in the size of its changes.

const { data, ...readingOptions } = returnSeriesOptions;

export const studiedOptions = {
  data,
  transform: choiceOption(["none", "absolute", "square", "log", "change", "absolute_change"], {
    help: "What to study of the values or returns. Absolute returns stand for volatility.",
    default: "none",
  }),
  ...readingOptions,
};

type Transform = Settings<typeof studiedOptions>["transform"];

const TRANSFORMS: Record<Transform, { words: string; of(values: Float64Array): Float64Array }> = {
  none: { words: "", of: (values) => values },
  absolute: { words: "absolute values of ", of: (values) => values.map(Math.abs) },
  square: { words: "squares of ", of: (values) => values.map((value) => value * value) },
  log: { words: "logarithms of ", of: (values) => values.map(Math.log) },
  change: { words: "changes in ", of: differencesOf },
  absolute_change: {
    words: "absolute changes in ",
    of: (values) => differencesOf(values).map(Math.abs),
  },
};

export interface StudiedSeries extends OrderedSample {
  /** What the values are, in words. */
  content: string;
  /** The zeros before the transform. */
  zeros: number;
}

/** At least `fewest` values that vary. `label` names the column where there are several. */
export function studiedSeries(
  sample: OrderedSample,
  transform: Transform,
  fewest: number,
  label = "it",
): StudiedSeries {
  const given = sample.arePrices ? logReturns(sample.values) : sample.values;
  const source = sample.arePrices ? "the log returns" : "the values";
  const content = TRANSFORMS[transform].words + source;
  const refuse = (problem: string): Error => wrongInput("series", `${label} ${problem}`);
  const negative = transform === "log" ? given.find((value) => value <= 0) : undefined;
  if (negative !== undefined) {
    const mend = sample.arePrices
      ? 'For log prices, write "data=values".'
      : 'Leave out "transform=log".';
    throw refuse(`has ${shown(negative)} among ${source}, which has no logarithm. ${mend}`);
  }
  const values = TRANSFORMS[transform].of(given);
  if (values.length < fewest)
    throw refuse(`gives ${counted(values.length, "value")}, but this needs at least ${fewest}.`);
  if (!values.every((value) => Math.abs(value) < 1e150))
    throw refuse("has numbers too large to work with. Use smaller units.");
  // The changes along a straight line differ only by rounding.
  if (values.every((value) => Math.abs(value - values[0]) <= 1e-11 * Math.abs(values[0])))
    throw refuse(`does not vary: all ${content.replace(/^the /, "")} are ${shown(values[0])}.`);
  const lost = sample.values.length - values.length;
  return {
    ...sample,
    ...{ values, content },
    rows: sample.rows.slice(lost),
    dates: sample.dates?.slice(lost),
    zeros: given.filter((value) => value === 0).length,
  };
}

export const studiedValues: Record<string, ValueOutput<{ series: StudiedSeries }>> = {
  observations: { help: "The values used.", value: ({ series }) => series.values.length },
  skipped: { help: "The rows with a missing value.", value: ({ series }) => series.skipped },
  data: { help: "What was studied.", value: ({ series }) => series.content },
};

export function studiedWarnings(series: StudiedSeries, label = "The series"): string[] {
  const { values, gaps, zeros, arePrices } = series;
  const mend = arePrices ? "" : ' If they are gaps, add "zeros=missing".';
  return [
    gaps > 0 && `${label} has ${counted(gaps, "gap")}, whose two sides count as one step apart.`,
    zeros > Math.max(1, 0.1 * values.length) &&
      `${label} has ${counted(zeros, arePrices ? "return" : "value")} of exactly 0.${mend}`,
  ].filter((warning) => warning !== false);
}
