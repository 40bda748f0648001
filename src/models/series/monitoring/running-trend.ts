import type { Job } from "../../../numerics/job";
import { trendTests, type SlopeKernel } from "./trend-tests";

// The trend tests on a window that trails each value, and the summation measure that turns their
// signals into alarms. Nothing here looks ahead.

export interface Windows {
  window: number;
  /** The values from one window to the next. */
  step: number;
  kernel: SlopeKernel;
}

/** For each time, NaN where no window ends. */
export interface RunningTest {
  p: Float64Array;
  directions: Int8Array;
}

export function runningTests(y: Float64Array, windows: Windows, job: Job): RunningTest[] {
  const { window, step, kernel } = windows;
  const tests = trendTests(window, { kernel });
  return tests.map((test, i) => {
    job.progress(i / tests.length, "Testing the windows");
    const p = new Float64Array(y.length).fill(NaN);
    const directions = new Int8Array(y.length);
    for (let end = window; end <= y.length; end += step) {
      const verdict = test(y.subarray(end - window, end));
      p[end - 1] = verdict.p;
      directions[end - 1] = verdict.direction;
    }
    return { p, directions };
  });
}

export interface RunRule {
  /** A test signals at a p-value up to this. */
  size: number;
  /** The signals in a row that open a run: τ. */
  shortest: number;
  /** The tests in a row without a signal that an open run survives: κ. */
  longestGap: number;
}

/** The sum of 1 − p over the signals of the open run, negative in a fall. A turn ends a run. */
export function summationMeasure({ p, directions }: RunningTest, rule: RunRule): Float64Array {
  let [total, signals, gap] = [0, 0, 0];
  return p.map((chance, t) => {
    if (chance <= rule.size) {
      if (total * directions[t] < 0) [total, signals] = [0, 0];
      total += directions[t] * (1 - chance);
      signals++;
      gap = 0;
    } else if (!Number.isNaN(chance) && (signals < rule.shortest || ++gap > rule.longestGap)) {
      [total, signals] = [0, 0];
    }
    return signals >= rule.shortest ? total : 0;
  });
}

/** At each time, the measure that is furthest from zero. */
export function strongest(measures: Float64Array[]): Float64Array {
  return measures.reduce((a, b) => a.map((x, t) => (Math.abs(b[t]) > Math.abs(x) ? b[t] : x)));
}
