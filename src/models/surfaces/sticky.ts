import { countBelow } from "../../numerics/statistics";
import { stringsOf, type Panel, type QuoteString } from "./panel";

/** Quotes this close in moneyness are averaged, so that a smile of noisy trades is not one trade. */
const NEIGHBOURHOOD = 0.0025;
/** Covers rounding, and years of 360 days over a month. */
const SAME_MATURITY = 1.5 / 365;

/**
 * The traders' rule of sticky moneyness: each quote of a day has the log volatility that its expiry
 * had at that moneyness the day before. NaN where that smile did not exist, or did not reach so far.
 */
export function stickyMoneyness(panel: Panel, day: number): Float64Array {
  const first = panel.starts[day];
  const forecasts = new Float64Array(panel.starts[day + 1] - first).fill(NaN);
  const elapsed = (panel.dates[day] - panel.dates[day - 1]) / 365;
  const earlier = stringsOf(panel, day - 1);
  const nearest = (maturity: number, slack: number): QuoteString | undefined => {
    const gap = (string: QuoteString): number => Math.abs(string.maturity - maturity);
    const best = earlier.reduce((a, b) => (gap(b) < gap(a) ? b : a));
    return gap(best) <= slack ? best : undefined;
  };
  for (const { from, to, maturity } of stringsOf(panel, day)) {
    // Over-the-counter quotes keep their maturity rather than their expiry.
    const before = nearest(maturity + elapsed, SAME_MATURITY) ?? nearest(maturity, 1e-6);
    if (!before) continue;
    const { x, y } = smileOf(panel, before);
    for (let q = from; q < to; q++) {
      const moneyness = panel.moneyness[q];
      const above = countBelow(x, moneyness);
      if (x[above] === moneyness) forecasts[q - first] = y[above];
      else if (above > 0 && above < x.length) {
        const share = (moneyness - x[above - 1]) / (x[above] - x[above - 1]);
        forecasts[q - first] = y[above - 1] + share * (y[above] - y[above - 1]);
      }
    }
  }
  return forecasts;
}

function smileOf(
  { moneyness, logVolatility }: Panel,
  { from, to }: QuoteString,
): { x: number[]; y: number[] } {
  const quotes = Array.from({ length: to - from }, (_, i) => from + i).sort(
    (a, b) => moneyness[a] - moneyness[b],
  );
  const smile = { x: [] as number[], y: [] as number[] };
  for (let start = 0, end = 0; start < quotes.length; start = end) {
    const lowest = moneyness[quotes[start]];
    let [offset, total] = [0, 0];
    for (; end < quotes.length && moneyness[quotes[end]] - lowest < NEIGHBOURHOOD; end++) {
      offset += moneyness[quotes[end]] - lowest;
      total += logVolatility[quotes[end]];
    }
    smile.x.push(lowest + offset / (end - start));
    smile.y.push(total / (end - start));
  }
  return smile;
}
