import { endOfRun, type Panel } from "./panel";

/** In log volatility. A quote this far off is more likely wrong than not. */
const FAR_OFF = 0.25;

/**
 * The quotes that lie far from the fit, or from their neighbours on the smile. The fit alone would
 * not tell: in a small panel, a factor may bend to one wrong quote.
 */
export function suspectQuotes(
  panel: Panel,
  fitted: Float64Array,
): { day: number; quote: number }[] {
  const y = panel.logVolatility;
  const offSmile = (q: number, from: number, to: number): number => {
    if (to - from < 3) return 0;
    if (q > from && q < to - 1)
      return Math.max(y[q] - Math.max(y[q - 1], y[q + 1]), Math.min(y[q - 1], y[q + 1]) - y[q]);
    const inward = q === from ? 1 : -1;
    return Math.abs(y[q] - y[q + inward]) - 2 * Math.abs(y[q + inward] - y[q + 2 * inward]);
  };
  const suspects: { day: number; quote: number }[] = [];
  for (let day = 0; day < panel.dates.length; day++) {
    for (let from = panel.starts[day], to: number; from < panel.starts[day + 1]; from = to) {
      to = endOfRun(panel, from, panel.starts[day + 1]);
      for (let quote = from; quote < to; quote++) {
        if (Math.max(Math.abs(fitted[quote] - y[quote]), offSmile(quote, from, to)) > FAR_OFF)
          suspects.push({ day, quote });
      }
    }
  }
  return suspects;
}
