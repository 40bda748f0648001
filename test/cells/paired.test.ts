import { pairRows } from "../../src/cells/paired";
import { readUnits } from "../../src/cells/units";
import { column } from "../support/run";

const units = (name, range, label_column?) =>
  readUnits(name, range, { layout: undefined, decimal: undefined, label_column });

function paired(left, right) {
  const tables = [units("ratios", column(left)).table, units("defaults", column(right)).table];
  pairRows(...tables);
  return tables.map(({ columns }) => columns[0].cells);
}

test.each([
  ["one header", ["x", 1.5, 2, 3], [1, 0, 0], [1.5, 2, 3], [1, 0, 0]],
  ["a title and spacing", ["Title", null, "x", null, 1.5, 2], ["y", 0, 1], [1.5, 2], [0, 1]],
  ["a blank first cell", ["x", null, 2, 3], ["y", 1, 0, 1], [null, 2, 3], [1, 0, 1]],
  ["a blank last cell", [1.5, 2, 3], [1, 0, null], [1.5, 2, 3], [1, 0, null]],
  ["blanks at opposite ends", [null, 2, 3], [1, 0, null], [null, 2, 3], [1, 0, null]],
  ["a tail of blanks", [1.5, 2, null, null], [1, 0], [1.5, 2], [1, 0]],
  ["a tail that arrived as zeros", [1.5, 2], [1, 0, 0, 0], [1.5, 2], [1, 0]],
])("ranges line up with %s", (_, left, right, ...expected) =>
  expect(paired(left, right)).toEqual(expected),
);

test("unequal lengths are an error that gives both", () => {
  expect(() => paired([1.5, 2, 3], [1, 1])).toThrow(
    "defaults: it has 2 rows of data, but ratios has 3 rows",
  );
  expect(() => paired([1.5, 2], [1, 0, 1, null])).toThrow(
    "ratios: it has 2 rows of data, but defaults has 3 rows",
  );
});

test("labels are names or counters, and not categories", () => {
  const table = [
    ["sector", "who", "x"],
    ["a", "P", 1],
    ["a", "Q", 2],
    ["b", "R", 3],
  ];
  expect(units("t", table).label.name).toBe("who");
  expect(units("t", table, "none").data).toHaveLength(3);
  expect(
    units("t", [
      [1, 7],
      [2, 3],
      [5, 4],
    ]).label.position,
  ).toBe(1);
  expect(
    units("t", [
      [2, 7],
      [1, 3],
      [5, 4],
    ]).label,
  ).toBeUndefined();
});
