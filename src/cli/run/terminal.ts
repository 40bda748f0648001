import type { Job } from "../../numerics/job";

const PACE_MS = 100;

/** Text from a file may hold control characters, which would steer the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, " ");
}

/** Notes and progress, on the error stream so that results stay clean. Progress needs a terminal. */
export class Terminal implements Job {
  private shownAt = performance.now();
  private showing = false;

  constructor(
    private readonly quiet: boolean,
    private readonly stream: Pick<
      NodeJS.WriteStream,
      "isTTY" | "columns" | "write"
    > = process.stderr,
  ) {}

  progress(fraction: number, stage: string): void {
    if (!this.isDue()) return;
    const bar = "#".repeat(Math.round(20 * Math.min(Math.max(fraction, 0), 1))).padEnd(20, ".");
    this.show(`[${bar}] ${String(Math.round(100 * fraction)).padStart(3)}% ${stage}`);
  }

  show(text: string): void {
    if (!this.isDue()) return;
    [this.shownAt, this.showing] = [performance.now(), true];
    this.stream.write(`\r${printable(text).slice(0, (this.stream.columns || 80) - 1)}\x1b[K`);
  }

  note(text: string): void {
    this.clear();
    if (!this.quiet) this.stream.write(`qf: ${printable(text)}\n`);
  }

  clear(): void {
    if (this.showing) this.stream.write("\r\x1b[K");
    this.showing = false;
  }

  private isDue(): boolean {
    return !this.quiet && this.stream.isTTY && performance.now() - this.shownAt >= PACE_MS;
  }
}
