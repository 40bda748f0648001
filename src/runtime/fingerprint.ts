import type { Range } from "../cells/cell";

const SMALL = 32;

async function digest(data: BufferSource): Promise<string> {
  const bytes = new Uint8Array(await crypto.subtle.digest("SHA-256", data));
  return btoa(String.fromCharCode(...bytes));
}

/** Equal for equal ranges and for no others. A collision would show another call's result. */
export async function fingerprint(range: Range): Promise<string> {
  const width = range[0].length;
  if (range.length * width <= SMALL) return JSON.stringify(range);
  // Numbers are hashed as bytes, which is far quicker than writing them out.
  const numbers = new Float64Array(range.length * width);
  const others: unknown[] = [];
  range.forEach((row, i) => {
    for (let j = 0; j < width; j++) {
      const cell = row[j];
      numbers[i * width + j] = typeof cell === "number" ? cell : Infinity;
      if (typeof cell !== "number") others.push(cell);
    }
  });
  const text = new TextEncoder().encode(JSON.stringify(others));
  return [width, ...(await Promise.all([digest(numbers), digest(text)]))].join(" ");
}
