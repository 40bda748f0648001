import { sorted } from "../../numerics/statistics";
import { onAxis, partOfAxis, valueAt, type Grid } from "./grid";
import { endOfRun, type Panel } from "./panel";

/** For each band of maturities, the moneyness that the quotes cover. None: lowest > highest. */
export interface Support {
  lowest: Float64Array;
  highest: Float64Array;
}

const BANDS = 24;
/** How far a smile is trusted beyond its last quotes, as a share of the moneyness axis. */
const MARGIN = 1 / 40;

/**
 * A point is supported if quotes of about its maturity reach it on `days` days, as many as there
 * are functions to tell apart. So is a point between a shorter and a longer supported one.
 */
export function supportOf(panel: Panel, grid: Grid, days: number): Support {
  const { starts, moneyness, maturity } = panel;
  const dayCount = starts.length - 1;
  const lows = Array.from({ length: BANDS }, () => new Float64Array(dayCount).fill(Infinity));
  const highs = Array.from({ length: BANDS }, () => new Float64Array(dayCount).fill(-Infinity));
  for (let day = 0; day < dayCount; day++) {
    for (let from = starts[day], to: number; from < starts[day + 1]; from = to) {
      to = endOfRun(panel, from, starts[day + 1]);
      const own = partOfAxis(grid.maturity, maturity[from], BANDS);
      for (let band = Math.max(own - 1, 0); band <= Math.min(own + 1, BANDS - 1); band++) {
        lows[band][day] = Math.min(lows[band][day], moneyness[from]);
        highs[band][day] = Math.max(highs[band][day], moneyness[to - 1]);
      }
    }
  }
  const { from, to } = grid.moneyness;
  const margin = MARGIN * (to - from);
  const low = lows.map((values) => Math.max(sorted(values)[days - 1] - margin, from));
  const high = highs.map((values) => Math.min(sorted(values)[dayCount - days] + margin, to));
  const covered = low.flatMap((value, band) => (value <= high[band] ? [band] : []));
  const support = { lowest: new Float64Array(BANDS).fill(1), highest: new Float64Array(BANDS) };
  for (let band = 0; band < BANDS; band++) {
    const sides = [
      covered.filter((other) => other <= band),
      covered.filter((other) => other >= band),
    ];
    if (sides.some((side) => side.length === 0)) continue;
    support.lowest[band] = Math.max(
      ...sides.map((side) => Math.min(...side.map((other) => low[other]))),
    );
    support.highest[band] = Math.min(
      ...sides.map((side) => Math.max(...side.map((other) => high[other]))),
    );
  }
  return support;
}

/** The shortest and the longest supported maturity. A stray quote stretches the grid, but not this. */
export function supportedMaturities({ lowest, highest }: Support, grid: Grid): [number, number] {
  const covered = (value: number, band: number): boolean => value <= highest[band];
  const edge = (band: number): number => valueAt(grid.maturity, band / lowest.length);
  return [edge(lowest.findIndex(covered)), edge(lowest.findLastIndex(covered) + 1)];
}

/** The supported moneyness at a maturity, if there is any. */
export function supportedRange(
  { lowest, highest }: Support,
  grid: Grid,
  maturity: number,
): [number, number] | undefined {
  if (!onAxis(grid.maturity, maturity)) return undefined;
  const band = partOfAxis(grid.maturity, maturity, lowest.length);
  return lowest[band] <= highest[band] ? [lowest[band], highest[band]] : undefined;
}

export function supports(
  support: Support,
  grid: Grid,
  moneyness: number,
  maturity: number,
): boolean {
  const range = supportedRange(support, grid, maturity);
  return range !== undefined && moneyness >= range[0] - 1e-9 && moneyness <= range[1] + 1e-9;
}
