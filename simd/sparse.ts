// The twin of src/numerics/sparse-product.ts.

function plus(total: v128, value: v128, other: v128): v128 {
  return f64x2.add(total, f64x2.mul(value, other));
}

/** So many pairs of columns of one row of the product. `pairs` is a constant, so its tests cost nothing. */
function sumRow(
  columns: usize,
  values: usize,
  from: i32,
  to: i32,
  dense: usize,
  stride: i32,
  out: usize,
  pairs: i32,
): void {
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  let d = a;
  let e = a;
  for (let at = from; at < to; at++) {
    const value = v128.load64_splat(values + (at << 3));
    const row = dense + load<i32>(columns + (at << 2)) * stride;
    a = plus(a, value, v128.load(row));
    b = plus(b, value, v128.load(row, 16));
    if (pairs > 2) c = plus(c, value, v128.load(row, 32));
    if (pairs > 3) d = plus(d, value, v128.load(row, 48));
    if (pairs > 3) e = plus(e, value, v128.load(row, 64));
  }
  v128.store(out, a);
  v128.store(out, b, 16);
  if (pairs > 2) v128.store(out, c, 32);
  if (pairs > 3) v128.store(out, d, 48);
  if (pairs > 3) v128.store(out, e, 64);
}

/** A row may be written up to three items beyond its end, where the next row then overwrites them. */
export function multiply(
  starts: usize,
  columns: usize,
  values: usize,
  rows: i32,
  dense: usize,
  width: i32,
  product: usize,
): void {
  const stride = width << 3;
  for (let i = 0; i < rows; i++) {
    const from = load<i32>(starts + (i << 2));
    const to = load<i32>(starts + (i << 2), 4);
    for (let done = 0; done < width; done += 10) {
      const part = dense + (done << 3);
      const out = product + i * stride + (done << 3);
      const left = width - done;
      if (left > 6) inline.always(sumRow(columns, values, from, to, part, stride, out, 5));
      else if (left > 4) inline.always(sumRow(columns, values, from, to, part, stride, out, 3));
      else inline.always(sumRow(columns, values, from, to, part, stride, out, 2));
    }
  }
}
