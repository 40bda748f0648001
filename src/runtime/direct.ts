import type { Value } from "../cells/cell";
import { finishResult } from "../cells/result";
import { bindCall, fitSettings } from "../methods/call";
import type { Call, Method } from "../methods/method";
import type { Plot } from "../methods/plot";
import { loadMethod } from "../methods/registry";
import type { Job } from "../numerics/job";
import type { Engine } from "./runtime";

/**
 * Runs calls on this thread, for a process that has nothing else to do. The trip to a worker would
 * copy millions of rows three times. It keeps the last fit, which serves calls on the same ranges.
 */
export class DirectRuntime implements Engine {
  private last?: { inputs: unknown[]; key: string; fit: unknown };

  /** `method` stands in for the registered one of its name. */
  constructor(
    private readonly method: Method,
    private readonly job: Job,
  ) {}

  async cells(name: string, args: readonly unknown[]): Promise<Value[][]> {
    const [method, call, fit] = await this.fitted(name, args);
    return finishResult(method.present(call, fit, this.job));
  }

  async plots(name: string, args: readonly unknown[]): Promise<Plot[]> {
    const [method, call, fit] = await this.fitted(name, args);
    return method.plots(call, fit);
  }

  private async fitted(name: string, args: readonly unknown[]): Promise<[Method, Call, unknown]> {
    const method = name === this.method.name ? this.method : await loadMethod(name);
    const call = bindCall(method, args);
    if (!method.compute) return [method, call, undefined];
    const settings = fitSettings(method, call.settings);
    const key = JSON.stringify([name, settings]);
    const inputs = args.filter((_, i) => method.parameters[i]?.name in call.ranges);
    if (this.last?.key !== key || inputs.some((input, i) => input !== this.last?.inputs[i]))
      this.last = { inputs, key, fit: method.compute({ ...call, settings }, this.job) };
    return [method, call, this.last.fit];
  }
}
