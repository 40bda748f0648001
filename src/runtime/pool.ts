import { Failure, NoAnswer } from "../numerics/failure";
import { buffersOfFit, copyOfFit } from "./packed-fit";
import { buffersOfRange } from "./packed-range";
import { inSlices } from "./slices";
import { BATCH_TIME, rangesOf, type Executor, type Reply, type Task, type TaskWatch } from "./task";

export interface Thread {
  post(tasks: Task[], moved: ArrayBuffer[]): void;
  /** Lets a Node process end while the thread has nothing to do. */
  rest?(): void;
  terminate(): void;
}

export type Spawn = (onReply: (reply: Reply) => void, onDeath: (reason: string) => void) => Thread;

const BATCH_TASKS = 250;
/** A task goes alone if one of its ranges is longer, as text. */
const BATCH_CHARACTERS = 2000;
/** Milliseconds after which a batch must have met a slow task. */
const PATIENCE = 2 * BATCH_TIME;

interface Ticket {
  task: Task;
  watch: TaskWatch;
  /** Answered or cancelled. */
  closed: boolean;
  resolve(value: unknown): void;
  reject(reason: unknown): void;
}

interface Slot {
  thread: Thread;
  /** The tasks that the thread has not answered. It is at work on the first. */
  batch: Ticket[];
  timer?: ReturnType<typeof setTimeout>;
  overdue?: boolean;
}

const makesFit = (task?: Task): boolean => Boolean(task && "makesFit" in task && task.makesFit);

function stopped(reason: string): NoAnswer {
  return new NoAnswer(
    `The calculation stopped (${reason}). Enter the formula again, perhaps with less data.`,
  );
}

/** Nothing of such a task moves to the thread, so it can be sent again to another. */
function joinsBatches(task: Task): boolean {
  if ("fit" in task || makesFit(task)) return false;
  return rangesOf(task).every(
    (range) => typeof range === "string" && range.length <= BATCH_CHARACTERS,
  );
}

/**
 * Runs tasks on threads that start when needed, and sends small ones in batches. Without shared
 * memory a busy thread cannot be asked to stop, so one that stays on a cancelled task is ended.
 */
export class Pool implements Executor {
  private readonly slots = new Set<Slot>();
  private readonly fits = new Set<Ticket>();
  private readonly others = new Set<Ticket>();

  /** One thread beyond `cores` is kept from fits, so that quick formulas need not wait for them. */
  constructor(
    private readonly spawn: Spawn,
    private readonly cores: number,
  ) {}

  run(task: Task, watch: TaskWatch): Promise<unknown> {
    const { signal } = watch;
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const queue = makesFit(task) ? this.fits : this.others;
      const closing = (settle: (outcome: unknown) => void) => (outcome: unknown) => {
        ticket.closed = true;
        queue.delete(ticket);
        signal?.removeEventListener("abort", cancel);
        settle(outcome);
      };
      const ticket: Ticket = {
        ...{ task, watch, closed: false },
        ...{ resolve: closing(resolve), reject: closing(reject) },
      };
      const cancel = (): void => {
        ticket.reject(signal?.reason);
        this.dispatch();
      };
      signal?.addEventListener("abort", cancel);
      queue.add(ticket);
      this.dispatch();
    });
  }

  private dispatch(): void {
    for (const slot of this.slots) if (slot.overdue && slot.batch[0].closed) this.discard(slot);
    for (;;) {
      const slots = [...this.slots];
      const idle = slots.find(({ batch }) => batch.length === 0);
      if (!idle && slots.length > this.cores) return;
      const fitting = slots.filter(({ batch }) => makesFit(batch[0]?.task)).length;
      const queue = this.others.size > 0 || fitting >= this.cores ? this.others : this.fits;
      if (queue.size === 0) return;
      const batch = this.takeBatch(queue);
      try {
        const slot = idle ?? this.open();
        this.send(slot, batch).catch((error) => this.lose(slot, String(error)));
      } catch (error) {
        batch[0].reject(stopped(String(error)));
        this.requeue(batch);
      }
    }
  }

  /** Leaves the other threads their share. */
  private takeBatch(queue: Set<Ticket>): Ticket[] {
    const most = Math.min(queue.size / (this.cores + 1), BATCH_TASKS);
    const batch: Ticket[] = [];
    for (const ticket of queue) {
      const joins = joinsBatches(ticket.task);
      if (!joins && batch.length > 0) break;
      queue.delete(ticket);
      if (batch.push(ticket) >= most || !joins) break;
    }
    return batch;
  }

  private requeue(tickets: Ticket[]): void {
    for (const ticket of tickets) if (!ticket.closed) this.others.add(ticket);
  }

  private async send(slot: Slot, batch: Ticket[]): Promise<void> {
    slot.batch = batch;
    this.allowTime(slot);
    const tasks = batch.map(({ task }) => task);
    const [first] = tasks;
    if (!("fit" in first && first.fit))
      return slot.thread.post(tasks, tasks.flatMap(rangesOf).flatMap(buffersOfRange));
    // Copied only now, so that the tasks in the queue hold no copies.
    const fit = await inSlices(copyOfFit(first.fit));
    if (this.slots.has(slot)) slot.thread.post([{ ...first, fit }], buffersOfFit(fit));
  }

  private allowTime(slot: Slot): void {
    slot.overdue = false;
    slot.timer = setTimeout(() => {
      slot.overdue = true;
      // Should this thread answer one of them after all, the first answer counts.
      this.requeue(slot.batch.slice(1));
      this.dispatch();
    }, PATIENCE);
  }

  private open(): Slot {
    const slot: Slot = {
      batch: [],
      thread: this.spawn(
        (reply) => this.receive(slot, reply),
        (reason) => this.lose(slot, reason),
      ),
    };
    this.slots.add(slot);
    return slot;
  }

  private receive(slot: Slot, reply: Reply): void {
    const ticket = slot.batch.at(0);
    if (!ticket) return;
    if (reply.kind === "progress") return ticket.watch.onProgress?.(reply.progress);
    if (reply.kind === "fit") return ticket.watch.onFit?.(reply.fit);
    slot.batch.shift();
    if (reply.kind === "done") ticket.resolve(reply.value);
    else ticket.reject(new Failure(reply.code, reply.message));
    // A thread that goes on was late only in starting.
    if (!reply.last) return slot.overdue ? this.allowTime(slot) : undefined;
    this.release(slot);
    slot.thread.rest?.();
    this.dispatch();
  }

  private lose(slot: Slot, reason: string): void {
    slot.batch.at(0)?.reject(stopped(reason));
    this.discard(slot);
    this.dispatch();
  }

  private release(slot: Slot): void {
    clearTimeout(slot.timer);
    if (!slot.overdue) this.requeue(slot.batch);
    Object.assign(slot, { batch: [], overdue: false });
  }

  private discard(slot: Slot): void {
    if (!this.slots.delete(slot)) return;
    this.release(slot);
    slot.thread.terminate();
  }
}
