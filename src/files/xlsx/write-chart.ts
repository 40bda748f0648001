import type { Axis } from "../../methods/plot";
import { addressOf } from "../../workbook/address";
import type { Area, Chart } from "../../workbook/workbook";
import { DRAWING, escaped, tag, valued } from "./xml";

const COLORS = ["0F6CBD", "C55A11", "2E7D32", "7B4FA8", "B10E1C", "6B6B6B"];

const solid = (hex: string): string => tag("a:solidFill", {}, valued("a:srgbClr", hex));
const shape = (...content: string[]): string => tag("c:spPr", {}, content);

function title(text: string, points: number): string {
  const look = tag("a:rPr", { sz: 100 * points, b: 0 });
  const run = tag("a:p", {}, tag("a:r", {}, look, tag("a:t", {}, escaped(text))));
  const rich = tag("c:tx", {}, tag("c:rich", {}, tag("a:bodyPr"), run));
  return tag("c:title", {}, rich, valued("c:overlay", 0));
}

function source(name: string, area: Area, kind = "c:numRef"): string {
  const fixed = addressOf(area).replace(/([A-Z]+)(\d+)(?=[^!]*$)/g, "$$$1$$$2");
  return tag(name, {}, tag(kind, {}, tag("c:f", {}, escaped(fixed))));
}

function seriesXml({ name, style, x, y }: Chart["series"][number], i: number): string {
  const paint = solid(COLORS[i % COLORS.length]);
  const head = [
    valued("c:idx", i),
    valued("c:order", i),
    tag("c:tx", {}, tag("c:v", {}, escaped(name))),
  ];
  if (style === "bars") {
    const look = [shape(paint), valued("c:invertIfNegative", 0)];
    return tag("c:ser", {}, head, look, source("c:cat", x, "c:strRef"), source("c:val", y));
  }
  const points = style === "points";
  const dash = style === "dashed" && valued("a:prstDash", "dash");
  const marker = points
    ? [valued("c:symbol", "circle"), valued("c:size", 3), shape(paint)]
    : [valued("c:symbol", "none")];
  return tag(
    "c:ser",
    {},
    head,
    shape(tag("a:ln", { w: 19050 }, points ? tag("a:noFill") : paint, dash)),
    tag("c:marker", {}, marker),
    source("c:xVal", x),
    source("c:yVal", y),
    valued("c:smooth", 0),
  );
}

/** Ticks count from the ends, so those are moved out to round numbers. */
function roundEnds({ range, log }: Axis): number[] {
  if (!range || !(range[0] < range[1]) || (log && range[0] <= 0)) return [];
  const [low, high] = log ? range.map(Math.log10) : range;
  const step = log ? 1 : 10 ** Math.floor(Math.log10((high - low) / 2));
  return [step * Math.floor(low / step), step * Math.ceil(high / step)].map((end) =>
    Number((log ? 10 ** end : end).toPrecision(12)),
  );
}

function axisXml(axis: Axis, id: 1 | 2, categories = false): string {
  const [min, max] = categories ? [] : roundEnds(axis);
  return tag(
    categories ? "c:catAx" : "c:valAx",
    {},
    valued("c:axId", id),
    tag(
      "c:scaling",
      {},
      axis.log && !categories && valued("c:logBase", 10),
      valued("c:orientation", "minMax"),
      max !== undefined && valued("c:max", max),
      min !== undefined && valued("c:min", min),
    ),
    valued("c:delete", 0),
    valued("c:axPos", id === 1 ? "b" : "l"),
    id === 2 && tag("c:majorGridlines", {}, shape(tag("a:ln", {}, solid("E0E0E0")))),
    axis.title && title(axis.title, 10),
    tag("c:numFmt", { formatCode: axis.dates ? "yyyy-mm-dd" : "General", sourceLinked: 0 }),
    valued("c:majorTickMark", "out"),
    valued("c:minorTickMark", "none"),
    valued("c:tickLblPos", "low"),
    valued("c:crossAx", 3 - id),
    valued("c:crosses", "min"),
  );
}

export function chartXml(chart: Chart): string {
  const bars = chart.series.some(({ style }) => style === "bars");
  const body = [valued("c:varyColors", 0), ...chart.series.map(seriesXml)];
  const axes = [valued("c:axId", 1), valued("c:axId", 2)];
  const plot = bars
    ? tag(
        "c:barChart",
        {},
        valued("c:barDir", "col"),
        valued("c:grouping", "clustered"),
        body,
        axes,
      )
    : tag("c:scatterChart", {}, valued("c:scatterStyle", "lineMarker"), body, axes);
  return tag(
    "c:chartSpace",
    { "xmlns:c": `${DRAWING}/chart`, "xmlns:a": `${DRAWING}/main` },
    valued("c:roundedCorners", 0),
    tag(
      "c:chart",
      {},
      title(chart.title, 12),
      valued("c:autoTitleDeleted", 0),
      tag("c:plotArea", {}, plot, axisXml(chart.x, 1, bars), axisXml(chart.y, 2)),
      chart.series.length > 1 &&
        tag("c:legend", {}, valued("c:legendPos", "b"), valued("c:overlay", 0)),
      valued("c:plotVisOnly", 1),
      valued("c:dispBlanksAs", "gap"),
    ),
    shape(solid("FFFFFF")),
  );
}
