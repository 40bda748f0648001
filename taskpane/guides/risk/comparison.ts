import type { Value } from "../../../src/cells/cell";
import type { Method } from "../../../src/methods/method";
import type { Plot, Trace } from "../../../src/methods/plot";
import { asFailure, Failure } from "../../../src/numerics/failure";
import { mean } from "../../../src/numerics/statistics";
import type { Runtime } from "../../../src/runtime/runtime";
import type { Watch } from "../../../src/runtime/task";
import { type Request } from "../../../src/workbook/arguments";
import { joinOptions } from "../../form";
import { runRequest, tableOf, type Outcome } from "../../outcome";
import type { Candidate } from "./candidates";

export interface Tested {
  label: string;
  outcome: Outcome;
  /** The first row of the output `tests`, by column. */
  tests: Record<string, Value>;
}

export interface Comparison {
  tested: Tested[];
  failed: { label: string; message: string }[];
}

/** Runs all candidates side by side. One that fails does not take the others with it. */
export async function compare(
  runtime: Runtime,
  method: Method,
  common: Request,
  candidates: Candidate[],
  watch: Watch,
): Promise<Comparison> {
  const done = candidates.map(() => 0);
  const test = async (candidate: Candidate, i: number): Promise<Tested> => {
    const report = (fraction: number): void => {
      done[i] = Math.max(done[i], fraction);
      watch.onProgress?.({ fraction: mean(done), stage: "Backtesting" });
    };
    const own: Watch = { signal: watch.signal, onProgress: ({ fraction }) => report(fraction) };
    const request = { ...common, options: joinOptions(candidate.options, common.options) };
    try {
      const outcome = await runRequest(runtime, method, request, own);
      const [header, first] = await tableOf(runtime, method, request, "tests", own);
      const tests = Object.fromEntries(header.map((name, j) => [name as string, first[j]]));
      return { label: candidate.label, outcome, tests };
    } finally {
      report(1);
    }
  };
  const results = await Promise.allSettled(candidates.map(test));
  watch.signal?.throwIfAborted();
  const tested = results.flatMap((result) => (result.status === "fulfilled" ? [result.value] : []));
  const failed = results.flatMap((result, i) =>
    result.status === "rejected"
      ? [{ label: candidates[i].label, message: asFailure(result.reason).message }]
      : [],
  );
  if (tested.length === 0)
    throw new Failure("#VALUE!", [...new Set(failed.map(({ message }) => message))].join(" "));
  return { tested, failed };
}

export const isRejected = (pValue: Value): boolean => typeof pValue === "number" && pValue < 0.05;

export function conclusion(tested: Tested[]): string {
  // A model may fail on some days, and an index may have gaps of its own.
  const sameDays = tested.every(({ tests }) => tests.days === tested[0].tests.days);
  return sameDays ? winner(tested) : `${winner(tested)} But not all were tested on the same days.`;
}

function winner(tested: Tested[]): string {
  const holding = tested
    .filter(({ tests }) => !isRejected(tests.kupiec_p) && !isRejected(tests.christoffersen_p))
    .sort((a, b) => Number(a.tests.quantile_loss) - Number(b.tests.quantile_loss));
  if (holding.length === 0) return "No method passes both tests at 5%.";
  const best = `“${holding[0].label}”`;
  if (holding.length === 1)
    return `${tested.length > 1 ? "Only " : ""}${best} passes both tests at 5%.`;
  return `${holding.length} of ${tested.length} methods pass both tests at 5%. Of these, ${best} has the lowest quantile loss.`;
}

/** Each of the backtest's plots, with its first line drawn once for every method. */
export function comparisonPlots(tested: Tested[]): Plot[] {
  return tested[0].outcome.plots.map((plot, k) => ({
    ...plot,
    traces: [
      ...plot.traces.filter(({ style, tone }) => style !== "line" && tone !== "alert"),
      ...tested.flatMap(({ label, outcome }): Trace[] => {
        const line = outcome.plots[k].traces.find(({ style }) => style === "line");
        return line ? [{ ...line, name: label }] : [];
      }),
    ],
  }));
}
