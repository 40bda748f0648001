// The trading rule of section 14.5 in Blaskowitz and Schmidt (2002).

export type Pair = [first: Float64Array, second: Float64Array];

/** Equal price ratios can differ by rounding, and must not count as a break. */
const TIE = 1e-12;

export function logSpread([first, second]: Pair): Float64Array {
  return first.map((price, t) => Math.log(price / second[t]));
}

/** The largest of the `window` values before each; NaN until there are that many. */
function precedingMaximum(values: Float64Array, window: number): Float64Array {
  // The rows that may yet be the largest, whose values fall from the head to the tail.
  const rows = new Int32Array(values.length);
  let [head, tail] = [0, 0];
  return values.map((value, t) => {
    if (head < tail && rows[head] < t - window) head++;
    const largest = t < window ? NaN : values[rows[head]];
    while (head < tail && values[rows[tail - 1]] <= value) tail--;
    rows[tail++] = t;
    return largest;
  });
}

export interface Signals {
  lower: Float64Array;
  upper: Float64Array;
  /** What the rule wants after each row: 1 is long the first asset, −1 short, 0 before any break. */
  sides: Float64Array;
}

export function breakSignals(spread: Float64Array, window: number): Signals {
  const negated = (values: Float64Array): Float64Array => values.map((value) => -value);
  const upper = precedingMaximum(spread, window);
  const lower = negated(precedingMaximum(negated(spread), window));
  let side = 0;
  const sides = spread.map(
    (value, t) => (side = value < lower[t] - TIE ? 1 : value > upper[t] + TIE ? -1 : side),
  );
  return { lower, upper, sides };
}

export interface Terms {
  /** The share of each purchase and sale that is lost. */
  costs: number;
  /** The rows from a signal to its trade. */
  delay: number;
  /** The value of each leg when it is opened; one share of the first asset if left out. */
  stake?: number;
}

export interface Trade {
  opened: number;
  closed: number;
  /** Negative for a short sale. */
  shares: [first: number, second: number];
  stake: number;
  gross: number;
  costs: number;
}

export interface Trading {
  /** The last is closed at the last prices, with or without a signal. */
  trades: Trade[];
  /** The side held after each row, and the net profit so far with the open trade at market prices. */
  positions: Float64Array;
  profits: Float64Array;
}

export function tradePair([first, second]: Pair, sides: Float64Array, terms: Terms): Trading {
  const last = first.length - 1;
  const trades: Trade[] = [];
  const positions = new Float64Array(first.length);
  let open: Trade | undefined;
  let banked = 0;
  const profits = first.map((price, t) => {
    const side = t < terms.delay || t === last ? 0 : sides[t - terms.delay];
    if (open) {
      const [one, other] = [open.shares[0] * price, open.shares[1] * second[t]];
      open.gross = one + other;
      if (side !== positions[t - 1]) {
        open.closed = t;
        open.costs += terms.costs * (Math.abs(one) + Math.abs(other));
        banked += open.gross - open.costs;
        open = undefined;
      }
    }
    if (!open && side !== 0) {
      // Both legs are worth the same, so opening needs no cash but its costs.
      const stake = terms.stake ?? price;
      const shares: Trade["shares"] = [(side * stake) / price, (-side * stake) / second[t]];
      open = { opened: t, closed: last, shares, stake, gross: 0, costs: 2 * terms.costs * stake };
      trades.push(open);
    }
    positions[t] = side;
    return open ? banked + open.gross - open.costs : banked;
  });
  return { trades, positions, profits };
}

/** The largest fall of a profit that starts at zero. */
export function largestDrawdown(profits: Float64Array): number {
  let peak = 0;
  return profits.reduce(
    (largest, profit) => Math.max(largest, (peak = Math.max(peak, profit)) - profit),
    0,
  );
}
