import type { Painter } from "../../src/workbook/report-charts";

export const paint: Painter = async (...args) => (await import("./draw")).paintPlot(...args);
