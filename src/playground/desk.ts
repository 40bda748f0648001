import { CommandType, type IWorkbookData } from "@univerjs/presets";
import { BOOK_ID, bookIn, forgetUndo, type Grid } from "./grid";
import type { GridCalls } from "./grid-calls";
import type { Store, Stored } from "./store";

const KEEP_AFTER_MS = 400;
const QUIET_MS = 250;

export const UNNAMED = "QF workbook.xlsx";

export type Keeping = "kept" | "waiting" | "failed";

/** Spills are not in a snapshot, so formulas lose their values, which has them calculated anew. */
function uncalculated(snapshot: Partial<IWorkbookData>): Partial<IWorkbookData> {
  for (const { cellData = {} } of Object.values(snapshot.sheets ?? {})) {
    for (const row of Object.values(cellData) as (typeof cellData)[number][]) {
      for (const cell of Object.values(row ?? {}) as (typeof row)[number][])
        if (cell?.f ?? cell?.si) cell.v = cell.t = cell.ref = undefined;
    }
  }
  return snapshot;
}

/** The workbook in the grid: its name, whether it has changed, and its copy in the browser. */
export class Desk {
  file = UNNAMED;
  changed = false;
  keeping: Keeping = "kept";
  onUpdate = (): void => undefined;
  /** Counts changes, so that a late answer can tell whether it is still about this state. */
  edits = 0;
  private replacing = false;
  private calculating = false;
  private lastMutation = 0;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(
    readonly grid: Grid,
    private readonly calls: GridCalls,
    private readonly store: Store | undefined,
  ) {
    const { univerAPI } = grid;
    if (!store) this.keeping = "failed";
    univerAPI.getFormula().calculationStart(() => (this.calculating = true));
    univerAPI.getFormula().calculationEnd(() => (this.calculating = false));
    univerAPI.addEvent(univerAPI.Event.CommandExecuted, ({ id, type, options }) => {
      if (type !== CommandType.MUTATION) return;
      this.lastMutation = performance.now();
      const derived = options?.onlyLocal ?? options?.fromFormula ?? /^doc\.|auto-height/.test(id);
      if (!derived && !this.replacing) this.touch(true);
    });
    addEventListener("beforeunload", (event) => this.leave(event));
    document.addEventListener("visibilitychange", () => {
      if (this.keeping === "waiting") void this.keep();
    });
  }

  /** `fill` adds what a snapshot does not hold. */
  async replace(
    { snapshot, file, changed, active }: Omit<Stored, "format">,
    fill?: () => Promise<void>,
  ): Promise<void> {
    const { univerAPI } = this.grid;
    const before = bookIn(this.grid).save();
    const show = (data: Partial<IWorkbookData>): void => {
      this.calls.forgetCells();
      univerAPI.disposeUnit(BOOK_ID);
      univerAPI.createWorkbook(uncalculated(data));
    };
    this.replacing = true;
    try {
      show(snapshot);
      const book = bookIn(this.grid);
      await fill?.();
      const first = book.getSheetByName(active ?? "");
      if (first && !first.isSheetHidden()) book.setActiveSheet(first);
    } catch (error) {
      show(before);
      throw error;
    } finally {
      this.replacing = false;
    }
    forgetUndo(this.grid);
    this.file = file;
    this.touch(changed);
  }

  /** Notes whether the workbook differs from its file, and soon keeps it in the browser. */
  touch(changed: boolean): void {
    this.changed = changed;
    this.edits++;
    if (this.store) {
      this.keeping = "waiting";
      clearTimeout(this.timer);
      this.timer = setTimeout(() => void this.keep(), KEEP_AFTER_MS);
    }
    this.onUpdate();
  }

  /** Resolves once every formula has its value. */
  async settled(): Promise<void> {
    const recent = (): boolean => performance.now() - this.lastMutation < QUIET_MS;
    do await new Promise((resolve) => setTimeout(resolve, 50));
    while (this.calculating || this.calls.busy || recent());
  }

  private async keep(): Promise<void> {
    clearTimeout(this.timer);
    const { file, changed, edits } = this;
    let outcome: Keeping = "kept";
    try {
      const book = bookIn(this.grid);
      const active = book.getActiveSheet().getSheetName();
      await this.store?.write({ format: 1, file, changed, active, snapshot: book.save() });
    } catch {
      outcome = "failed";
    }
    if (edits === this.edits) this.keeping = outcome;
    this.onUpdate();
  }

  /** The browser asks before leaving work that has not reached its storage. */
  private leave(event: BeforeUnloadEvent): void {
    if (this.keeping === "waiting") void this.keep();
    if ((this.changed && this.keeping !== "kept") || bookIn(this.grid).isCellEditing())
      event.preventDefault();
  }
}
