import { LRUCache } from "lru-cache";
import { isError, type Value } from "../cells/cell";
import { asFailure } from "../numerics/failure";
import type { Runtime } from "../runtime/runtime";
import { sizeOf } from "../runtime/shared-work";

export interface Place {
  sheetId: string;
  row: number;
  column: number;
}

interface Pending {
  controller: AbortController;
  waiting: Map<string, Place>;
}

const placeKey = ({ sheetId, row, column }: Place): string => `${sheetId} ${row} ${column}`;

/**
 * Lets the grid's synchronous engine use the runtime. A call is answered at once if its result is
 * known; otherwise it is started, and its cell is calculated again when it ends.
 */
export class GridCalls {
  private readonly pending = new Map<string, Pending>();
  private readonly results = new LRUCache<string, Value[][]>({
    maxSize: 400_000_000,
    sizeCalculation: (rows, key) => sizeOf(rows) + sizeOf(key),
  });
  /** The calls that each cell has made in the present pass of the engine. */
  private pass = new Map<string, Set<string>>();
  /** The last result at each cell, if it holds errors. */
  private readonly failures = new Map<string, { place: Place; rows: Value[][] }>();

  constructor(
    private readonly runtime: Runtime,
    private readonly recalculate: (places: Place[]) => void,
  ) {}

  /** Undefined while the result is being computed. */
  result(name: string, args: unknown[], place: Place): Value[][] | undefined {
    const key = JSON.stringify([name, args]);
    const cell = placeKey(place);
    if (this.pass.size === 0) setTimeout(() => this.cancelSuperseded());
    this.pass.set(cell, (this.pass.get(cell) ?? new Set<string>()).add(key));
    const rows = this.results.get(key);
    if (!rows) (this.pending.get(key) ?? this.begin(key, name, args)).waiting.set(cell, place);
    if (rows?.some((row) => row.some(isError))) this.failures.set(cell, { place, rows });
    else this.failures.delete(cell);
    return rows;
  }

  get busy(): boolean {
    return this.pending.size > 0;
  }

  /** For when another workbook takes the grid. Results stay, since they depend on arguments alone. */
  forgetCells(): void {
    this.pending.forEach(({ controller }) => controller.abort());
    this.pending.clear();
    this.failures.clear();
  }

  /** The grid shows only an error's code, so its message is looked up here. */
  messageAt({ sheetId, row, column }: Place): string | undefined {
    for (const { place, rows } of [...this.failures.values()].reverse()) {
      const value =
        place.sheetId === sheetId ? rows[row - place.row]?.[column - place.column] : undefined;
      if (isError(value)) return value.message;
    }
    return undefined;
  }

  private begin(key: string, name: string, args: unknown[]): Pending {
    const call = { controller: new AbortController(), waiting: new Map<string, Place>() };
    this.pending.set(key, call);
    void this.runtime
      .formula(name, args, { signal: call.controller.signal })
      .catch((error: unknown) => [
        [{ error: asFailure(error).code, message: asFailure(error).message }],
      ])
      .then((rows) => {
        if (call.controller.signal.aborted) return;
        this.pending.delete(key);
        this.results.set(key, rows);
        this.recalculate([...call.waiting.values()]);
      });
    return call;
  }

  private cancelSuperseded(): void {
    for (const [key, { controller, waiting }] of this.pending) {
      for (const cell of waiting.keys()) {
        if (this.pass.get(cell)?.has(key) === false) waiting.delete(cell);
      }
      if (waiting.size > 0) continue;
      this.pending.delete(key);
      controller.abort();
    }
    this.pass = new Map();
  }
}
