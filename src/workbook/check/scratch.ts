import type { Range } from "../../cells/cell";
import type { Watch } from "../../runtime/task";
import { cellAt, sizedFor, wholeSheet } from "../address";
import { awaitResults } from "../calculation";
import type { Area, Change, Entry, Workbook } from "../workbook";

/** Seconds without a new result before formulas count as stuck. */
const PATIENCE = 60;

/** Lays out inputs and formulas side by side, enters them together, and reads the results. */
export class Scratch {
  private inputs: Change[] = [];
  private formulas: { area: Area; formula: string }[] = [];
  private column = 0;

  constructor(
    private readonly workbook: Workbook,
    readonly sheet: string,
  ) {}

  put(entries: (Entry | null)[][]): Area {
    const area = this.reserve(entries);
    this.inputs.push([area, entries.map((row) => row.map((entry) => entry ?? ""))]);
    return area;
  }

  /** Leaves room for a result of this shape. */
  ask(formula: string, shape: unknown[][]): Area {
    const area = this.reserve(shape);
    this.formulas.push({ area, formula });
    return area;
  }

  /** What each formula spilled, in the order of asking. The sheet is empty again afterwards. */
  async results(watch: Watch): Promise<Range[]> {
    const { workbook, inputs, formulas } = this;
    [this.inputs, this.formulas, this.column] = [[], [], 0];
    await workbook.enter(inputs);
    for (const { area, formula } of formulas) await workbook.setFormula(area, formula);
    const cells = formulas.map(({ area }) => cellAt(this.sheet, 0, area.column));
    await awaitResults(workbook, cells, PATIENCE, { signal: watch.signal });
    const contents = await workbook.inspect(await workbook.spills(cells));
    const used = await workbook.usedPart(wholeSheet(this.sheet));
    if (used) await workbook.clear(used);
    return contents.map(({ values }) => values);
  }

  private reserve(shape: unknown[][]): Area {
    const area = sizedFor(cellAt(this.sheet, 0, this.column), shape);
    this.column += area.columns + 1;
    return area;
  }
}
