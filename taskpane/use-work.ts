import { useCallback, useEffect, useRef, useState } from "react";
import { asFailure } from "../src/numerics/failure";
import type { Progress, Watch } from "../src/runtime/task";

export interface WorkState<T> {
  busy: boolean;
  progress?: Progress;
  value?: T;
  error?: string;
}

export interface Work<T> extends WorkState<T> {
  /** Cancels the work before it. */
  start: (task: (watch: Watch) => Promise<T>) => void;
  reset: () => void;
}

/**
 * One cancellable piece of asynchronous work at a time, with its progress and its outcome.
 * With `keepOutcome` the last outcome stands until the next is there, so that a line does not flicker.
 */
export function useWork<T>({ keepOutcome = false } = {}): Work<T> {
  const [state, setState] = useState<WorkState<T>>({ busy: false });
  const controller = useRef<AbortController>(undefined);
  useEffect(() => () => controller.current?.abort(), []);
  const reset = useCallback(() => {
    controller.current?.abort();
    setState({ busy: false });
  }, []);
  const start = useCallback(
    (task: (watch: Watch) => Promise<T>) => {
      controller.current?.abort();
      const { signal } = (controller.current = new AbortController());
      const update = (next: WorkState<T>): void => void (signal.aborted || setState(next));
      const report = (progress?: Progress): void =>
        void (
          signal.aborted || setState((last) => ({ ...(keepOutcome && last), busy: true, progress }))
        );
      report();
      task({ signal, onProgress: report }).then(
        (value) => update({ busy: false, value }),
        (error: unknown) => update({ busy: false, error: asFailure(error).message }),
      );
    },
    [keepOutcome],
  );
  return { ...state, start, reset };
}
