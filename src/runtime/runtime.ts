import { selectionOf, toCell, toRange, type Range, type Value } from "../cells/cell";
import { readOptionEntries } from "../cells/option-text";
import { refuseOversizedFormula } from "../cells/result";
import type { TableSurvey } from "../cells/survey";
import { bindSettings, checkCall, fitSettings } from "../methods/call";
import type { Method, Preview } from "../methods/method";
import type { Plot } from "../methods/plot";
import { loadMethod } from "../methods/registry";
import { fingerprint } from "./fingerprint";
import type { PackedFit } from "./packed-fit";
import { packRange, unpackRows, type PackedRange } from "./packed-range";
import { SharedWork } from "./shared-work";
import { inSlices, type Steps } from "./slices";
import type { Executor, OutputTask, PackedCall, Watch } from "./task";

const CACHE_BYTES = 200_000_000;

/** What a report needs of a runtime. */
export type Engine = Pick<Runtime, "cells" | "plots">;

function* packCall(method: Method, args: readonly unknown[]): Steps<PackedCall> {
  const call = checkCall(method, args);
  const ranges: PackedCall["ranges"] = {};
  for (const [name, given] of Object.entries(call.ranges))
    ranges[name] = yield* packRange(given, toCell);
  return { ...call, ranges };
}

function packed(range: Range, { signal }: Watch): Promise<PackedRange> {
  return inSlices(packRange(selectionOf(range), toCell), signal);
}

/** The one path from cells to results, for Excel, the pane, the playground and Node alike. */
export class Runtime {
  private readonly work: SharedWork;

  constructor(
    private readonly executor: Executor,
    cacheBytes = CACHE_BYTES,
  ) {
    this.work = new SharedWork(cacheBytes);
  }

  async cells(name: string, args: readonly unknown[], watch: Watch = {}): Promise<Value[][]> {
    const result = (await this.view("cells", name, args, watch)) as PackedRange;
    return (await inSlices(unpackRows(result), watch.signal)) as Value[][];
  }

  /** `cells`, within the size that a formula can return. */
  async formula(name: string, args: readonly unknown[], watch: Watch = {}): Promise<Value[][]> {
    const cells = await this.cells(name, args, watch);
    refuseOversizedFormula(cells);
    return cells;
  }

  /** The plots are shared with the cache, and must not be changed. */
  async plots(name: string, args: readonly unknown[], watch: Watch = {}): Promise<Plot[]> {
    return (await this.view("plots", name, args, watch)) as Plot[];
  }

  /** One line on how an argument is read under the given options. */
  async describe(
    name: string,
    input: string,
    range: Range,
    options: string,
    watch: Watch = {},
  ): Promise<string> {
    return (await this.look("describe", name, input, range, options, watch)) as string;
  }

  /** Counts and plots of an argument, where its method offers those. */
  async preview(
    name: string,
    input: string,
    range: Range,
    options: string,
    watch: Watch = {},
  ): Promise<Preview | undefined> {
    return (await this.look("preview", name, input, range, options, watch)) as Preview | undefined;
  }

  /** The columns of a table, for a dialog in which the user gives them their roles. */
  async columns(range: Range, watch: Watch = {}): Promise<TableSurvey> {
    return (await this.executor.run(
      { kind: "columns", range: await packed(range, watch) },
      watch,
    )) as TableSurvey;
  }

  private async look(
    kind: "describe" | "preview",
    name: string,
    input: string,
    range: Range,
    options: string,
    watch: Watch,
  ): Promise<unknown> {
    const settings = bindSettings(await loadMethod(name), readOptionEntries(toRange(options)));
    return this.executor.run(
      { kind, call: { name, settings }, input, range: await packed(range, watch) },
      watch,
    );
  }

  private async view(
    kind: "cells" | "plots",
    name: string,
    args: readonly unknown[],
    watch: Watch,
  ): Promise<unknown> {
    const method = await loadMethod(name);
    const call = await inSlices(packCall(method, args), watch.signal);
    const data = await Promise.all(
      Object.values(call.ranges).map((range) => fingerprint(range, watch.signal)),
    );
    const source = [call.name, Object.keys(call.ranges), data];
    const fitKey = (): string => JSON.stringify([source, fitSettings(method, call.settings)]);
    return this.work.get(
      JSON.stringify([source, call.settings, kind, call.output, call.headers]),
      (shared) =>
        method.compute
          ? this.fromFit(fitKey(), { kind, call }, shared)
          : this.executor.run({ kind, call }, shared),
      watch,
    );
  }

  /** The call that starts a fit gets its output from the same trip to a worker. */
  private async fromFit(key: string, task: OutputTask, watch: Watch): Promise<unknown> {
    let output: Promise<unknown> | undefined;
    const start = (forFit: Watch): Promise<unknown> =>
      new Promise((resolve, reject) => {
        // The trip serves all who wait for the fit, and after that only those who want this output.
        const trip = new AbortController();
        let served = forFit;
        const serve = (next: Watch): void => {
          served = next;
          if (next.signal?.aborted) trip.abort();
          next.signal?.addEventListener("abort", () => served === next && trip.abort());
        };
        serve(forFit);
        output = this.executor.run(
          { ...task, makesFit: true },
          {
            signal: trip.signal,
            onProgress: (progress) => served.onProgress?.(progress),
            onFit: (fit) => (resolve(fit), serve(watch)),
          },
        );
        output.catch(reject);
      });
    const fit = (await this.work.get(key, start, watch)) as PackedFit;
    return output ?? this.executor.run({ ...task, call: { ...task.call, ranges: {} }, fit }, watch);
  }
}
