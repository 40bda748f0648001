import { dot, fitLine, median, sum } from "../../numerics/statistics";
import { halfSpread, mid, type MergedQuote } from "./chain";

/** The strikes with both a call and a put. Parity says: call − put = discount·(forward − strike). */
export interface ParityPairs {
  strikes: Float64Array;
  differences: Float64Array;
  /** Relative precision of each difference. */
  weights: Float64Array;
}

export function parityPairs(quotes: MergedQuote[]): ParityPairs {
  const all = quotes.slice(1).flatMap((put, i) => {
    const call = quotes[i];
    return call.strike === put.strike ? [{ call, put }] : [];
  });
  const bid = all.filter(({ call, put }) => call.bid > 0 && put.bid > 0);
  const pairs = bid.length ? bid : all;
  const typicalSpread = median(pairs.map(({ call, put }) => halfSpread(call) + halfSpread(put)));
  return {
    strikes: Float64Array.from(pairs, ({ call }) => call.strike),
    differences: Float64Array.from(pairs, ({ call, put }) => mid(call) - mid(put)),
    // Without spreads, the straddle's price tells how deep in the money, and so how stale, a pair is.
    weights: Float64Array.from(pairs, ({ call, put }) =>
      typicalSpread > 0
        ? (halfSpread(call) + halfSpread(put) + typicalSpread / 10) ** -2
        : 1 / (mid(call) + mid(put)),
    ),
  };
}

/** Tukey's biweight on top of the given weights, so that a wrong quote has no say. */
function resistant(weights: Float64Array, residuals: Float64Array, size: number): Float64Array {
  const scaled = residuals.map((r, i) => Math.abs(r) * Math.sqrt(weights[i]));
  const reach = 9 * median(scaled) + 1e-12 * size * Math.sqrt(median(weights));
  return weights.map((weight, i) => weight * Math.max(0, 1 - (scaled[i] / reach) ** 2) ** 2);
}

export function parityForward(
  { strikes, differences, weights }: ParityPairs,
  discount: number,
): number {
  const implied = strikes.map((strike, i) => strike + differences[i] / discount);
  let forward = median(implied);
  for (let pass = 0; pass < 10; pass++) {
    const residuals = implied.map((value) => value - forward);
    const robust = resistant(weights, residuals, Math.abs(forward));
    forward = dot(robust, implied) / sum(robust);
  }
  return forward;
}

/** The discount factor as the slope of the parity line, with its standard error. Needs three pairs. */
export function parityDiscount(
  pairs: ParityPairs,
  tick: number,
): { discount: number; error: number } {
  const { strikes, differences, weights } = pairs;
  const n = strikes.length;
  const half = Math.floor(n / 2);
  const slopes = strikes
    .subarray(half)
    .map((strike, i) => (differences[half + i] - differences[i]) / (strike - strikes[i]));
  let slope = median(slopes);
  let intercept = median(differences.map((value, i) => value - slope * strikes[i]));
  const residuals = (): Float64Array =>
    differences.map((y, i) => y - intercept - slope * strikes[i]);
  let robust = weights;
  for (let pass = 0; pass < 10; pass++) {
    // With few pairs, any line through two of them would make the others look wrong.
    if (n >= 6) robust = resistant(weights, residuals(), strikes[half]);
    ({ slope, intercept } = fitLine(strikes, differences, robust));
  }
  const centre = dot(robust, strikes) / sum(robust);
  const leverage = sum(strikes.map((strike, i) => robust[i] * (strike - centre) ** 2));
  const scatter = sum(residuals().map((r, i) => robust[i] * r * r)) / (n - 2);
  // Rounded prices can lie on a line by chance.
  const rounding = ((tick * tick) / 6) * (sum(robust) / n);
  return { discount: -slope, error: Math.sqrt(Math.max(scatter, rounding) / leverage) };
}
