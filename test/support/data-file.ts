import { readFileSync } from "node:fs";
import { join } from "node:path";

const folder = process.env.QF_DATA_DIR;

/** A data file as Excel would hold it. These files have no quoted fields among the columns in use. */
export function dataFile(name: string): any[][] {
  const lines = readFileSync(join(folder, name), "utf8").trim().split(/\r?\n/);
  return lines.map((line) =>
    line
      .split(",")
      .map((text) => (text === "" ? null : Number.isNaN(Number(text)) ? text : Number(text))),
  );
}
