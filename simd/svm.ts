// The twins of src/models/credit/svm/loops.ts, which says what each computes.

function doubles(array: usize, index: i32): v128 {
  return v128.load(array + ((index as usize) << 3));
}

/** Two singles, as doubles. */
function singles(array: usize, index: i32): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(array + ((index as usize) << 2)));
}

function double(array: usize, index: i32): f64 {
  return load<f64>(array + ((index as usize) << 3));
}

function storeSingles(at: usize, pair: v128): void {
  v128.store64_lane(at, f32x4.demote_f64x2_zero(pair), 0);
}

function plusSquare(total: v128, own: v128, other: v128): v128 {
  const difference = f64x2.sub(own, other);
  return f64x2.add(total, f64x2.mul(difference, difference));
}

export function squaredDistances(
  x: usize,
  width: i32,
  blocks: usize,
  out: usize,
  count: i32,
): void {
  const last = x + ((width as usize) << 3);
  for (let i = 0; i < count; i += 8, out += 32) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let f = x; f < last; f += 8, blocks += 64) {
      const own = v128.load64_splat(f);
      a = plusSquare(a, own, v128.load(blocks));
      b = plusSquare(b, own, v128.load(blocks, 16));
      c = plusSquare(c, own, v128.load(blocks, 32));
      d = plusSquare(d, own, v128.load(blocks, 48));
    }
    storeSingles(out, a);
    storeSingles(out + 8, b);
    storeSingles(out + 16, c);
    storeSingles(out + 24, d);
  }
}

export function innerProducts(x: usize, width: i32, blocks: usize, out: usize, count: i32): void {
  const last = x + ((width as usize) << 3);
  for (let i = 0; i < count; i += 8, out += 32) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let f = x; f < last; f += 8, blocks += 64) {
      const own = v128.load64_splat(f);
      a = f64x2.add(a, f64x2.mul(own, v128.load(blocks)));
      b = f64x2.add(b, f64x2.mul(own, v128.load(blocks, 16)));
      c = f64x2.add(c, f64x2.mul(own, v128.load(blocks, 32)));
      d = f64x2.add(d, f64x2.mul(own, v128.load(blocks, 48)));
    }
    storeSingles(out, a);
    storeSingles(out + 8, b);
    storeSingles(out + 16, c);
    storeSingles(out + 24, d);
  }
}

export function decay(
  table: usize,
  last: i32,
  step: f64,
  rate: f64,
  distances: usize,
  out: usize,
  count: i32,
): void {
  const rates = f64x2.splat(rate / step);
  const steps = f64x2.splat(step);
  const end = f64x2.splat(last as f64);
  // V8 would build a vector constant anew in each round, so these are made from an argument.
  const unit = step / step;
  const one = f64x2.splat(unit);
  const half = f64x2.splat(unit / 2);
  const sixth = f64x2.splat(unit / 6);
  // Adding 2⁴⁹ leaves eight times a whole number, its offset in the table, in the lowest bits.
  const shifter = f64x2.splat(unit * 562949953421312);
  for (let i = 0; i < count; i += 2, out += 8) {
    // What lies beyond the distances may be negative, and must not point outside the table.
    const place = f64x2.pmin(end, f64x2.abs(f64x2.mul(rates, singles(distances, i))));
    const whole = f64x2.floor(place);
    const offsets = f64x2.add(whole, shifter);
    const first = v128.load64_zero(table + i32x4.extract_lane(offsets, 0));
    const middle = v128.load64_lane(table + i32x4.extract_lane(offsets, 2), first, 1);
    const r = f64x2.mul(f64x2.sub(f64x2.add(whole, half), place), steps);
    let cubic = f64x2.add(half, f64x2.mul(r, sixth));
    cubic = f64x2.add(one, f64x2.mul(r, cubic));
    cubic = f64x2.add(one, f64x2.mul(r, cubic));
    storeSingles(out, f64x2.mul(middle, cubic));
  }
}

export function addMultiple(out: usize, factor: f64, row: usize, count: i32): void {
  const factors = f64x2.splat(factor);
  for (let t = 0; t < count; t += 4, out += 32) {
    v128.store(out, f64x2.add(v128.load(out), f64x2.mul(factors, singles(row, t))));
    v128.store(out, f64x2.add(v128.load(out, 16), f64x2.mul(factors, singles(row, t + 2))), 16);
  }
}

export function gather(from: usize, places: usize, out: usize, count: i32): void {
  for (let at: usize = 0; at < (count as usize) << 2; at += 4) {
    store<i32>(out + at, load<i32>(from + (load<i32>(places + at) << 2)));
  }
}

// The two searches test four firms at once, and look at them one by one only if one sets a record.

export function advance(
  residual: usize,
  move: f64,
  raised: usize,
  lowered: usize,
  atLower: usize,
  atUpper: usize,
  extremes: usize,
  count: i32,
): i32 {
  const moves = f64x2.splat(move);
  let rising = -1;
  let highest: f64 = -Infinity;
  let lowest: f64 = Infinity;
  for (let t = 0; t < count; t += 4) {
    const high = f64x2.splat(highest);
    const low = f64x2.splat(lowest);
    for (; t < count; t += 4) {
      const first = f64x2.sub(singles(raised, t), singles(lowered, t));
      const second = f64x2.sub(singles(raised + 8, t), singles(lowered + 8, t));
      const a = f64x2.sub(doubles(residual, t), f64x2.mul(moves, first));
      const b = f64x2.sub(doubles(residual + 16, t), f64x2.mul(moves, second));
      v128.store(residual + ((t as usize) << 3), a);
      v128.store(residual + ((t as usize) << 3), b, 16);
      const higher = v128.or(
        f64x2.gt(f64x2.sub(a, doubles(atUpper, t)), high),
        f64x2.gt(f64x2.sub(b, doubles(atUpper + 16, t)), high),
      );
      const lower = v128.or(
        f64x2.lt(f64x2.add(a, doubles(atLower, t)), low),
        f64x2.lt(f64x2.add(b, doubles(atLower + 16, t)), low),
      );
      if (v128.any_true(v128.or(higher, lower))) break;
    }
    for (let k = t; k < min(t + 4, count); k++) {
      const value = double(residual, k);
      if (value - double(atUpper, k) > highest) {
        highest = value;
        rising = k;
      }
      if (value + double(atLower, k) < lowest) lowest = value;
    }
  }
  store<f64>(extremes, highest);
  store<f64>(extremes, lowest, 8);
  return rising;
}

export function partner(
  residual: usize,
  highest: f64,
  row: usize,
  diagonal: usize,
  own: f64,
  tiny: f64,
  atLower: usize,
  count: i32,
): i32 {
  const high = f64x2.splat(highest);
  const owns = f64x2.splat(own);
  const tinies = f64x2.splat(tiny);
  let best = -1;
  let bestGain: f64 = 0;
  for (let t = 0; t < count; t += 4) {
    const gains = f64x2.splat(bestGain);
    for (; t < count; t += 4) {
      const a = f64x2.sub(f64x2.sub(high, doubles(residual, t)), doubles(atLower, t));
      const b = f64x2.sub(f64x2.sub(high, doubles(residual + 16, t)), doubles(atLower + 16, t));
      const first = singles(row, t);
      const second = singles(row + 8, t);
      const p = f64x2.sub(f64x2.add(owns, doubles(diagonal, t)), f64x2.add(first, first));
      const q = f64x2.sub(f64x2.add(owns, doubles(diagonal + 16, t)), f64x2.add(second, second));
      const better = v128.or(
        f64x2.gt(f64x2.mul(a, f64x2.abs(a)), f64x2.mul(gains, f64x2.add(f64x2.abs(p), tinies))),
        f64x2.gt(f64x2.mul(b, f64x2.abs(b)), f64x2.mul(gains, f64x2.add(f64x2.abs(q), tinies))),
      );
      if (v128.any_true(better)) break;
    }
    for (let k = t; k < min(t + 4, count); k++) {
      const slope = highest - double(residual, k) - double(atLower, k);
      const kernel = load<f32>(row + ((k as usize) << 2)) as f64;
      const curvature = abs(own + double(diagonal, k) - 2 * kernel) + tiny;
      if (slope * abs(slope) > bestGain * curvature) {
        best = k;
        bestGain = (slope * slope) / curvature;
      }
    }
  }
  return best;
}
