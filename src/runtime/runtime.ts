import { toRange, type Range, type Value } from "../cells/cell";
import { readOptionEntries } from "../cells/option-text";
import { refuseOversizedFormula } from "../cells/result";
import type { TableSurvey } from "../cells/survey";
import { bindCall, bindSettings } from "../methods/call";
import type { Call, Method, Preview } from "../methods/method";
import type { Plot } from "../methods/plot";
import { loadMethod } from "../methods/registry";
import { fingerprint } from "./fingerprint";
import { packRange } from "./packed-range";
import { SharedWork } from "./shared-work";
import type { Executor, Watch } from "./task";

const CACHE_BYTES = 200_000_000;

/** What a report needs of a runtime. */
export type Engine = Pick<Runtime, "cells" | "plots">;

/** A fit does not see the options that only pick what is shown. */
export function fitSettings({ options }: Method, settings: Call["settings"]): Call["settings"] {
  return Object.fromEntries(
    Object.entries(options).map(([name, { view, fallback }]) => [
      name,
      view ? fallback : settings[name],
    ]),
  );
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

  /** The rows are shared with the cache, and must not be changed. */
  async cells(name: string, args: readonly unknown[], watch: Watch = {}): Promise<Value[][]> {
    return (await this.view("cells", name, args, watch)) as Value[][];
  }

  /** `cells`, within the size that a formula can return. */
  async formula(name: string, args: readonly unknown[], watch: Watch = {}): Promise<Value[][]> {
    const cells = await this.cells(name, args, watch);
    refuseOversizedFormula(cells);
    return cells;
  }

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
      { kind: "columns", range: packRange(toRange(range)) },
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
      { kind, call: { name, settings }, input, range: packRange(toRange(range)) },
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
    const bound = bindCall(method, args);
    const ranges = Object.entries(bound.ranges).map(
      ([input, range]) => [input, packRange(range)] as const,
    );
    const call = { ...bound, ranges: Object.fromEntries(ranges) };
    const data = await Promise.all(Object.values(call.ranges).map(fingerprint));
    const settings = fitSettings(method, call.settings);
    const key = JSON.stringify([call.name, Object.keys(call.ranges), data, settings]);
    const present = async (shared: Watch): Promise<unknown> => {
      if (!method.compute) return this.executor.run({ kind, call, fit: undefined }, shared);
      const fit = await this.work.get(
        key,
        (own) => this.executor.run({ kind: "compute", call: { ...call, settings } }, own),
        shared,
      );
      return this.executor.run({ kind, call: { ...call, ranges: {} }, fit }, shared);
    };
    return this.work.get(
      JSON.stringify([key, kind, call.output, call.headers, call.settings]),
      present,
      watch,
    );
  }
}
