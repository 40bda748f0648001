import { notAvailable } from "../../cells/cell";
import type { Entry } from "../../cells/result";
import type { OrReason } from "../../models/efficiency/assess";
import type { ValueOutput } from "../define";
import type { Study } from "./study";

// Results in the rows of the data, and what the summary says of that data.

const LEFT_OUT = "This unit is left out, since a value is missing or all are zero.";

export function entryOf(result: OrReason<number>): Entry {
  return typeof result === "string" ? notAvailable(result) : result;
}

/** For each row of the data its unit's result, or why it has none. */
export function byRow<T>({ labels, rows }: Study, results: OrReason<T>[]): OrReason<T>[] {
  const all = labels.map((): OrReason<T> => LEFT_OUT);
  rows.forEach((row, unit) => (all[row] = results[unit]));
  return all;
}

/** One row for each row of the data: its label, and `width` entries or the reason for none. */
export function unitRows<T>(
  study: Study,
  results: OrReason<T>[],
  width: number,
  entries: (result: T) => Entry[],
): Entry[][] {
  return byRow(study, results).map((result, row) => [
    study.labels[row],
    ...(typeof result === "string"
      ? Array<Entry>(width).fill(notAvailable(result))
      : entries(result)),
  ]);
}

export const studyValues: Record<string, ValueOutput<{ study: Study }>> = {
  observations: { help: "The rows that were used.", value: ({ study }) => study.rows.length },
  skipped: {
    help: "The rows that were left out for a missing value.",
    value: ({ study }) => study.labels.length - study.rows.length,
  },
  input_names: {
    help: "The columns that were taken as inputs.",
    value: ({ study }) => study.names.slice(0, study.inputs).join(", "),
  },
  output_names: {
    help: "The columns that were taken as outputs.",
    value: ({ study }) => study.names.slice(study.inputs).join(", "),
  },
};
