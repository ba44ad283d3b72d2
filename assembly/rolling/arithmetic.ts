/** The steps of src/measures/arithmetic.ts, on two values at a time. */
import { exp, power } from "../power";
import { at, lane0, lane1, mulAdd, pair, zero } from "../vector";

export function average(out: usize, count: i32, totals: usize, counts: usize, lost: f64): void {
  const losses = f64x2.splat(lost);
  for (let offset: usize = 0, end = at(0, count); offset < end; offset += 16) {
    const total = v128.load(totals + offset);
    const divisor = f64x2.sub(v128.load(counts + offset), losses);
    // A mask of set bits is itself a NaN.
    v128.store(
      out + offset,
      v128.and(v128.or(f64x2.div(total, divisor), f64x2.le(divisor, zero())), f64x2.ne(total, zero())),
    );
  }
}

/** Divides each average by the value in `out`. A count of 0 has a sum of 0, so the result is then 0. */
export function averageOver(out: usize, count: i32, totals: usize, counts: usize): void {
  const one = f64x2.splat(1);
  for (let offset: usize = 0, end = at(0, count); offset < end; offset += 16)
    v128.store(
      out + offset,
      f64x2.div(
        v128.load(totals + offset),
        f64x2.mul(v128.load(out + offset), f64x2.pmax(one, v128.load(counts + offset))),
      ),
    );
}

export function deviation(out: usize, count: i32, squares: usize, counts: usize, lost: f64): void {
  const losses = f64x2.splat(lost);
  for (let offset: usize = 0, end = at(0, count); offset < end; offset += 16) {
    const divisor = f64x2.sub(v128.load(counts + offset), losses);
    const root = f64x2.sqrt(f64x2.div(v128.load(squares + offset), divisor));
    v128.store(out + offset, v128.or(root, f64x2.le(divisor, zero())));
  }
}

export function excessOver(out: usize, count: i32, means: usize, less: usize): void {
  for (let offset: usize = 0, end = at(0, count); offset < end; offset += 16) {
    const excess = f64x2.sub(v128.load(means + offset), v128.load(less + offset));
    v128.store(out + offset, f64x2.div(excess, v128.load(out + offset)));
  }
}

/** Takes the root of each value. For any order but 2, the values and their roots must be 0 or normal doubles. */
export function root(out: usize, count: i32, order: f64): void {
  const end = at(out, count);
  if (order == 2) for (let next = out; next < end; next += 16) v128.store(next, f64x2.sqrt(v128.load(next)));
  else for (let next = out; next < end; next += 16) v128.store(next, inline.always(power(v128.load(next), 1 / order)));
}

/** Below this, e^x − 1 would lose more digits than the series does. */
const SMALL: f64 = 0.02;
/** The largest argument that `exp` takes. */
const LARGE: f64 = 708;

export function unlog(out: usize, count: i32, logarithms: usize): void {
  const one = f64x2.splat(1);
  for (let offset: usize = 0, end = at(0, count); offset < end; offset += 16) {
    const x = v128.load(logarithms + offset);
    let series = mulAdd(x, f64x2.splat(1.0 / 5040), f64x2.splat(1.0 / 720));
    series = mulAdd(mulAdd(series, x, f64x2.splat(1.0 / 120)), x, f64x2.splat(1.0 / 24));
    series = mulAdd(mulAdd(mulAdd(series, x, f64x2.splat(1.0 / 6)), x, f64x2.splat(0.5)), x, one);
    const isSmall = f64x2.lt(f64x2.abs(x), f64x2.splat(SMALL));
    v128.store(out + offset, v128.bitselect(f64x2.mul(series, x), f64x2.sub(inline.always(exp(x)), one), isSmall));
    if (v128.any_true(f64x2.gt(x, f64x2.splat(LARGE))))
      v128.store(out + offset, pair(Math.expm1(lane0(x)), Math.expm1(lane1(x))));
  }
}
