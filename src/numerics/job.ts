/** What a long computation tells its caller. Cancelling ends the worker, so it needs no polling. */
export interface Job {
  progress(fraction: number, stage: string): void;
}

export const unwatched: Job = { progress: () => undefined };

/** A job whose progress from 0 to 1 fills only a part of its parent's. */
export function partOf(job: Job, from: number, to: number): Job {
  return { progress: (fraction, stage) => job.progress(from + fraction * (to - from), stage) };
}
