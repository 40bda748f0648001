import { selectionOf, toCell, toRange } from "../../src/cells/cell";
import { readTable } from "../../src/cells/table";
import { fingerprint } from "../../src/runtime/fingerprint";
import { packRange, unpackRange } from "../../src/runtime/packed-range";
import { atOnce, inSlices } from "../../src/runtime/slices";
import { column } from "../support/run";

const packed = (rows) => atOnce(packRange(selectionOf(rows), toCell));

test.each([1, 20])("a range of %i blocks crosses to a worker as its cells", (blocks) => {
  const block = [
    ["a", "\ud800 €", " "],
    [1, -0.5, 1e300],
    [true, { error: "#N/A" }, "#N/A undefined"],
    [NaN, undefined],
    5,
  ];
  const rows = Array(blocks).fill(block).flat();
  expect(unpackRange(packed(rows))).toEqual(toRange(rows));
});

test("a tall range, whose rows are made on demand, reads as the same table", () => {
  const body = Array.from({ length: 75_000 }, (_, i) => [
    40_000 + i,
    i % 7 ? i / 3 : null,
    i % 11 ? `firm ${i}` : { error: "#N/A" },
  ]);
  const range = [["Title", null, null], ["date", "x", "name"], ...body, [null, null, null]];
  const unpacked = unpackRange(packed(range));
  const read = (rows) => {
    const { columns, ...rest } = readTable("data", rows, {} as any);
    const shown = columns.map(({ name, position, kind, cells }) => [name, position, kind, cells]);
    return JSON.stringify([rest, shown]);
  };
  expect(read(unpacked) === read(range)).toBe(true);
  expect(JSON.stringify([unpacked.flat(), unpacked.at(-2), unpacked[-1]])).toBe(
    JSON.stringify([range.flat(), range.at(-2), undefined]),
  );
});

test.each([8, 60, 300_000])(
  "ranges of %i cells that differ in type, shape or place have different fingerprints",
  async (length) => {
    const base: any[] = Array.from({ length }, (_, i) => i);
    const changed = [
      [3, "3"],
      [0, null],
      [1, null],
      [-1, 0.5],
      [-1, "a".repeat(2000)],
      [-1, `${"a".repeat(1999)}b`],
    ].map(([at, cell]: any) => base.with(at, cell));
    const prints = await Promise.all(
      [base, [base], ...changed, column(base)].map((rows) => fingerprint(packed(rows))),
    );
    expect([new Set(prints).size, prints.at(-1)]).toEqual([8, prints[0]]);
  },
);

test("long work gives way to other work and to the thread, and stops when it is cancelled", async () => {
  const controller = new AbortController();
  function* endless() {
    for (;;) yield;
  }
  const long = inSlices(endless(), controller.signal);
  expect(await inSlices(packRange(selectionOf(1)))).toBe("[[1]]");
  setTimeout(() => controller.abort(new Error("cancelled")));
  await expect(long).rejects.toThrow("cancelled");
});
