/** Quotes by day, oldest first, and within a day by maturity and then moneyness. */
export interface Panel {
  dates: Float64Array;
  /** Day t has the quotes from starts[t] up to starts[t + 1], and at least one. */
  starts: Int32Array;
  moneyness: Float64Array;
  maturity: Float64Array;
  logVolatility: Float64Array;
}

/** One entry per row of the input. */
export interface QuoteColumns {
  date: Float64Array;
  moneyness: Float64Array;
  maturity: Float64Array;
  volatility: Float64Array;
}

/** The given rows as a panel, and the row of each of its quotes. The input's order leaves no trace. */
export function panelOf(
  quotes: QuoteColumns,
  kept: Int32Array,
): { panel: Panel; rows: Int32Array } {
  const { date, moneyness, maturity, volatility } = quotes;
  const before = (a: number, b: number): number =>
    date[a] - date[b] ||
    maturity[a] - maturity[b] ||
    moneyness[a] - moneyness[b] ||
    volatility[a] - volatility[b];
  let inOrder = 1;
  while (inOrder < kept.length && before(kept[inOrder - 1], kept[inOrder]) <= 0) inOrder++;
  const ordered = inOrder >= kept.length;
  // A plain array is sorted by merging runs, which suits quotes that come by day.
  const rows = ordered ? kept : Int32Array.from(Array.from(kept).sort(before));
  const picked = (values: Float64Array): Float64Array => {
    if (ordered && rows.length === values.length) return values;
    const own = new Float64Array(rows.length);
    for (let i = 0; i < rows.length; i++) own[i] = values[rows[i]];
    return own;
  };
  const starts: number[] = [];
  const logVolatility = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) {
    if (i === 0 || date[rows[i]] !== date[rows[i - 1]]) starts.push(i);
    logVolatility[i] = Math.log(volatility[rows[i]]);
  }
  const columns = { moneyness: picked(moneyness), maturity: picked(maturity), logVolatility };
  const dates = Float64Array.from(starts, (start) => date[rows[start]]);
  return { panel: { dates, starts: Int32Array.from([...starts, rows.length]), ...columns }, rows };
}

/** The days from `first` up to `end`. */
export function daysOf(panel: Panel, first: number, end: number): Panel {
  const [from, to] = [panel.starts[first], panel.starts[end]];
  return {
    dates: panel.dates.subarray(first, end),
    starts: panel.starts.slice(first, end + 1).map((start) => start - from),
    moneyness: panel.moneyness.subarray(from, to),
    maturity: panel.maturity.subarray(from, to),
    logVolatility: panel.logVolatility.subarray(from, to),
  };
}

/** A day's quotes of one expiry. */
export interface QuoteString {
  from: number;
  to: number;
  maturity: number;
}

/** The time to expiry of trades shrinks during their day, but by less than this. */
const SAME_EXPIRY = 0.6 / 365;

export function stringsOf({ starts, maturity }: Panel, day: number): QuoteString[] {
  const strings: QuoteString[] = [];
  for (let from = starts[day], to = from; from < starts[day + 1]; from = to) {
    while (to < starts[day + 1] && maturity[to] - maturity[from] < SAME_EXPIRY) to++;
    strings.push({ from, to, maturity: maturity[(from + to) >> 1] });
  }
  return strings;
}

/** Where the run of quotes with exactly the maturity of quote `from` ends, within its day. */
export function endOfRun({ maturity }: Panel, from: number, limit: number): number {
  // A run is one trade or hundreds of quotes, so the steps double and then halve.
  let last = from;
  let step = 1;
  for (; last + step < limit && maturity[last + step] === maturity[from]; step *= 2) last += step;
  for (step >>= 1; step > 0; step >>= 1) {
    if (last + step < limit && maturity[last + step] === maturity[from]) last += step;
  }
  return last + 1;
}

export function extent(values: Float64Array): [number, number] {
  let [lowest, highest] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < lowest) lowest = values[i];
    if (values[i] > highest) highest = values[i];
  }
  return [lowest, highest];
}

/** Some of the quotes, without the days that have none of them. */
export function quotesWhere(panel: Panel, keep: (quote: number) => boolean): Panel {
  const kept: number[] = [];
  const dates: number[] = [];
  const starts = [0];
  panel.dates.forEach((date, day) => {
    for (let q = panel.starts[day]; q < panel.starts[day + 1]; q++) if (keep(q)) kept.push(q);
    if (kept.length === starts[dates.length]) return;
    dates.push(date);
    starts.push(kept.length);
  });
  const pick = (values: Float64Array): Float64Array => Float64Array.from(kept, (q) => values[q]);
  return {
    dates: Float64Array.from(dates),
    starts: Int32Array.from(starts),
    moneyness: pick(panel.moneyness),
    maturity: pick(panel.maturity),
    logVolatility: pick(panel.logVolatility),
  };
}
