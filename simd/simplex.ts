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
