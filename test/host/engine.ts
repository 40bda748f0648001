import { keyOf, placeOf, type Book, type HostCell, type Sheet } from "./book";
import { parseFormula, type Expression } from "./formula";

export interface Outcome {
  ok: boolean;
  value: any;
  code?: number;
}

export type Invoke = (name: string, args: any[]) => { outcome: Promise<Outcome>; cancel(): void };

const ERROR_CODES = { 1: "#N/A", 6: "#NUM!", 7: "#VALUE!" };

/** Calculates the formulas whose arguments have changed, as functions.json describes them. */
export class Engine {
  private readonly calls = new Map<HostCell, { inputs: string; cancel(): void }>();
  metadata: any;

  constructor(
    private readonly book: Book,
    private readonly invoke: Invoke,
    /** What a blank cell arrives as. */
    private readonly blank: null | 0,
  ) {}

  recalculate() {
    const formulas: [Sheet, string, HostCell][] = [];
    for (const sheet of this.book.sheets) {
      for (const [key, cell] of sheet.cells) {
        if (cell.anchor && !sheet.cells.get(cell.anchor)?.result) sheet.cells.delete(key);
        if (cell.formula) formulas.push([sheet, key, cell]);
      }
    }
    // What blocked a spill may be gone, or something may have been typed into it.
    for (const [sheet, key, cell] of formulas) if (cell.result) this.lay(sheet, key, cell);
    for (const [sheet, key, cell] of formulas) this.calculate(sheet, key, cell);
    for (const [sheet, , cell] of formulas)
      if (cell.formula.startsWith("=SUM(")) this.sum(sheet, cell);
    const live = new Set(formulas.map(([, , cell]) => cell));
    for (const [cell, call] of this.calls) {
      if (live.has(cell)) continue;
      call.cancel();
      this.calls.delete(cell);
    }
  }

  private calculate(sheet: Sheet, key: string, cell: HostCell) {
    if (cell.formula.startsWith("=ISREF("))
      return void (cell.value = !cell.formula.includes("#REF!"));
    if (cell.formula.startsWith("=SUM(")) return;
    if (cell.formula.includes("#REF!")) {
      this.calls.delete(cell);
      return this.spill(sheet, key, cell, [[{ error: "#REF!" }]]);
    }
    const parsed = parseFormula(cell.formula);
    const signature = this.metadata.functions.find(({ name }) => name === parsed?.name);
    if (!signature || cell.unbound || parsed.args.length > signature.parameters.length)
      return void (cell.value = { error: "#NAME?" });
    const args = signature.parameters.map((_, i) => this.argument(parsed.args[i], sheet));
    const inputs = JSON.stringify(args);
    const earlier = this.calls.get(cell);
    if (earlier?.inputs === inputs) return;
    earlier?.cancel();
    const errors = args.flat(2).filter((value) => value?.code);
    const blocking = errors.find(
      ({ code }) => code === "#BUSY!" || !this.metadata.allowErrorForDataTypeAny,
    );
    this.spill(sheet, key, cell, [[{ error: blocking?.code ?? "#BUSY!" }]]);
    if (blocking) return void this.calls.delete(cell);
    const { outcome, cancel } = this.invoke(signature.id, args);
    const call = { inputs, cancel };
    this.calls.set(cell, call);
    void outcome.then(({ ok, value, code }) => {
      if (this.calls.get(cell) !== call) return;
      const cellOf = (entry) =>
        entry?.valueType === "CustomFunctionError"
          ? { error: entry.code, message: entry.message }
          : (entry ?? 0);
      this.spill(
        sheet,
        key,
        cell,
        ok
          ? value.map((row) => row.map(cellOf))
          : [[{ error: ERROR_CODES[code] ?? "#VALUE!", message: value }]],
      );
      this.recalculate();
    });
  }

  /** Every parameter of QF is a matrix, so a single value arrives as one cell. */
  private argument(expression: Expression | undefined, on: Sheet) {
    if (!expression || expression.kind === "omitted") return null;
    if (expression.kind === "constant") return [[expression.value]];
    const [sheet, box] = this.book.locate(expression.address.replace(/#$/, ""), on);
    if (expression.address.endsWith("#")) {
      const first = sheet.cells.get(keyOf(box.row, box.column));
      if (!first?.formula) return [[{ type: "CustomFunctionError", code: "#REF!" }]];
      Object.assign(box, first.spill);
    }
    return sheet.read(box, (cell) => {
      if (!cell) return expression.blankAsText ? "" : this.blank;
      return cell.value.error
        ? { type: "CustomFunctionError", code: cell.value.error }
        : cell.value;
    });
  }

  /** The one function of Excel's own, for formulas that use QF's results. */
  private sum(sheet: Sheet, cell: HostCell) {
    const parsed = parseFormula(cell.formula.replace("=", "=QF."));
    const values = parsed?.args.flatMap((part) => this.argument(part, sheet).flat()) ?? [
      { code: "#REF!" },
    ];
    const error = values.find((value) => value?.code)?.code;
    const numbers = values.filter((value) => typeof value === "number");
    cell.value = error ? { error } : numbers.reduce((a, b) => a + b, 0);
  }

  private spill(sheet: Sheet, anchor: string, cell: HostCell, rows: any[][]) {
    for (const [key, other] of sheet.cells) if (other.anchor === anchor) sheet.cells.delete(key);
    cell.result = rows;
    this.lay(sheet, anchor, cell);
  }

  private lay(sheet: Sheet, anchor: string, cell: HostCell) {
    const [row, column] = placeOf(anchor);
    const rows = cell.result;
    const [, ...rest] = rows.flatMap((line, i) =>
      line.map((value, j) => ({ key: keyOf(row + i, column + j), value })),
    );
    const isOwn = (key) => sheet.cells.get(key)?.anchor === anchor;
    const blocked = rest.some(({ key }) => sheet.cells.has(key) && !isOwn(key));
    cell.value = blocked ? { error: "#SPILL!" } : rows[0][0];
    cell.spill =
      blocked || rest.length === 0
        ? undefined
        : { row, column, rows: rows.length, columns: rows[0].length };
    for (const { key, value } of rest) {
      if (!blocked) sheet.cells.set(key, { value, anchor });
      else if (isOwn(key)) sheet.cells.delete(key);
    }
  }
}
