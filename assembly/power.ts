/** Exponential, logarithm and power on two doubles at a time. They use no tables, so a kernel needs no static data. */
import { mulAdd, square, zero } from "./vector";

// ln 2 in two parts. The first has 32 significant bits, so its product with an exponent is exact.
const LN2_HIGH: f64 = 0.6931471803691238;
const LN2_LOW: f64 = 1.9082149292705877e-10;
/** Adding 1.5·2^52 rounds a double to an integer and leaves that integer in its low bits. */
const ROUNDER: f64 = 6755399441055744.0;

function linear(x: v128, c0: f64, c1: f64): v128 {
  return mulAdd(x, f64x2.splat(c1), f64x2.splat(c0));
}

/** e^x within a few units in the last place. Arguments are clamped to ±708, where the result is still normal. */
export function exp(x: v128): v128 {
  const clamped = f64x2.pmin(f64x2.pmax(x, f64x2.splat(-708)), f64x2.splat(708));
  const shifted = linear(clamped, ROUNDER, Math.LOG2E);
  const k = f64x2.sub(shifted, f64x2.splat(ROUNDER));
  const r = mulAdd(k, f64x2.splat(-LN2_LOW), mulAdd(k, f64x2.splat(-LN2_HIGH), clamped));
  // Taylor's series to degree 13 on |r| ≤ 0.35, in Estrin's order for a short dependency chain.
  const r2 = square(r);
  const r4 = square(r2);
  const from2 = mulAdd(linear(r, 1.0 / 24, 1.0 / 120), r2, linear(r, 1.0 / 2, 1.0 / 6));
  const from6 = mulAdd(linear(r, 1.0 / 40320, 1.0 / 362880), r2, linear(r, 1.0 / 720, 1.0 / 5040));
  const from10 = mulAdd(linear(r, 1.0 / 479001600, 1.0 / 6227020800), r2, linear(r, 1.0 / 3628800, 1.0 / 39916800));
  const series = f64x2.add(mulAdd(mulAdd(mulAdd(from10, r4, from6), r4, from2), r2, r), f64x2.splat(1));
  return i64x2.add(series, i64x2.shl(shifted, 52));
}

/** 2·atanh(s) + `small`, for |s| up to 0.172. That is ln((1 + s) / (1 − s)). */
export function twiceAtanh(s: v128, small: v128): v128 {
  const s2 = square(s);
  const s4 = square(s2);
  const from5 = mulAdd(linear(s2, 2.0 / 9, 2.0 / 11), s4, linear(s2, 2.0 / 5, 2.0 / 7));
  const from13 = mulAdd(linear(s2, 2.0 / 17, 2.0 / 19), s4, linear(s2, 2.0 / 13, 2.0 / 15));
  return mulAdd(s, mulAdd(mulAdd(from13, square(s4), from5), s4, linear(s2, 2.0, 2.0 / 3)), small);
}

/** ln x for a positive, normal x. */
export function log(x: v128): v128 {
  // x = m·2^k with m in [√½, √2), and ln m = 2·atanh(s).
  const exponent = i64x2.shr_s(i64x2.sub(x, f64x2.splat(Math.SQRT1_2)), 52);
  const m = i64x2.sub(x, i64x2.shl(exponent, 52));
  const k = f64x2.sub(i64x2.add(exponent, f64x2.splat(ROUNDER)), f64x2.splat(ROUNDER));
  const s = f64x2.div(f64x2.sub(m, f64x2.splat(1)), f64x2.add(m, f64x2.splat(1)));
  return mulAdd(k, f64x2.splat(LN2_HIGH), inline.always(twiceAtanh(s, f64x2.mul(k, f64x2.splat(LN2_LOW)))));
}

/** x^order for x in (0, 1] and a positive order; 0 where x is 0 or NaN. */
export function power(x: v128, order: f64): v128 {
  let result = f64x2.splat(1);
  if (order <= 1024 && order == floor(order)) {
    let base = x;
    for (let bits = i32(order); bits > 0; bits >>= 1) {
      if (bits & 1) result = f64x2.mul(result, base);
      base = square(base);
    }
  } else {
    result = inline.always(exp(f64x2.mul(log(x), f64x2.splat(order))));
  }
  return v128.and(result, f64x2.gt(x, zero()));
}
