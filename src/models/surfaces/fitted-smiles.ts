import { isEvenlyLinear, splineCount, splinesAt, type Basis, type Factors } from "./basis";
import { endsOfRuns, type Panel } from "./panel";

/** Scratch space for the splines. */
const [across, along] = [new Float64Array(4), new Float64Array(4)];

/** Gives `visit` each run of equal maturities, with its smile's coefficients in moneyness. */
export function forEachSmile(
  factors: Factors,
  loadings: Float64Array,
  panel: Panel,
  ends: number[],
  visit: (smile: Float64Array, from: number, to: number, day: number) => void,
): void {
  const { basis, count } = factors;
  const { starts, moneyness, maturity } = panel;
  const smile = new Float64Array(splineCount(basis.moneyness, basis.degree));
  let [day, from] = [0, 0];
  for (const to of ends) {
    if (from === starts[day + 1]) day++;
    const band = splinesAt(basis.maturity, basis.degree, maturity[from], along);
    // Trades have a maturity each, and need only the few splines around them.
    const lowest = splinesAt(basis.moneyness, basis.degree, moneyness[from], across);
    const highest = splinesAt(basis.moneyness, basis.degree, moneyness[to - 1], across);
    const end = Math.min(highest + basis.degree + 2, smile.length);
    fillSmile(smile, Math.max(lowest - 1, 0), end, factors, band, loadings, day * count);
    visit(smile, from, to, day);
    from = to;
  }
}

function fillSmile(
  smile: Float64Array,
  first: number,
  end: number,
  { basis: { degree }, count, coefficients }: Factors,
  band: number,
  loadings: Float64Array,
  row: number,
): void {
  const size = count + 1;
  const stride = smile.length * size;
  for (let i = first; i < end; i++) smile[i] = 0;
  // The splines in maturity are two or four, and are taken in pairs.
  for (let j = 0; j < degree; j += 2) {
    for (let l = 0; l < size; l++) {
      const loading = l === 0 ? 1 : loadings[row + l - 1];
      const near = along[j] * loading;
      const far = along[j + 1] * loading;
      for (let i = first, at = (band + j) * stride + first * size + l; i < end; i++, at += size)
        smile[i] += near * coefficients[at] + far * coefficients[at + stride];
    }
  }
}

/** Gives `visit` the model's log volatilities for each run, in memory that is used again. */
export function forEachFittedRun(
  factors: Factors,
  loadings: Float64Array,
  panel: Panel,
  visit: (fitted: Float64Array, from: number, to: number, day: number) => void,
): void {
  const read = isEvenlyLinear(factors.basis) ? readLines : readSplines;
  let fitted = new Float64Array(0);
  forEachSmile(factors, loadings, panel, endsOfRuns(panel), (smile, from, to, day) => {
    if (fitted.length < to - from) fitted = new Float64Array(2 * (to - from));
    read(smile, factors.basis, panel.moneyness, from, to, fitted);
    visit(fitted, from, to, day);
  });
}

/** The usual case, written out. */
const readLines: typeof readSplines = (smile, { moneyness: axis }, moneyness, from, to, fitted) => {
  const last = (axis.points - 2) | 0;
  const [origin, scale] = [axis.from, (axis.points - 1) / (axis.to - axis.from)];
  for (let q = from; q < to; q++) {
    const position = (moneyness[q] - origin) * scale;
    const i = position < 1 ? 0 : position >= last ? last : position | 0;
    fitted[q - from] = smile[i] + (position - i) * (smile[i + 1] - smile[i]);
  }
};

function readSplines(
  smile: Float64Array,
  { moneyness: axis, degree }: Basis,
  moneyness: Float64Array,
  from: number,
  to: number,
  fitted: Float64Array,
): void {
  for (let q = from; q < to; q++) {
    const lowest = splinesAt(axis, degree, moneyness[q], across);
    let value = 0;
    for (let i = 0; i <= degree; i++) value += across[i] * smile[lowest + i];
    fitted[q - from] = value;
  }
}

/** The log volatility at every quote, from one row of loadings per day. */
export function fittedValues(factors: Factors, loadings: Float64Array, panel: Panel): Float64Array {
  const all = new Float64Array(panel.moneyness.length);
  forEachFittedRun(factors, loadings, panel, (fitted, from, to) => {
    for (let q = from; q < to; q++) all[q] = fitted[q - from];
  });
  return all;
}
