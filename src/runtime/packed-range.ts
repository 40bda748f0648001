import { isError, rowOf, type Cell, type Range, type Selection } from "../cells/cell";
import { tallRange } from "../cells/tall-range";
import { atOnce, overRows, type Steps } from "./slices";

/**
 * A range as it crosses between threads and rests in the cache, since a million rows would be
 * cloned one by one. A small range is its JSON text.
 */
export type PackedRange = string | LargeRange;

export interface LargeRange {
  width: number;
  /** Row after row, with Infinity, which no cell can hold, in place of anything but a number. */
  numbers: Float64Array<ArrayBuffer>;
  /** For each of those in turn, its place among the others. */
  places: Int32Array<ArrayBuffer>;
  /** The others, as JSON lists in UTF-8, each short enough to be read in one step. */
  others: Uint8Array<ArrayBuffer>[];
}

const SMALL = 32;
const LIST_CHARACTERS = 200_000;
/** A map holds the thread while it grows, so repeats are sought among so many cells only. */
const REMEMBERED = 65_536;

/** The cells that are not numbers, with a repeated one stored once. */
class Others {
  private readonly lists: LargeRange["others"] = [];
  private readonly plain = new Map<unknown, number>();
  private readonly errors = new Map<unknown, number>();
  private open: Cell[] = [];
  private characters = 0;
  private count = 0;

  placeOf(cell: Cell): number {
    const known = isError(cell) ? this.errors : this.plain;
    const key = isError(cell) ? `${cell.error} ${cell.message}` : cell;
    const place = known.get(key);
    if (place !== undefined) return place;
    if (known.size === REMEMBERED) known.clear();
    known.set(key, this.count);
    this.open.push(cell);
    this.characters += 10 + String(key).length;
    if (this.characters > LIST_CHARACTERS) this.close();
    return this.count++;
  }

  close(): LargeRange["others"] {
    this.lists.push(new TextEncoder().encode(JSON.stringify(this.open)));
    [this.open, this.characters] = [[], 0];
    return this.lists;
  }
}

/**
 * Copies rows for as long as they hold numbers alone, and says where it stopped. Code that has seen
 * a row of text is four times as slow, so this loop is kept apart.
 */
function copyNumbers(
  { rows, width }: Selection,
  start: number,
  end: number,
  numbers: Float64Array,
): number {
  for (let i = start, at = start * width; i < end; i++) {
    const row = rowOf(rows[i]);
    for (let j = 0; j < width; j++) {
      const given = row.at(j);
      if (typeof given !== "number" || !Number.isFinite(given)) return i;
      numbers[at++] = given;
    }
  }
  return end;
}

/** `toCell` sees all but the finite numbers, and need not be given where the rows hold cells. */
export function* packRange(
  { rows, width }: Selection,
  toCell = (given: unknown): Cell => given as Cell,
): Steps<PackedRange> {
  if (rows.length * width <= SMALL) {
    const cellsOf = (row: unknown): Cell[] =>
      Array.from({ length: width }, (_, j) => toCell(rowOf(row)[j]));
    return JSON.stringify(Array.from(rows, cellsOf));
  }
  const numbers = new Float64Array(rows.length * width);
  // Memory that is never written is never taken.
  const places = new Int32Array(numbers.length);
  const others = new Others();
  let count = 0;
  let onlyNumbers = false;
  yield* overRows(rows.length, width, (start, end) => {
    const rest = onlyNumbers ? copyNumbers({ rows, width }, start, end, numbers) : start;
    const before = count;
    for (let i = rest, at = rest * width; i < end; i++) {
      const row = rowOf(rows[i]);
      for (let j = 0; j < width; j++, at++) {
        // Unlike an index, `at` does not make V8 box the numbers of rows that follow a row of text.
        const given = row.at(j);
        if (typeof given === "number" && Number.isFinite(given)) {
          numbers[at] = given;
          continue;
        }
        const cell = toCell(given);
        numbers[at] = typeof cell === "number" ? cell : Infinity;
        if (typeof cell !== "number") places[count++] = others.placeOf(cell);
      }
    }
    onlyNumbers = count === before;
  });
  return { width, numbers, places: places.slice(0, count), others: others.close() };
}

export function buffersOfRange(range: PackedRange): ArrayBuffer[] {
  if (typeof range === "string") return [];
  return [range.numbers, range.places, ...range.others].map(({ buffer }) => buffer);
}

function* readOthers({ others }: LargeRange): Steps<Cell[]> {
  const cells: Cell[] = [];
  for (const list of others) {
    for (const cell of JSON.parse(new TextDecoder().decode(list)) as Cell[]) cells.push(cell);
    yield;
  }
  return cells;
}

/** Every row, as a result needs them. */
export function* unpackRows(packed: PackedRange): Steps<Range> {
  if (typeof packed === "string") return JSON.parse(packed) as Range;
  const { width, numbers, places } = packed;
  const others = yield* readOthers(packed);
  const rows = new Array<Cell[]>(numbers.length / width);
  let count = 0;
  yield* overRows(rows.length, width, (start, end) => {
    for (let i = start, at = start * width; i < end; i++) {
      if (width === 1 && numbers[at] !== Infinity) {
        // V8 makes a literal several times faster, and long columns of numbers are common.
        rows[i] = [numbers[at++]];
        continue;
      }
      const row = (rows[i] = new Array<Cell>(width));
      for (let j = 0; j < width; j++, at++)
        row[j] = numbers[at] === Infinity ? others[places[count++]] : numbers[at];
    }
  });
  return rows;
}

/** From this many rows on, only those that are looked at are made. */
const TALL = 50_000;

/** An argument, for a worker to read. */
export function unpackRange(packed: PackedRange): Range {
  if (typeof packed === "string" || packed.numbers.length < TALL * packed.width)
    return atOnce(unpackRows(packed));
  const { width, numbers, places } = packed;
  const others = atOnce(readOthers(packed));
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
  return tallRange(numbers.length / width, rowAt, {
    cells(column, start, end) {
      // An array that only ever holds numbers needs no object for each.
      const plain = new Array<number>(end - start).fill(0.5);
      for (let i = start; i < end; i++) plain[i - start] = numbers[i * width + column];
      if (!plain.includes(Infinity)) return plain;
      return plain.map((_, i) => cellAt((start + i) * width + column));
    },
    numbers(column, start, end) {
      const plain = new Float64Array(end - start);
      for (let i = 0, at = start * width + column; i < plain.length; i++, at += width) {
        if ((plain[i] = numbers[at]) === Infinity) return undefined;
      }
      return plain;
    },
  });
}
