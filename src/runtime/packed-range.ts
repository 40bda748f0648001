import type { Cell, Range } from "../cells/cell";
import { tallRange } from "../cells/tall-range";

/** A range as it crosses to a worker. Typed arrays are copied at once, and rows one by one. */
export interface PackedRange {
  width: number;
  /** Row after row, with Infinity, which no cell can hold, in place of anything but a number. */
  numbers: Float64Array<ArrayBuffer>;
  /** For each of those in turn, its place in `others`. */
  places: Int32Array<ArrayBuffer>;
  others: Cell[];
}

export function packRange(range: Range): PackedRange {
  const width = range[0].length;
  const numbers = new Float64Array(range.length * width);
  // Memory that is never written is never taken.
  const places = new Int32Array(numbers.length);
  const known = new Map<Cell, number>();
  let count = 0;
  for (let i = 0, at = 0; i < range.length; i++) {
    const row = range[i];
    for (let j = 0; j < width; j++, at++) {
      const cell = row.at(j) as Cell;
      if (typeof cell === "number") {
        numbers[at] = cell;
        continue;
      }
      let place = known.get(cell);
      if (place === undefined) known.set(cell, (place = known.size));
      numbers[at] = Infinity;
      places[count++] = place;
    }
  }
  return { width, numbers, places: places.slice(0, count), others: [...known.keys()] };
}

/** Every row at once, as a result needs them. */
export function unpackRows({ width, numbers, places, others }: PackedRange): Range {
  const rows = new Array<Cell[]>(numbers.length / width);
  if (width === 1 && places.length === 0) {
    // V8 makes a literal several times faster, and long columns of numbers are common.
    for (let i = 0; i < rows.length; i++) rows[i] = [numbers[i]];
    return rows;
  }
  for (let i = 0, at = 0, count = 0; i < rows.length; i++) {
    const row = (rows[i] = new Array<Cell>(width));
    for (let j = 0; j < width; j++, at++)
      row[j] = numbers[at] === Infinity ? others[places[count++]] : numbers[at];
  }
  return rows;
}

/** From this many rows on, only those that are looked at are made. */
const TALL = 50_000;

export function unpackRange(packed: PackedRange): Range {
  const { width, numbers, places, others } = packed;
  const length = numbers.length / width;
  if (length < TALL) return unpackRows(packed);
  const placeAt = new Int32Array(numbers.length);
  for (let at = 0, count = 0; count < places.length; at++) {
    if (numbers[at] === Infinity) placeAt[at] = places[count++];
  }
  const cellAt = (at: number): Cell =>
    numbers[at] === Infinity ? others[placeAt[at]] : numbers[at];
  const rowAt = (row: number): Cell[] => {
    const cells = new Array<Cell>(width);
    for (let j = 0; j < width; j++) cells[j] = cellAt(row * width + j);
    return cells;
  };
  return tallRange(length, rowAt, (column, start, end) => {
    // An array that only ever holds numbers needs no object for each.
    const plain = new Array<number>(end - start).fill(0.5);
    for (let i = start; i < end; i++) plain[i - start] = numbers[i * width + column];
    if (!plain.includes(Infinity)) return plain;
    return plain.map((_, i) => cellAt((start + i) * width + column));
  });
}
