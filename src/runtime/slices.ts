/** Work that yields wherever it may be interrupted, at least every few milliseconds. */
export type Steps<T> = Generator<void, T, void>;

/** Milliseconds after which the thread is given back to Excel and the pane. */
const SLICE = 10;
/** Nor does a slice take more steps, since what awaits them runs before the thread is given back. */
const SLICE_STEPS = 250;

interface Work {
  steps: Steps<unknown>;
  signal?: AbortSignal;
  resolve(value: unknown): void;
  reject(reason: unknown): void;
}

const waiting = new Set<Work>();
let channel: MessageChannel | undefined;

/** A hidden page runs its timers once a second, but its messages at once. */
function scheduleSlice(): void {
  // In Node an open channel would keep the process alive.
  if (typeof setImmediate === "function") return void setImmediate(runSlice);
  channel ??= new MessageChannel();
  channel.port1.onmessage = runSlice;
  channel.port2.postMessage(null);
}

function runSlice(): void {
  const end = performance.now() + SLICE;
  let steps = 0;
  for (const work of waiting) {
    waiting.delete(work);
    try {
      work.signal?.throwIfAborted();
      const { done, value } = work.steps.next();
      if (done) work.resolve(value);
      else waiting.add(work);
    } catch (error) {
      work.reject(error);
    }
    if (++steps === SLICE_STEPS || performance.now() > end) break;
  }
  if (waiting.size > 0) scheduleSlice();
}

/** All work on the shared thread takes turns here, so that neither one large call nor many hold it. */
export function inSlices<T>(steps: Steps<T>, signal?: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    if (waiting.size === 0) scheduleSlice();
    waiting.add({ steps, signal, resolve, reject });
  });
}

/** For a worker, which has nothing to give way to. */
export function atOnce<T>(steps: Steps<T>): T {
  for (;;) {
    const next = steps.next();
    if (next.done) return next.value;
  }
}

const STEP_CELLS = 8192;

/** Visits rows of so many cells in runs that are short enough for one step. */
export function* overRows(
  height: number,
  width: number,
  visit: (start: number, end: number) => void,
): Steps<void> {
  const run = Math.ceil(STEP_CELLS / width);
  for (let start = 0; start < height; start += run) {
    if (start > 0) yield;
    visit(start, Math.min(start + run, height));
  }
}
