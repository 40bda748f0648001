/** Below this many bytes, a move costs more than it saves. */
const WORTH_MOVING = 16_384;

const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;

/**
 * Plain data with copies of its typed arrays, and the buffers of those that should move to the
 * other thread, which then has nothing to copy. The originals must not move: one may be a table
 * that a model keeps for its next call, or a view of WebAssembly's memory.
 */
export function movable(data: unknown): [copy: unknown, buffers: ArrayBuffer[]] {
  const buffers: ArrayBuffer[] = [];
  const copies = new Map<object, unknown>();
  const copyOf = (value: unknown): unknown => {
    if (!isObject(value)) return value;
    if (Array.isArray(value) && !value.some(isObject)) return value;
    if (!copies.has(value)) copies.set(value, copyAnew(value));
    return copies.get(value);
  };
  const copyAnew = (value: object): unknown => {
    if (Array.isArray(value)) return value.map(copyOf);
    if (ArrayBuffer.isView(value) && "length" in value) {
      const copy = (value as Uint8Array).slice();
      if (copy.byteLength >= WORTH_MOVING) buffers.push(copy.buffer);
      return copy;
    }
    // A map, a set or a date is left to be cloned.
    if (Object.prototype.toString.call(value) !== "[object Object]") return value;
    return Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, copyOf(entry)]));
  };
  return [copyOf(data), buffers];
}
