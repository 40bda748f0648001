import type { Steps } from "./slices";

/**
 * A fit as it rests on the calling thread, which never opens it. Cloning a million labels there
 * would hold that thread for half a second.
 */
export interface PackedFit {
  /** The kind of each value in turn, depth first. */
  kinds: Uint8Array<ArrayBuffer>;
  /** Numbers, and the lengths and places that other kinds need. */
  numbers: Float64Array<ArrayBuffer>;
  /** A JSON list, in UTF-8. */
  texts: Uint8Array<ArrayBuffer>;
  /** The long typed arrays. */
  arrays: Numbers[];
}

/** Any typed array, for which this one stands in. */
type Numbers = Float64Array<ArrayBuffer>;

const CONSTANTS = [undefined, null, false, true];
const TYPED = [
  ...[Float64Array, Float32Array, Int32Array, Uint32Array],
  ...[Int16Array, Uint16Array, Int8Array, Uint8Array],
] as Float64ArrayConstructor[];
/** A shorter typed array is written among the numbers. */
const LONG = 2048;
const STEP_ENTRIES = 2 ** 17;
const HOLE = Symbol();
const FIELD = { enumerable: true, writable: true, configurable: true };

enum Kind {
  Number,
  Text,
  Constant,
  /** An object that was met before, since a fit may compare them by identity. */
  Again,
  Hole,
  List,
  Record,
  Map,
  Set,
  ShortArray,
  LongArray,
}

/**
 * Typed arrays are copied, so that the copies can move to the other thread. An original may be a
 * table that a model keeps for its next call, or a view of WebAssembly's memory.
 */
export function packFit(fit: unknown): PackedFit {
  const [kinds, numbers, texts, arrays] = [[], [], [], []] as [
    Kind[],
    number[],
    string[],
    Numbers[],
  ];
  const places = new Map<unknown, number>();
  const put = (kind: Kind, number: number): void => {
    kinds.push(kind);
    numbers.push(number);
  };
  const writeAll = (kind: Kind, values: unknown[]): void => {
    put(kind, values.length);
    for (let i = 0; i < values.length; i++) {
      if (i in values) write(values[i]);
      else put(Kind.Hole, 0);
    }
  };
  const writePairs = (kind: Kind, pairs: [unknown, unknown][]): void => {
    put(kind, pairs.length);
    for (const pair of pairs) pair.forEach(write);
  };
  const write = (value: unknown): void => {
    if (typeof value === "number") return put(Kind.Number, value);
    if (typeof value === "string") return put(Kind.Text, texts.push(value) - 1);
    const constant = (CONSTANTS as unknown[]).indexOf(value);
    if (constant >= 0) return put(Kind.Constant, constant);
    const place = places.get(value);
    if (place !== undefined) return put(Kind.Again, place);
    places.set(value, places.size);
    if (Array.isArray(value)) return writeAll(Kind.List, value);
    const type = Object.prototype.toString.call(value).slice("[object ".length, -1);
    if (type === "Object") return writePairs(Kind.Record, Object.entries(value as object));
    if (type === "Map") return writePairs(Kind.Map, [...(value as Map<unknown, unknown>)]);
    if (type === "Set") return writeAll(Kind.Set, [...(value as Set<unknown>)]);
    const typed = TYPED.findIndex(({ name }) => name === type);
    if (typed < 0) throw new TypeError(`A fit must be plain data, but this one holds a ${type}.`);
    const array = value as Numbers;
    if (array.length >= LONG) return put(Kind.LongArray, arrays.push(array.slice()) - 1);
    put(Kind.ShortArray, array.length);
    numbers.push(typed);
    for (const number of array) numbers.push(number);
  };
  write(fit);
  return {
    kinds: new Uint8Array(kinds),
    numbers: new Float64Array(numbers),
    texts: new TextEncoder().encode(JSON.stringify(texts)),
    arrays,
  };
}

export function buffersOfFit({ kinds, numbers, texts, arrays }: PackedFit): ArrayBuffer[] {
  return [kinds, numbers, texts, ...arrays].map(({ buffer }) => buffer);
}

function* copyOf<T extends Numbers | Uint8Array<ArrayBuffer>>(array: T): Steps<T> {
  const copy = new (array.constructor as new (length: number) => T)(array.length);
  for (let at = 0; at < array.length; at += STEP_ENTRIES) {
    if (at > 0) yield;
    copy.set(array.subarray(at, at + STEP_ENTRIES), at);
  }
  return copy;
}

/** A copy that can move to a worker. A clone would be made in one piece. */
export function* copyOfFit(fit: PackedFit): Steps<PackedFit> {
  const arrays: Numbers[] = [];
  for (const array of fit.arrays) {
    arrays.push(yield* copyOf(array));
    yield;
  }
  return {
    kinds: yield* copyOf(fit.kinds),
    numbers: yield* copyOf(fit.numbers),
    texts: yield* copyOf(fit.texts),
    arrays,
  };
}

export function unpackFit({ kinds, numbers, arrays, ...packed }: PackedFit): unknown {
  const texts = JSON.parse(new TextDecoder().decode(packed.texts)) as string[];
  const objects: unknown[] = [];
  let [next, at] = [0, 0];
  const filled = <T>(object: T, count = 0, add?: (object: T, i: number) => unknown): T => {
    objects.push(object);
    for (let i = 0; i < count; i++) add?.(object, i);
    return object;
  };
  const read = (): unknown => {
    const kind: Kind = kinds[next++];
    const number = numbers[at++];
    switch (kind) {
      case Kind.Number:
        return number;
      case Kind.Text:
        return texts[number];
      case Kind.Constant:
        return CONSTANTS[number];
      case Kind.Again:
        return objects[number];
      case Kind.Hole:
        return HOLE;
      case Kind.List:
        return filled(new Array<unknown>(number), number, (list, i) => {
          const entry = read();
          if (entry !== HOLE) list[i] = entry;
        });
      case Kind.Record:
        // A header such as "__proto__" may be a key, which an assignment would not keep.
        return filled({}, number, (record) =>
          Object.defineProperty(record, read() as string, { ...FIELD, value: read() }),
        );
      case Kind.Map:
        return filled(new Map(), number, (map) => map.set(read(), read()));
      case Kind.Set:
        return filled(new Set(), number, (set) => set.add(read()));
      case Kind.ShortArray:
        return filled(new TYPED[numbers[at++]](numbers.subarray(at, (at += number))));
      case Kind.LongArray:
        return filled(arrays[number]);
    }
  };
  return read();
}
