import { extname } from "node:path";
import { counted, isError, textOf, toRange } from "../../cells/cell";
import { findName } from "../../cells/names";
import type { DecimalMark } from "../../cells/number-text";
import { readOptionEntries, writeOptions } from "../../cells/option-text";
import { DELIMITERS } from "../../files/csv/dialect";
import { bindCall } from "../../methods/call";
import type { Method } from "../../methods/method";
import { loadMethod } from "../../methods/registry";
import { asFailure } from "../../numerics/failure";
import { DirectRuntime } from "../../runtime/direct";
import { readFlags, type Command, type Given } from "../flags";
import { UsageError } from "../usage-error";
import { functionHelp, functionList, runHelp } from "./help";
import { Inputs, type Reading } from "./input";
import { checkTarget, TEXT_FORMATS, writeWhole, type Result } from "./output";
import type { Run } from "./report";
import { Terminal } from "./terminal";
import { sortWords } from "./words";

const FORMATS = ["text", "csv", "json", "xlsx"] as const;
const FLAGS = {
  out: {
    short: "o",
    value: "FILE",
    help: "Writes there, in the format of its ending. .xlsx is a whole report.",
  },
  format: { value: "NAME", choices: FORMATS, help: "The format, where no ending gives it." },
  "without-data": { help: "Leaves the input files' data out of an .xlsx report." },
  encoding: { value: "NAME", help: "Of text files, such as windows-1250 or shift_jis." },
  delimiter: { value: "NAME", choices: Object.keys(DELIMITERS), help: "Of text files." },
  decimal: { value: "NAME", choices: ["point", "comma"], help: "The decimal mark of text files." },
  quiet: { short: "q", help: "Shows no progress, notes or warnings." },
  list: { help: "Lists the functions." },
};
type Flags = Given<typeof FLAGS>["flags"];

/** A function's own limit suits a sheet and someone waiting at it. Here memory is the bound. */
const LIMIT_FACTOR = 10;
const MOST_CELLS = 60_000_000;

async function methodCalled(name: string): Promise<Method> {
  const method = await loadMethod(name).catch((error: unknown) => {
    throw new UsageError(
      `${asFailure(error).message.replace(/ The choices .*/, "")} "qf run --list" names them all.`,
    );
  });
  return { ...method, maxCells: Math.min(LIMIT_FACTOR * method.maxCells, MOST_CELLS) };
}

function formatOf({ out, format, "without-data": bare }: Flags): (typeof FORMATS)[number] {
  const ending = extname(out ?? "")
    .slice(1)
    .toLowerCase()
    .replace(/^txt$/, "text");
  const chosen = FORMATS.find((name) => name === (format ?? (out ? ending : "text")));
  if (!chosen)
    throw new UsageError(
      `--out: "${out}" does not end in .csv, .json, .txt or .xlsx. Add --format.`,
    );
  if (chosen === "xlsx" && !out)
    throw new UsageError("a workbook needs a file: add --out report.xlsx.");
  if (bare && chosen !== "xlsx") throw new UsageError("--without-data is for .xlsx reports.");
  return chosen;
}

function readingOf({ encoding, delimiter, decimal }: Flags, options: string[]): Reading {
  try {
    new TextDecoder(encoding);
  } catch {
    throw new UsageError(
      `--encoding: "${encoding}" is unknown. Names are like windows-1250, utf-16le or gbk.`,
    );
  }
  // The functions' own option says the same of their data.
  const [, optioned] = /(?:^|;)\s*decimal\s*=\s*(point|comma)\b/i.exec(options.join(";")) ?? [];
  return {
    encoding,
    delimiter: DELIMITERS[delimiter as keyof typeof DELIMITERS],
    decimal: (decimal ?? optioned?.toLowerCase()) as DecimalMark | undefined,
    mostCells: MOST_CELLS,
  };
}

async function optionEntries(words: string[], inputs: Inputs): Promise<[string, string][]> {
  const entries: [string, string][] = [];
  for (const word of words) {
    const named = /^[\w ]+=/.test(word);
    const given = named ? word : (await inputs.read({ name: "options", kind: "data" }, word)).value;
    for (const { name, cells } of readOptionEntries(toRange(given)))
      entries.push([name, cells.map(textOf).join(" ")]);
  }
  return entries;
}

async function resultOf(
  run: Run,
  entries: [string, string][],
  runtime: DirectRuntime,
): Promise<Result> {
  const { method, inputs, options } = run;
  const argsWith = (text: string): unknown[] => [
    ...inputs.map((input) => input?.value ?? null),
    text || null,
  ];
  const rows = await runtime.cells(method.name, argsWith(options));
  const others = entries.filter(([name]) => !findName(name, ["output"]));
  const [[warnings]] =
    "warnings" in method.outputs
      ? await runtime.cells(
          method.name,
          argsWith(writeOptions([...others, ["output", "warnings"]])),
        )
      : [["none"]];
  return {
    ...{ name: method.name, output: bindCall(method, argsWith(options)).output, rows },
    warnings: warnings === "none" ? undefined : textOf(warnings),
  };
}

function noteFailures({ rows }: Result, terminal: Terminal): void {
  const failed = rows.flatMap((row, i) =>
    row.filter(isError).map((cell) => ({ ...cell, row: i + 1 })),
  );
  const worst = failed.find(({ error }) => error !== "#N/A") ?? failed.at(0);
  if (worst)
    terminal.note(
      `${counted(failed.length, "cell")} without a value. Row ${worst.row}: ${worst.message ?? worst.error}`,
    );
}

async function perform(
  name: string,
  words: string[],
  flags: Flags,
  terminal: Terminal,
): Promise<void> {
  const [method, format, { out }] = [await methodCalled(name), formatOf(flags), flags];
  const sorted = sortWords(method, words);
  const reader = new Inputs(readingOf(flags, sorted.options), terminal);
  const entries = await optionEntries(sorted.options, reader);
  if (format === "xlsx" && entries.some(([option]) => findName(option, ["output", "headers"])))
    throw new UsageError('a report holds its own tables. For "output" and "headers", write CSV.');
  const run: Run = { method, inputs: [], options: writeOptions(entries) };
  for (const [i, word] of sorted.args.entries())
    run.inputs.push(word === undefined ? word : await reader.read(method.parameters[i], word));
  if (out) checkTarget(out, reader.paths);

  const runtime = new DirectRuntime(method, terminal);
  const result = await resultOf(run, entries, runtime);
  const content =
    format === "xlsx"
      ? await (await import("./report")).reportFile(run, runtime, terminal, !flags["without-data"])
      : TEXT_FORMATS[format](result);
  terminal.clear();
  // Without the mark, Excel takes a CSV file for the local code page.
  const marked = format === "csv" && typeof content === "string" && /\P{ASCII}/u.test(content);
  if (out) writeWhole(out, marked ? `\ufeff${content}` : content);
  else process.stdout.write(content);
  noteFailures(result, terminal);
  if (result.warnings && (out || result.output !== "summary"))
    terminal.note(`warning: ${result.warnings}`);
}

export const run: Command = {
  summary: "Runs a function on values and files.",
  help: async ([name]) => (name ? functionHelp(await methodCalled(name)) : runHelp(FLAGS)),
  async perform(args) {
    const { flags, words } = readFlags(FLAGS, args);
    if (flags.list) return console.log(await functionList());
    if (words.length === 0) throw new UsageError('name a function. "qf run --help" tells how.');
    const terminal = new Terminal(flags.quiet ?? false);
    await perform(words[0], words.slice(1), flags, terminal).finally(() => terminal.clear());
  },
};
