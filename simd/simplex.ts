// The twins of src/numerics/simplex/loops.ts, which says what each computes.

export function columnProducts(
  blocks: usize,
  rows: i32,
  vector: usize,
  out: usize,
  count: i32,
): void {
  const last = vector + ((rows as usize) << 3);
  for (let j = 0; j < count; j += 8, out += 64) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let i = vector; i < last; i += 8, blocks += 64) {
      const weight = v128.load64_splat(i);
      a = f64x2.add(a, f64x2.mul(weight, v128.load(blocks)));
      b = f64x2.add(b, f64x2.mul(weight, v128.load(blocks, 16)));
      c = f64x2.add(c, f64x2.mul(weight, v128.load(blocks, 32)));
      d = f64x2.add(d, f64x2.mul(weight, v128.load(blocks, 48)));
    }
    v128.store(out, a);
    v128.store(out, b, 16);
    v128.store(out, c, 32);
    v128.store(out, d, 48);
  }
}

export function bestColumn(
  blocks: usize,
  rows: i32,
  duals: usize,
  costs: usize,
  appeal: usize,
  merits: usize,
  count: i32,
): i32 {
  const last = duals + ((rows as usize) << 3);
  const end = (count as usize) << 3;
  let lowest = f64x2.splat(0);
  let other = lowest;
  for (let at: usize = 0; at < end; at += 64) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let i = duals; i < last; i += 8, blocks += 64) {
      const dual = v128.load64_splat(i);
      a = f64x2.add(a, f64x2.mul(dual, v128.load(blocks)));
      b = f64x2.add(b, f64x2.mul(dual, v128.load(blocks, 16)));
      c = f64x2.add(c, f64x2.mul(dual, v128.load(blocks, 32)));
      d = f64x2.add(d, f64x2.mul(dual, v128.load(blocks, 48)));
    }
    a = f64x2.mul(f64x2.sub(v128.load(costs + at), a), v128.load(appeal + at));
    b = f64x2.mul(f64x2.sub(v128.load(costs + at, 16), b), v128.load(appeal + at, 16));
    c = f64x2.mul(f64x2.sub(v128.load(costs + at, 32), c), v128.load(appeal + at, 32));
    d = f64x2.mul(f64x2.sub(v128.load(costs + at, 48), d), v128.load(appeal + at, 48));
    v128.store(merits + at, a);
    v128.store(merits + at, b, 16);
    v128.store(merits + at, c, 32);
    v128.store(merits + at, d, 48);
    lowest = f64x2.pmin(f64x2.pmin(lowest, a), b);
    other = f64x2.pmin(f64x2.pmin(other, c), d);
  }
  // Finding the lowest first, and then its place, spares the branches that cannot be predicted.
  lowest = f64x2.pmin(lowest, other);
  const least = min(f64x2.extract_lane(lowest, 0), f64x2.extract_lane(lowest, 1));
  if (least == 0) return -1;
  const wanted = f64x2.splat(least);
  for (let at: usize = 0; at < end; at += 32) {
    const first = i64x2.bitmask(f64x2.eq(v128.load(merits + at), wanted));
    const found = first | (i64x2.bitmask(f64x2.eq(v128.load(merits + at, 16), wanted)) << 2);
    if (found) return ((at >> 3) as i32) + ctz(found);
  }
  return -1;
}

// The rest is the quick step of FloatingPivoter and Basis, under the same names. The inverse is kept
// column after column here, so that two rows go side by side.

const ROUGH = 1e-13;
const PIVOT = 1e-12;
const FEASIBLE = 1e-13;
const CLEARLY_GAINFUL = 1e-6;

function get(array: usize, index: i32): f64 {
  return load<f64>(array + ((index as usize) << 3));
}

function set(array: usize, index: i32, value: f64): void {
  store<f64>(array + ((index as usize) << 3), value);
}

/** The value, or zero if it is what rounding leaves of terms of this size. */
function cleaned(value: v128, size: v128, rough: v128): v128 {
  return v128.and(value, f64x2.gt(f64x2.abs(value), f64x2.mul(rough, size)));
}

/** `stride` is the length of a column in bytes. The scales follow the values at that distance. */
function solve(inverse: usize, rows: i32, stride: usize, right: usize, values: usize): void {
  const rough = f64x2.splat(ROUGH);
  for (let at: usize = 0; at < stride; at += 32) {
    let a = f64x2.splat(0);
    let b = a;
    let aScale = a;
    let bScale = a;
    for (let k = 0, entry = inverse + at; k < rows; k++, entry += stride) {
      const factor = f64x2.splat(get(right, k));
      const first = f64x2.mul(v128.load(entry), factor);
      const second = f64x2.mul(v128.load(entry, 16), factor);
      a = f64x2.add(a, first);
      b = f64x2.add(b, second);
      aScale = f64x2.add(aScale, f64x2.abs(first));
      bScale = f64x2.add(bScale, f64x2.abs(second));
    }
    v128.store(values + at, cleaned(a, aScale, rough));
    v128.store(values + at, cleaned(b, bScale, rough), 16);
    v128.store(values + stride + at, aScale);
    v128.store(values + stride + at, bScale, 16);
  }
}

function solveDuals(inverse: usize, rows: i32, stride: usize, costs: usize, duals: usize): void {
  for (let k = 0; k < rows; k++, inverse += stride) {
    let total: f64 = 0;
    let scale: f64 = 0;
    for (let i = 0; i < rows; i++) {
      const term = get(inverse, i) * get(costs, i);
      total += term;
      scale += abs(term);
    }
    set(duals, k, select(total, 0, abs(total) > ROUGH * scale));
  }
}

function exchange(inverse: usize, rows: i32, stride: usize, place: i32, direction: usize): void {
  const rough = f64x2.splat(ROUGH);
  for (let k = 0; k < rows; k++, inverse += stride) {
    const pivot = get(inverse, place) / get(direction, place);
    const pivots = f64x2.splat(pivot);
    for (let at: usize = 0; at < stride; at += 16) {
      const old = v128.load(inverse + at);
      const next = f64x2.sub(old, f64x2.mul(v128.load(direction + at), pivots));
      v128.store(inverse + at, cleaned(next, f64x2.abs(old), rough));
    }
    set(inverse, place, pivot);
  }
}

function isFeasible(rows: i32, stride: usize, basic: usize, primal: usize): bool {
  for (let i = 0; i < rows; i++) {
    if (get(basic, i) < 0 && get(primal, i) > FEASIBLE * get(primal + stride, i)) return false;
  }
  return true;
}

function ratioTest(rows: i32, stride: usize, primal: usize, rates: usize, tilt: usize): i32 {
  let limit: f64 = Infinity;
  for (let i = 0; i < rows; i++) {
    const rate = get(rates, i);
    const room = max(get(primal, i), 0) + FEASIBLE * get(primal + stride, i);
    limit = min(limit, select(room / rate, Infinity, rate > 0));
  }
  let place = -1;
  let best: f64 = -Infinity;
  for (let i = 0; i < rows; i++) {
    const rate = get(rates, i);
    if (i32(rate == 0) | i32(get(primal, i) / rate > limit)) continue;
    const merit = -get(tilt, i) / rate;
    if (merit <= best) continue;
    best = merit;
    place = i;
  }
  return place;
}

export function runAhead(
  blocks: usize,
  rows: i32,
  duals: usize,
  costs: usize,
  appeal: usize,
  merits: usize,
  count: i32,
  state: usize,
  seekingFeasible: bool,
  mostSteps: i32,
): i32 {
  const stride = (((rows + 7) & ~7) as usize) << 3;
  const right = state;
  const shares = right + stride;
  const basicCosts = shares + stride;
  const basic = basicCosts + stride;
  const tilt = basic + stride;
  const inverse = tilt + stride;
  const primal = inverse + rows * stride;
  const direction = primal + 2 * stride;
  const column = direction + 2 * stride;
  const rates = column + stride;
  let stalled = false;
  let step = 0;
  for (; step < mostSteps; step++) {
    solve(inverse, rows, stride, right, primal);
    if (seekingFeasible && isFeasible(rows, stride, basic, primal)) break;
    solveDuals(inverse, rows, stride, basicCosts, duals);
    const entering = bestColumn(blocks, rows, duals, costs, appeal, merits, count);
    if (entering < 0) break;
    let reduced = get(costs, entering);
    let terms = abs(reduced);
    for (let i = 0, at = (entering & ~7) * rows + (entering & 7); i < rows; i++, at += 8) {
      set(column, i, get(blocks, at));
      const term = get(duals, i) * get(blocks, at);
      reduced -= term;
      terms += abs(term);
    }
    if (!(reduced / terms < -CLEARLY_GAINFUL)) break;
    solve(inverse, rows, stride, column, direction);
    for (let i = 0; i < rows; i++) {
      const scale = get(primal + stride, i);
      if (!stalled) set(tilt, i, select(scale, 1, scale > 0) * get(shares, i));
      const value = get(direction, i);
      const rate = select(abs(value), value, !seekingFeasible && get(basic, i) < 0);
      set(rates, i, select(rate, 0, rate > PIVOT * get(direction + stride, i)));
    }
    const place = ratioTest(rows, stride, primal, rates, tilt);
    if (place < 0) break;
    stalled =
      get(basic, place) >= 0 && get(primal, place) <= FEASIBLE * get(primal + stride, place);
    if (stalled) {
      const length = get(tilt, place) / get(direction, place);
      for (let i = 0; i < rows; i++) set(tilt, i, get(tilt, i) - length * get(direction, i));
      set(tilt, place, length);
    }
    exchange(inverse, rows, stride, place, direction);
    set(basic, place, entering as f64);
    set(basicCosts, place, get(costs, entering));
  }
  return stalled ? -step : step;
}
