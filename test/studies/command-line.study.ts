import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { run as command } from "../../src/cli/run/command";
import { writeCsv } from "../../src/files/csv/write";
import { readWorkbook } from "../../src/files/xlsx/read";
import { loadMethod, METHOD_NAMES } from "../../src/methods/registry";
import { exampleCall } from "../../src/runtime/example";
import { scratchFolder } from "../support/command";
import { runtime } from "../support/run";

const folder = scratchFolder();

test.each(METHOD_NAMES)(
  "qf run gives the result of %s's example from files, and a report",
  async (name) => {
    const method = await loadMethod(name);
    const args = await exampleCall(runtime, method);
    const words = args.map((arg, i) => {
      if (!Array.isArray(arg)) return String(arg ?? "");
      const file = join(folder, `${name}-${i}.csv`);
      writeFileSync(file, writeCsv(arg.map((row) => row.map((cell) => cell ?? ""))));
      return file;
    });
    if (words.at(-1) === "") words.pop();
    const [json, xlsx] = ["result.json", "report.xlsx"].map((file) => join(folder, file));
    await command.perform([name, ...words, "--quiet", "--out", json]);
    const expected = JSON.stringify(await runtime.cells(name, args));
    expect(JSON.parse(readFileSync(json, "utf8")).rows).toEqual(JSON.parse(expected));

    const plain = words.map((word) =>
      word.replace(/;? *\b(output|headers)=\w+/g, "").replace(/^; */, ""),
    );
    if (plain.at(-1) === "") plain.pop();
    await command.perform([name, ...plain, "--quiet", "--out", xlsx]);
    const [report] = readWorkbook("report.xlsx", readFileSync(xlsx)).book.sheets;
    expect(report.cells[0][0].value).toBe(method.title);
  },
);
