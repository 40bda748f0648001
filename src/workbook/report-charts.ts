import { notAvailable, type Cell } from "../cells/cell";
import type { Axis, Plot } from "../methods/plot";
import type { SheetBuilder } from "./sheet-builder";
import type { Area, Chart, Picture, ReportTarget } from "./workbook";

export type Painter = (plot: Plot, width: number, height: number) => Promise<string>;

/** The room of one plot: characters across and rows down, and the pixels that fit there. */
export const PLOT_COLUMN = 76;
const PLOT_ROWS = 18;
const PIXELS = { width: 540, height: 340 };
/** Excel's own limit is higher, but its charts crawl beyond this. */
const MOST_POINTS = 20_000;

/** Excel has no smooth surface and no colour map, and cannot put bars on a numeric axis with lines. */
function suitsExcel({ field, traces, marks }: Plot): boolean {
  const bars = traces.filter(({ style }) => style === "bars").length;
  const points = traces.reduce((total, { y }) => total + y.length, 0);
  const named = traces.some(({ x }) => typeof x[0] === "string");
  const drawable = bars > 0 ? bars === traces.length && !marks?.length : !named;
  return !field && drawable && points > 0 && points <= MOST_POINTS;
}

function extent(lists: ArrayLike<number | string>[]): [number, number] {
  const values = lists.flatMap((list) => Array.from(list, Number)).filter(Number.isFinite);
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

async function chartOf(builder: SheetBuilder, plot: Plot): Promise<Chart> {
  const heights = plot.y.range ?? extent(plot.traces.map(({ y }) => y));
  const marks = (plot.marks ?? []).map(({ x, label }) => ({
    name: label,
    style: "dashed" as const,
    x: [x, x],
    y: heights,
  }));
  const traces = [...plot.traces.filter(({ y }) => y.length > 0), ...marks];
  const entry = (value: number | string | undefined, axis: Axis): Cell => {
    if (typeof value !== "number") return value ?? null;
    return Number.isFinite(value) && !(axis.log && value <= 0)
      ? value
      : notAvailable("No point here.");
  };
  const rows = Array.from({ length: Math.max(...traces.map(({ y }) => y.length)) }, (_, i) =>
    traces.flatMap(({ x, y }) => [entry(x[i], plot.x), entry(y[i], plot.y)]),
  );
  const { sheet, row, column } = await builder.table(`data of "${plot.title}"`, [
    traces.flatMap(({ name }) => [plot.x.title, name]),
    ...rows,
  ]);
  const part = (offset: number, length: number): Area => ({
    sheet,
    row: row + 1,
    column: column + offset,
    rows: length,
    columns: 1,
  });
  return {
    title: plot.title,
    // Excel would start the axis at zero, far from dates and prices.
    x: {
      ...plot.x,
      range:
        plot.x.range ??
        (typeof traces[0].x[0] === "number" ? extent(traces.map(({ x }) => x)) : undefined),
    },
    y: plot.y,
    series: traces.map(({ name, style, y }, i) => ({
      name,
      style,
      x: part(2 * i, y.length),
      y: part(2 * i + 1, y.length),
    })),
  };
}

/** Writes the data that charts need, and returns what draws the plots once the columns have their widths. */
export async function preparePlots(
  workbook: ReportTarget,
  builder: SheetBuilder,
  plots: Plot[],
  paint: Painter,
): Promise<(corner: Area) => Promise<void>> {
  const drawings: (Chart | Picture)[] = [];
  for (const plot of plots) {
    if (workbook.addChart && suitsExcel(plot)) drawings.push(await chartOf(builder, plot));
    else
      drawings.push({
        ...PIXELS,
        description: plot.title,
        png: await paint(plot, PIXELS.width, PIXELS.height),
      });
  }
  return async (corner) => {
    for (const [i, drawing] of drawings.entries()) {
      const place = { ...corner, row: corner.row + i * PLOT_ROWS };
      if ("png" in drawing) await workbook.addPicture(place, drawing);
      else await workbook.addChart?.({ ...place, rows: PLOT_ROWS - 1 }, drawing);
    }
  };
}
