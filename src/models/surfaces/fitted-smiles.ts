import { splineCount, splinesAt, type Basis, type Factors } from "./basis";
import { endOfRun, type Panel } from "./panel";

// A model's log volatilities at the quotes, taken one run of equal maturities at a time.

/** Scratch space for the splines. */
const [across, along] = [new Float64Array(4), new Float64Array(4)];

/** Every trial of a fit walks the same runs, and finding their ends misses the cache. */
const knownEnds = new WeakMap<Panel, number[]>();

function endsOfRuns(panel: Panel): number[] {
  let ends = knownEnds.get(panel);
  if (ends) return ends;
  knownEnds.set(panel, (ends = []));
  for (let day = 1, q = 0; day < panel.starts.length; day++) {
    while (q < panel.starts[day]) ends.push((q = endOfRun(panel, q, panel.starts[day])));
  }
  return ends;
}

/** Gives `visit` each run, with the coefficients of its smile in the splines of moneyness. */
export function forEachSmile(
  factors: Factors,
  loadings: Float64Array,
  panel: Panel,
  visit: (smile: Float64Array, from: number, to: number, day: number) => void,
): void {
  const { basis, count } = factors;
  const { starts, moneyness, maturity } = panel;
  const smile = new Float64Array(splineCount(basis.moneyness, basis.degree));
  let [day, from] = [0, 0];
  for (const to of endsOfRuns(panel)) {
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
  smile.fill(0, first, end);
  for (let j = 0; j <= degree; j++) {
    for (let l = 0; l < size; l++) {
      const weight = l === 0 ? along[j] : along[j] * loadings[row + l - 1];
      let at = ((band + j) * smile.length + first) * size + l;
      for (let i = first; i < end; i++, at += size) smile[i] += weight * coefficients[at];
    }
  }
}

/** A smile's value at a moneyness. */
export function smileReader(basis: Basis): (smile: Float64Array, moneyness: number) => number {
  const { moneyness: axis, degree } = basis;
  if (degree === 1 && axis.growth === 1) {
    // The usual case, written out since every trial of a bandwidth reads all the quotes.
    const { from } = axis;
    const last = (axis.points - 2) | 0;
    const scale = (axis.points - 1) / (axis.to - from);
    return (smile, moneyness) => {
      const position = (moneyness - from) * scale;
      const i = position < 1 ? 0 : position >= last ? last : position | 0;
      return smile[i] + (position - i) * (smile[i + 1] - smile[i]);
    };
  }
  return (smile, moneyness) => {
    const lowest = splinesAt(axis, degree, moneyness, across);
    let value = 0;
    for (let i = 0; i <= degree; i++) value += across[i] * smile[lowest + i];
    return value;
  };
}

/** The log volatility at every quote, from one row of loadings per day. */
export function fittedValues(factors: Factors, loadings: Float64Array, panel: Panel): Float64Array {
  const fitted = new Float64Array(panel.moneyness.length);
  const read = smileReader(factors.basis);
  forEachSmile(factors, loadings, panel, (smile, from, to) => {
    for (let q = from; q < to; q++) fitted[q] = read(smile, panel.moneyness[q]);
  });
  return fitted;
}
