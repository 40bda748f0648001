import { LRUCache } from "lru-cache";
import type { Watch } from "./task";

interface Running {
  result: Promise<unknown>;
  watchers: Set<Watch>;
  controller: AbortController;
}

/** Rough bytes held by plain data. Long lists are judged by some of their entries. */
export function sizeOf(value: unknown): number {
  if (typeof value === "string") return 16 + 2 * value.length;
  if (typeof value !== "object" || value === null) return 16;
  if (ArrayBuffer.isView(value)) return 100 + value.byteLength;
  const entries: unknown[] = Array.isArray(value) ? value : Object.values(value);
  const stride = Math.ceil(entries.length / 200);
  let total = 32;
  for (let i = 0; i < entries.length; i += stride) total += stride * sizeOf(entries[i]);
  return total;
}

/** Work with equal keys is done once, remembered for a while, and cancelled when no one waits. */
export class SharedWork {
  private readonly running = new Map<string, Running>();
  private readonly finished: LRUCache<string, { value: unknown }>;

  constructor(bytes: number) {
    this.finished = new LRUCache({
      maxSize: bytes,
      sizeCalculation: (entry, key) => sizeOf(entry) + sizeOf(key),
    });
  }

  async get(
    key: string,
    start: (watch: Watch) => Promise<unknown>,
    given: Watch,
  ): Promise<unknown> {
    const { signal } = given;
    signal?.throwIfAborted();
    const known = this.finished.get(key);
    if (known) return known.value;
    const work = this.running.get(key) ?? this.begin(key, start);
    const watch = { ...given };
    work.watchers.add(watch);
    let leave = (): void => undefined;
    return new Promise((resolve, reject) => {
      leave = () => {
        reject(signal?.reason as Error);
        work.watchers.delete(watch);
        if (work.watchers.size > 0) return;
        this.forget(key, work);
        work.controller.abort();
      };
      signal?.addEventListener("abort", leave);
      work.result.then(resolve, reject);
    }).finally(() => signal?.removeEventListener("abort", leave));
  }

  private begin(key: string, start: (watch: Watch) => Promise<unknown>): Running {
    const watchers = new Set<Watch>();
    const controller = new AbortController();
    const result = start({
      signal: controller.signal,
      onProgress: (progress) => watchers.forEach((watch) => watch.onProgress?.(progress)),
    })
      .then((value) => (this.finished.set(key, { value }), value))
      .finally(() => this.forget(key, work));
    const work = { result, watchers, controller };
    this.running.set(key, work);
    return work;
  }

  private forget(key: string, work: Running): void {
    if (this.running.get(key) === work) this.running.delete(key);
  }
}
