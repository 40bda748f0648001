import { dataFile } from "./data-file";
import { run } from "./run";

export const TECHNOLOGIES = ["variable", "constant", "increasing", "decreasing"].flatMap(
  (returns) => ["input", "output"].map((side) => `returns=${returns}; orientation=${side}`),
);

/** A table without its header and its first column. */
export const body = (table) => table.slice(1).map((row) => row.slice(1));

export const scores = async (name, ...args) =>
  body(await run(name, ...args)).map(([score]) => score);

/** Null stands for #N/A. */
export function expectScores(found, expected, tolerance) {
  expect(found).toHaveLength(expected.length);
  expected.forEach((score, i) => {
    if (score === null) expect(found[i].error).toBe("#N/A");
    else expect(found[i]).toBeWithin(score, tolerance * Math.max(1, Math.abs(score)));
  });
}

/** The inputs and outputs of a file, without headers and without its incomplete rows. */
export function realSides(name) {
  const [header, ...rows] = dataFile(`${name}.csv`);
  const side = (start) =>
    rows
      .filter((row) => !row.includes(null))
      .map((row) => row.filter((_, j) => header[j]?.replaceAll('"', "").startsWith(start)));
  return [side("in_"), side("out_")];
}
