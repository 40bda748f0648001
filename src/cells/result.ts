import { Failure, InputError } from "../numerics/failure";
import { counted, isError, notAvailable, type Value } from "./cell";

/** What a declaration may put in a result. NaN and undefined mean that there is no value. */
export type Entry = Value | null | undefined;

/** Excel drops a result of over 5 MB and leaves the cell busy; a number takes about 20 bytes. */
const FORMULA_CELLS = 120_000;
const FORMULA_BYTES = 4_000_000;

function toValue(entry: Entry): Value {
  if (entry === null) return "";
  if (entry === undefined || Number.isNaN(entry)) return notAvailable("There is no value here.");
  if (typeof entry !== "number") return entry;
  return Number.isFinite(entry) ? entry + 0 : notAvailable("The value is too large for a cell.");
}

function isFinished(row: Entry[]): row is Value[] {
  for (let j = 0; j < row.length; j++) if (!Object.is(toValue(row[j]), row[j])) return false;
  return true;
}

/** A rectangle with no NaN, infinity or null. A result of one failed cell is a failed call. */
export function finishResult(rows: Entry[][]): Value[][] {
  const width = rows.reduce((widest, row) => Math.max(widest, row.length), 0);
  if (width === 0) throw new Failure("#N/A", "This table has no rows.");
  const values = rows.map((row) => {
    if (row.length === width && isFinished(row)) return row;
    const finished = new Array<Value>(width);
    for (let j = 0; j < width; j++) finished[j] = j < row.length ? toValue(row[j]) : "";
    return finished;
  });
  const [[first]] = values;
  if (values.length * width === 1 && isError(first)) {
    throw new Failure(first.error === "#N/A" ? "#N/A" : "#VALUE!", first.message ?? first.error);
  }
  return values;
}

export function refuseOversizedFormula(values: Value[][]): void {
  const cells = values.length * values[0].length;
  const bytes = (value: Value): number =>
    isError(value)
      ? 150 + (value.message?.length ?? 0)
      : typeof value === "string"
        ? value.length + 3
        : 20;
  if (
    cells <= FORMULA_CELLS &&
    values.flat().reduce<number>((total, value) => total + bytes(value), 0) <= FORMULA_BYTES
  )
    return;
  throw new InputError(
    `The result has ${counted(cells, "cell")}, too much for one formula (about ${counted(FORMULA_CELLS, "number")} fit). ` +
      'Use "Write values" in the QF pane, or ask for a smaller table.',
  );
}
