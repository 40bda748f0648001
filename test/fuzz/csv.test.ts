import fc from "fast-check";
import { readCsv } from "../../src/files/csv/read";
import { writeCsv } from "../../src/files/csv/write";
import { finite, runs, textOf, unlessRefused } from "./fuzz";

function read(given: string | Uint8Array, settings = {}, piece = 2 ** 16) {
  const bytes = Buffer.from(given as Uint8Array);
  const chunks = function* () {
    for (let at = 0; at < bytes.length; at += piece) yield bytes.subarray(at, at + piece);
  };
  return readCsv("file.csv", chunks, { mostCells: 1e6, wayOut: "Take less.", ...settings }).rows;
}

test("any file is a rectangle without NaN, however it is cut into pieces, or is refused in words", () => {
  const text = textOf(...',;\t| "\n\n\r1.-é\ufeff\x1a', "sep=", "1,5", "1e999", "2020-01-02", "a");
  const file = fc.oneof(
    text,
    text.map((given) => Buffer.from(given, "latin1")),
    fc.uint8Array(),
  );
  fc.assert(
    fc.property(file, fc.integer({ min: 4, max: 9 }), (given, piece) => {
      const rows = unlessRefused(() => read(given));
      if (!rows) return;
      expect(new Set(rows.map((row) => row.length)).size).toBe(1);
      expect(
        rows.flat().filter((cell) => typeof cell === "number" && !Number.isFinite(cell)),
      ).toEqual([]);
      // UTF-16 without a mark is told by the first piece.
      if (!Buffer.from(given as Uint8Array).includes(0))
        expect(read(given, {}, piece)).toEqual(rows);
    }),
    runs(400),
  );
});

test("a table that we write reads back", () => {
  const text = textOf(..."=+-@'\";,| x\n\té", ', "').map((given) => `${given}y`.trim());
  // Sixteen digits and more are taken for a code, and stay text.
  const number = finite.filter((x) => !/^\d{16,}$/.test(String(x)));
  const other = fc.constantFrom(true, false, { error: "#N/A" });
  const body = fc.array(fc.tuple(text, number, fc.oneof(text, other)), {
    minLength: 1,
    maxLength: 4,
  });
  fc.assert(
    fc.property(body, (rows) => {
      const table = [["label", "value", "note"], ...rows];
      expect(read(writeCsv(table), { delimiter: "," })).toEqual(table);
    }),
    runs(300),
  );
});

test("a file that ends within a character does not lose it in silence", () => {
  expect(read(Buffer.from("price\n12€").subarray(0, -1), { encoding: "utf-8" })).toEqual([
    ["price"],
    ["12\ufffd"],
  ]);
});

test("long runs of one character cost neither time nor memory", () => {
  expect(read(`a,b\n${"\n".repeat(200_000)}1,2`, {}, 2 ** 20).at(-1)).toEqual([1, 2]);
  expect(() =>
    read(`${"1,".repeat(10_000)}\n${"1,2\n".repeat(20_000)}`, { delimiter: "," }),
  ).toThrow("it has over 1,000,000 cells");
  expect(() => read(",".repeat(300_000), { delimiter: "," })).toThrow(
    "Put a long series in a column",
  );
});
