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
  const before = orderOf(quotes);
  const ordered = isOrdered(kept, before);
  // A plain array is sorted by merging runs, which suits quotes that come by day.
  const rows = ordered ? kept : Int32Array.from(Array.from(kept).sort(before));
  const own = (values: Float64Array): Float64Array =>
    ordered && rows.length === values.length ? values : picked(values, rows);
  const starts = firstOfEachDay(own(quotes.date));
  const panel = {
    dates: Float64Array.from(starts, (start) => quotes.date[rows[start]]),
    starts: Int32Array.from([...starts, rows.length]),
    moneyness: own(quotes.moneyness),
    maturity: own(quotes.maturity),
    logVolatility: logarithms(own(quotes.volatility)),
  };
  return { panel, rows };
}

// Each loop over all quotes is a function of its own, or V8 would compile it anew in every call.

type Order = (a: number, b: number) => number;

function orderOf({ date, moneyness, maturity, volatility }: QuoteColumns): Order {
  return (a, b) =>
    date[a] - date[b] ||
    maturity[a] - maturity[b] ||
    moneyness[a] - moneyness[b] ||
    volatility[a] - volatility[b];
}

function isOrdered(rows: Int32Array, before: Order): boolean {
  for (let i = 1; i < rows.length; i++) if (before(rows[i - 1], rows[i]) > 0) return false;
  return true;
}

function picked(values: Float64Array, rows: ArrayLike<number>): Float64Array {
  const own = new Float64Array(rows.length);
  for (let i = 0; i < own.length; i++) own[i] = values[rows[i]];
  return own;
}

function firstOfEachDay(dates: Float64Array): number[] {
  const starts: number[] = [];
  for (let i = 0; i < dates.length; i++) if (i === 0 || dates[i] !== dates[i - 1]) starts.push(i);
  return starts;
}

function logarithms(values: Float64Array): Float64Array {
  const logs = new Float64Array(values.length);
  for (let i = 0; i < logs.length; i++) logs[i] = Math.log(values[i]);
  return logs;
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

export function endsOfRuns(panel: Panel): number[] {
  const ends: number[] = [];
  for (let day = 1, q = 0; day < panel.starts.length; day++) {
    while (q < panel.starts[day]) ends.push((q = endOfRun(panel, q, panel.starts[day])));
  }
  return ends;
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
  return {
    dates: Float64Array.from(dates),
    starts: Int32Array.from(starts),
    moneyness: picked(panel.moneyness, kept),
    maturity: picked(panel.maturity, kept),
    logVolatility: picked(panel.logVolatility, kept),
  };
}
