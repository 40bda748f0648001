import { execFileSync } from "node:child_process";
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isoDate } from "../../src/cells/date-text";
import { simulateStrings, trueLogVolatility } from "../support/strings";
import type { Row } from "./bench";

const QF = join(__dirname, "../../dist/node/qf.js");

/** As many quotes and days as in the DSFM paper. Returns the count and the last day's loadings. */
function writeQuotes(file: string) {
  const { rows, loadings } = simulateStrings({ days: 860, perString: 873 });
  writeFileSync(file, `${rows[0].join()}\n`);
  for (let at = 1; at < rows.length; at += 100_000) {
    const lines = rows
      .slice(at, at + 100_000)
      .map(([date, ...numbers]) => `${isoDate(date)},${numbers.map((x) => x.toFixed(6))}\n`);
    appendFileSync(file, lines.join(""));
  }
  return { count: rows.length - 1, last: loadings.at(-1) };
}

export async function* bench(): AsyncIterable<Row> {
  const folder = mkdtempSync(join(tmpdir(), "qf-bench-"));
  const node = (...args: string[]) =>
    JSON.parse(execFileSync(process.execPath, args, { cwd: folder, encoding: "utf8" }));
  try {
    const { count, last } = writeQuotes(join(folder, "quotes.csv"));
    const start = performance.now();
    const { bytes, cpu } = node(
      ...["--require", join(__dirname, "peak-memory.js"), QF],
      ...["run", "DSFM_FIT", "quotes.csv", "--out", "surface.xlsx", "--quiet"],
    );
    const seconds = (performance.now() - start) / 1000;
    const [[found]] = node(
      QF,
      "run",
      "DSFM_VOL",
      "surface.xlsx",
      "1",
      "0.25",
      "--format=json",
    ).rows;
    const truth = Math.exp(trueLogVolatility(last, 1, 0.25));
    const megabytes = Math.round(statSync(join(folder, "quotes.csv")).size / 1e6);
    yield {
      job: `qf run: DSFM from ${count.toLocaleString("en-US")} quotes in CSV (${megabytes} MB) to an .xlsx report`,
      seconds,
      note: `peak memory ${Math.round(bytes / 1e6)} MB; ${cpu.toFixed(0)} s of processor time; the workbook's model gives a volatility of ${found.toFixed(5)} for a true ${truth.toFixed(5)}`,
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
