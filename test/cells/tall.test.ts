import { readQuoteTable } from "../../src/cells/quotes";
import { packRange, unpackRange } from "../../src/runtime/packed-range";
import { atOnce } from "../../src/runtime/slices";

const quotes: any[][] = [
  ["date", "moneyness", "maturity", "iv"],
  ...Array.from({ length: 50_000 }, (_, i) => [44_000 + (i >> 9), 0.8 + (i % 40) / 100, 0.25, 0.2]),
];

function outcome(range) {
  try {
    return readQuoteTable("quotes", range, {} as any);
  } catch (error) {
    return error.message;
  }
}

test.each([
  ["numbers alone", 0, [44_100, 1, 0.5, 0.3]],
  ["a gap", 0, [44_100, null, 0.5, "0.3"]],
  ["a closing row of zeros", -1, [0, 0, 0, 0]],
  ["a zero for a date", 0, [0, 1, 0.5, 0.3]],
  ["a negative moneyness", 0, [44_100, -1, 0.5, 0.3]],
  ["stray text", 0, [44_100, 1, "soon", 0.3]],
])("a tall range with %s reads like its rows", (_, place, row) => {
  const rows = quotes.with(place || 30_000, row);
  const [tall, plain] = [unpackRange(atOnce(packRange({ rows, width: 4 }))), rows].map(outcome);
  expect(JSON.stringify(tall)).toBe(JSON.stringify(plain));
});
