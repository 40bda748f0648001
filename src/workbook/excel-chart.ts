import type { Axis, Trace } from "../methods/plot";
import type { Area, Chart } from "./workbook";

function typeOf(style: Trace["style"]): Excel.ChartType {
  const { columnClustered, xyscatter, xyscatterLinesNoMarkers } = Excel.ChartType;
  return style === "bars"
    ? columnClustered
    : style === "points"
      ? xyscatter
      : xyscatterLinesNoMarkers;
}

function setAxis(
  axis: Excel.ChartAxis,
  { title, log, dates, range }: Axis,
  categories: boolean,
): void {
  axis.title.text = title;
  axis.tickLabelPosition = Excel.ChartAxisTickLabelPosition.low;
  if (dates) axis.numberFormat = "yyyy-mm-dd";
  if (categories) return;
  if (log) axis.scaleType = Excel.ChartAxisScaleType.logarithmic;
  if (range) [axis.minimum, axis.maximum] = range;
}

export async function drawChart(
  context: Excel.RequestContext,
  rangeOf: (area: Area) => Excel.Range,
  area: Area,
  { title, x, y, series }: Chart,
): Promise<void> {
  const { charts } = context.workbook.worksheets.getItem(area.sheet);
  // A chart cannot start empty. One column gives it one series, which is then set like the others.
  const chart = charts.add(
    typeOf(series[0].style),
    rangeOf(series[0].y),
    Excel.ChartSeriesBy.columns,
  );
  series.forEach((entry, i) => {
    const drawn = i === 0 ? chart.series.getItemAt(0) : chart.series.add();
    drawn.name = entry.name;
    drawn.setValues(rangeOf(entry.y));
    drawn.setXAxisValues(rangeOf(entry.x));
    drawn.chartType = typeOf(entry.style);
    if (entry.style === "points") drawn.markerSize = 4;
    if (entry.style === "dashed") drawn.format.line.lineStyle = Excel.ChartLineStyle.dash;
  });
  chart.title.text = title;
  chart.legend.visible = series.length > 1;
  setAxis(chart.axes.categoryAxis, x, series[0].style === "bars");
  setAxis(chart.axes.valueAxis, y, false);
  chart.setPosition(
    rangeOf({ ...area, rows: 1 }),
    rangeOf({ ...area, row: area.row + area.rows - 1, rows: 1 }),
  );
  await context.sync();
}
