import type { Cell, Range } from "../cells/cell";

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
      const cell = row[j];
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

export function unpackRange({ width, numbers, places, others }: PackedRange): Range {
  const range = new Array<Cell[]>(numbers.length / width);
  // Copies of a row of plain doubles stay such, which spares an object for each number.
  const pattern: Cell[] = [];
  for (let j = 0; j < width; j++) pattern.push(0.5);
  for (let i = 0, at = 0, count = 0; i < range.length; i++) {
    const row = (range[i] = pattern.slice());
    let mixed = false;
    for (let j = 0; j < width; j++, at++) {
      row[j] = numbers[at];
      mixed ||= numbers[at] === Infinity;
    }
    if (mixed) range[i] = row.map((cell) => (cell === Infinity ? others[places[count++]] : cell));
  }
  return range;
}
