import { counted, notAvailable, wrongInput } from "../../cells/cell";
import { choiceOption } from "../../cells/option";
import type { Entry } from "../../cells/result";
import { readOrderedSample, sampleOptions, type OrderedSample } from "../../cells/sample";
import { logReturns } from "../../models/series/returns";
import type { ValueOutput } from "../define";
import type { Axis } from "../plot";

// What the methods share that take one series of returns and give a path over time.

export const returnSeriesOptions = {
  ...sampleOptions,
  data: choiceOption(["returns", "values", "prices"], {
    help: "Prices are turned into log returns. Returns and other values are taken as they are.",
    otherwise: "values, unless they look like prices",
  }),
};

export const returnSeriesInput = {
  read: readOrderedSample,
  describe: ({ description }: OrderedSample): string => description,
};

/** The sample with returns for its values, at least `fewest` of them and not all equal. */
export function returnSeries(
  argument: string,
  sample: OrderedSample,
  fewest: number,
): OrderedSample {
  const series = sample.arePrices
    ? {
        ...sample,
        values: logReturns(sample.values),
        rows: sample.rows.slice(1),
        dates: sample.dates?.slice(1),
      }
    : sample;
  const { values } = series;
  if (values.length < fewest) {
    throw wrongInput(
      argument,
      `found ${counted(values.length, "return")}, but this needs at least ${fewest}.`,
    );
  }
  if (values.every((value) => value === values[0])) {
    throw wrongInput(
      argument,
      `all ${values.length} returns are ${values[0]}, but this needs returns that vary.`,
    );
  }
  return series;
}

const NO_RETURN = notAvailable("This row has no return.");

/** The rows of the input in their order: the date, label or number, the return, and the `paths`. */
export function pathRows(series: OrderedSample, paths: ArrayLike<number>[]): Entry[][] {
  const [first, last] = series.span;
  const table = Array.from({ length: last - first + 1 }, (_, i): Entry[] => [
    series.keys ? series.keys[first + i] : i + 1,
    ...Array<Entry>(paths.length + 1).fill(NO_RETURN),
  ]);
  series.rows.forEach((row, t) => {
    const entries = [series.values[t], ...paths.map((path) => path[t])];
    table[row - first].splice(1, entries.length, ...entries);
  });
  return table;
}

/** More points than this only slow a plot down. */
const PLOTTED = 20_000;

/** The latest part of a path, which plots show. */
export function plotted(path: Float64Array): Float64Array {
  return path.slice(-PLOTTED);
}

export function timeAxis({ values, dates }: OrderedSample): { axis: Axis; x: Float64Array } {
  // Years that stand for dates are no serial numbers.
  return dates && dates[0] > 3000
    ? { axis: { title: "date", dates: true }, x: plotted(dates) }
    : { axis: { title: "observation" }, x: plotted(values.map((_, t) => t + 1)) };
}

export const returnSeriesValues: Record<string, ValueOutput<{ series: OrderedSample }>> = {
  observations: { help: "The returns used.", value: ({ series }) => series.values.length },
  skipped: { help: "The rows with a missing value.", value: ({ series }) => series.skipped },
  data: {
    help: "What was used.",
    value: ({ series }) => (series.arePrices ? "log returns of the prices" : "the values as given"),
  },
};

export function returnSeriesWarnings({ values, gaps, arePrices }: OrderedSample): string[] {
  const zeros = values.filter((value) => value === 0).length;
  return [
    gaps > 0 && `The series has ${counted(gaps, "gap")}, whose two sides count as one step apart.`,
    zeros > 0.1 * values.length &&
      `${zeros} returns are exactly 0.${arePrices ? "" : ' If they are gaps, add "zeros=missing".'}`,
  ].filter((warning) => warning !== false);
}
