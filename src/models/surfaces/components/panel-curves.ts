import type { Job } from "../../../numerics/job";
import { countBelow, quantile, sorted } from "../../../numerics/statistics";
import { stringsOf, type Panel } from "../panel";
import { MARKET_ERROR, type QuotedSmile } from "../smiles/quoted-smile";
import { fitSmile } from "../smiles/smile-fit";
import { splinePoint } from "../smiles/smile-spline";

// From the quotes of many days to each day's smile at fixed maturities.

/** The range of Benko and Härdle (2005). */
const WIDEST = [0.9, 1.1];
/** The maturities of Fengler, Härdle and Schmidt (2002). */
const USUAL_MATURITIES = [30, 60, 90, 180, 270, 360, 540, 720].map((days) => days / 365);
/** The share of the expiries that a default range must suit, and of the days for a maturity. */
const MOST = 0.8;
const FEWEST_QUOTES = 4;
/** Quotes this far beyond the points still help to fix the ends. */
const MARGIN = 0.05;
const SAME_MATURITY = 0.5 / 365;

/** A day's quotes of one expiry, by ascending moneyness. */
export type QuoteString = Pick<QuotedSmile, "maturity" | "moneyness" | "volatility">;

/** For each day, its expiries that have enough quotes for a smile. */
export function usableStrings(panel: Panel): QuoteString[][] {
  return Array.from(panel.dates, (_, day) =>
    stringsOf(panel, day)
      .map(({ from, to, maturity }) => {
        // The maturity of trades shrinks during their day, which breaks the panel's order.
        const order = Array.from({ length: to - from }, (_, i) => from + i).sort(
          (a, b) => panel.moneyness[a] - panel.moneyness[b],
        );
        return {
          maturity,
          moneyness: Float64Array.from(order, (q) => panel.moneyness[q]),
          volatility: Float64Array.from(order, (q) => Math.exp(panel.logVolatility[q])),
        };
      })
      .filter(({ moneyness }) => new Set(moneyness).size >= FEWEST_QUOTES),
  );
}

const lowest = ({ moneyness }: QuoteString): number => moneyness[0];
const highest = ({ moneyness }: QuoteString): number => moneyness[moneyness.length - 1];

/** In whole hundredths. */
export function usualRange(strings: QuoteString[][]): [number, number] {
  const low = quantile(sorted(strings.flat().map(lowest)), MOST);
  const high = quantile(sorted(strings.flat().map(highest)), 1 - MOST);
  return [
    Math.max(Math.ceil(100 * low - 1e-9) / 100, WIDEST[0]),
    Math.min(Math.floor(100 * high + 1e-9) / 100, WIDEST[1]),
  ];
}

export function covering(strings: QuoteString[][], points: number[]): QuoteString[][] {
  const [low, high] = [points[0] + 1e-9, points[points.length - 1] - 1e-9];
  return strings.map((day) =>
    day.filter((string) => lowest(string) <= low && highest(string) >= high),
  );
}

/** The expiry of that maturity, or the nearest on each side. */
function around(day: QuoteString[], maturity: number): QuoteString[] {
  const same = day.find((string) => Math.abs(string.maturity - maturity) < SAME_MATURITY);
  const later = day.findIndex((string) => string.maturity > maturity);
  return same ? [same] : later > 0 ? day.slice(later - 1, later + 1) : [];
}

/** The first three usual ones that most days have, or else those that at least half as many have as the best. */
export function usualMaturities(strings: QuoteString[][]): number[] {
  const counts = USUAL_MATURITIES.map(
    (maturity) => strings.filter((day) => around(day, maturity).length).length,
  );
  const most = MOST * strings.length;
  const enough =
    counts.filter((count) => count >= most).length > 1 ? most : Math.max(...counts, 1) / 2;
  return USUAL_MATURITIES.filter((_, i) => counts[i] >= enough).slice(0, 3);
}

function smileAt({ maturity, moneyness, volatility }: QuoteString, points: number[]): number[] {
  // Two more on each side, in case the strikes lie far apart.
  const from = Math.max(countBelow(moneyness, points[0] - MARGIN) - 2, 0);
  const to = countBelow(moneyness, points[points.length - 1] + MARGIN) + 2;
  const near = {
    maturity,
    moneyness: moneyness.slice(from, to),
    volatility: volatility.slice(from, to),
  };
  const reach = Math.max(-Math.log(lowest(near)), Math.log(highest(near))) + MARGIN;
  const fit = fitSmile(
    { ...near, weights: near.moneyness.map(() => 1), leastError: MARKET_ERROR },
    reach,
  );
  return points.map((point) => splinePoint([fit], point, maturity).volatility);
}

/** For each maturity and day, the volatilities at the points, linear in maturity between two expiries. */
export function dailyCurves(
  strings: QuoteString[][],
  points: number[],
  maturities: number[],
  job: Job,
): (number[] | undefined)[][] {
  const byDay = strings.map((day, t) => {
    job.progress(t / strings.length, "Smoothing each day's smiles");
    const needed = new Set(maturities.flatMap((maturity) => around(day, maturity)));
    const smiles = new Map([...needed].map((string) => [string, smileAt(string, points)]));
    return maturities.map((maturity) => {
      const [early, late] = around(day, maturity);
      const [first, second] = [smiles.get(early), smiles.get(late)];
      if (!first || !second) return first;
      const share = (maturity - early.maturity) / (late.maturity - early.maturity);
      return first.map((value, i) => value + share * (second[i] - value));
    });
  });
  return maturities.map((_, m) => byDay.map((curves) => curves[m]));
}
