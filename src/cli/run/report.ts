import { counted } from "../../cells/cell";
import { freeSheetName } from "../../files/book";
import { BookTarget } from "../../files/book-target";
import { dataSheet } from "../../files/data-sheet";
import { writeXlsx } from "../../files/xlsx/write";
import type { Method } from "../../methods/method";
import type { Plot, Trace } from "../../methods/plot";
import type { Engine } from "../../runtime/runtime";
import { cellAt, isOnSheet, sizedFor } from "../../workbook/address";
import type { ReportRequest } from "../../workbook/arguments";
import { addReportSheet } from "../../workbook/report-sheet";
import type { Input } from "./input";
import type { Terminal } from "./terminal";

/** More would make the workbook slow to open. */
const MOST_DATA_CELLS = 500_000;

export interface Run {
  method: Method;
  inputs: (Input | undefined)[];
  options: string;
}

/** Excel cannot put bars on a numeric axis, but it can draw their outline. */
function outlined(trace: Trace): Trace {
  const { style, x, y } = trace;
  if (style !== "bars" || typeof x[0] !== "number" || x.length < 2) return trace;
  const places = Array.from(x as ArrayLike<number>);
  const gaps = places.slice(1).map((place, i) => Math.abs(place - places[i]));
  const half = gaps.reduce((a, b) => Math.min(a, b)) / 2;
  return {
    ...{ name: trace.name, style: "line" },
    x: places.flatMap((place) => [place - half, place - half, place + half, place + half]),
    y: places.flatMap((_, i) => [0, y[i], y[i], 0]),
  };
}

/** The pane paints such plots as pictures, which takes a browser. */
function withoutMixedBars(plot: Plot): Plot {
  const mixed = plot.marks?.length || plot.traces.some(({ style }) => style !== "bars");
  return mixed ? { ...plot, traces: plot.traces.map(outlined) } : plot;
}

/** The pane's report sheet, followed by the data where it fits, so that QF can verify it there. */
export async function reportFile(
  { method, inputs, options }: Run,
  runtime: Engine,
  terminal: Terminal,
  withData: boolean,
): Promise<Uint8Array> {
  const workbook = new BookTarget();
  const { sheets } = workbook.book;
  const args = inputs.map((input, i): ReportRequest["args"][number] => {
    if (!input || !Array.isArray(input.value)) return input as ReportRequest["args"][number];
    const { value, source } = input;
    const name = freeSheetName(
      method.parameters[i].name,
      sheets.map((sheet) => sheet.name),
    );
    const area = sizedFor(cellAt(name, 0, 0), value);
    const cells = area.rows * area.columns;
    if (source && (!withData || cells > MOST_DATA_CELLS || !isOnSheet(area))) {
      if (withData)
        terminal.note(
          `${source} has ${counted(cells, "cell")}, so the workbook names it but does not hold it.`,
        );
      return { file: source, value };
    }
    // Dates stay as they were read, or the record's fingerprint would not fit them.
    sheets.push(dataSheet(name, value, { dates: false }));
    return { area, value };
  });
  const data = sheets.length;
  const paint = (): Promise<string> => Promise.resolve("");
  const charting: Engine = {
    cells: (...call) => runtime.cells(...call),
    plots: async (...call) =>
      (await runtime.plots(...call))
        .map(withoutMixedBars)
        // Surfaces and maps leave only a note, so the charts come first.
        .sort((a, b) => Number(Boolean(a.field)) - Number(Boolean(b.field))),
  };
  await addReportSheet({ workbook, runtime: charting, paint }, method, { args, options }, {});
  sheets.unshift(...sheets.splice(data, 1));
  return writeXlsx(workbook.book);
}
