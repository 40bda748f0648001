import { Failure, NoAnswer } from "../numerics/failure";
import { unpackRows } from "./packed-range";
import type { Executor, Reply, Task, Watch } from "./task";

export interface Thread {
  post(task: Task): void;
  /** Lets a Node process end while the thread has nothing to do. */
  rest?(): void;
  terminate(): void;
}

export type Spawn = (onReply: (reply: Reply) => void, onDeath: (reason: string) => void) => Thread;

interface Ticket {
  task: Task;
  watch: Watch;
  resolve(value: unknown): void;
  reject(reason: unknown): void;
}

interface Slot {
  thread: Thread;
  ticket?: Ticket;
}

/**
 * Runs tasks on threads that start when needed. Without shared memory a busy thread cannot be
 * asked to stop, so cancelling ends it, and the next task starts another.
 */
export class Pool implements Executor {
  private readonly slots: Slot[] = [];
  private readonly fits = new Set<Ticket>();
  private readonly others = new Set<Ticket>();

  /** One thread beyond `cores` is kept from fits, so that quick formulas need not wait for them. */
  constructor(
    private readonly spawn: Spawn,
    private readonly cores: number,
  ) {}

  run(task: Task, watch: Watch): Promise<unknown> {
    const { signal } = watch;
    let cancel = (): void => undefined;
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const ticket = { task, watch, resolve, reject };
      const queue = task.kind === "compute" ? this.fits : this.others;
      cancel = () => {
        queue.delete(ticket);
        ticket.reject(signal?.reason);
        const slot = this.slots.find((candidate) => candidate.ticket === ticket);
        if (slot) this.discard(slot);
      };
      signal?.addEventListener("abort", cancel);
      queue.add(ticket);
      this.dispatch();
    }).finally(() => signal?.removeEventListener("abort", cancel));
  }

  private dispatch(): void {
    for (;;) {
      const fitting = this.slots.filter(({ ticket }) => ticket?.task.kind === "compute").length;
      const queue = this.others.size > 0 || fitting >= this.cores ? this.others : this.fits;
      const [ticket] = queue;
      const idle = this.slots.find((slot) => !slot.ticket);
      if (!ticket || (!idle && this.slots.length > this.cores)) return;
      queue.delete(ticket);
      try {
        const slot = idle ?? this.open();
        slot.thread.post(ticket.task);
        slot.ticket = ticket;
      } catch (error) {
        ticket.reject(error);
      }
    }
  }

  private open(): Slot {
    const slot: Slot = {
      thread: this.spawn(
        (reply) => this.receive(slot, reply),
        (reason) => {
          slot.ticket?.reject(
            new NoAnswer(
              `The calculation stopped (${reason}). Enter the formula again, perhaps with less data.`,
            ),
          );
          this.discard(slot);
        },
      ),
    };
    this.slots.push(slot);
    return slot;
  }

  private receive(slot: Slot, reply: Reply): void {
    const { ticket } = slot;
    if (!ticket) return;
    if (reply.kind === "progress") return ticket.watch.onProgress?.(reply.progress);
    slot.ticket = undefined;
    slot.thread.rest?.();
    if (reply.kind === "done") ticket.resolve(reply.value);
    else if (reply.kind === "cells") ticket.resolve(unpackRows(reply.cells));
    else ticket.reject(new Failure(reply.code, reply.message));
    this.dispatch();
  }

  private discard(slot: Slot): void {
    if (!this.slots.includes(slot)) return;
    this.slots.splice(this.slots.indexOf(slot), 1);
    slot.ticket = undefined;
    slot.thread.terminate();
    this.dispatch();
  }
}
