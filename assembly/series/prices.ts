/** From prices to returns. */
import { twiceAtanh } from "../power";
import { at, lane0, lane1, pair, present, set, zero } from "../vector";

/** Up to here, (price − previous) / (price + previous) is within the range of `twiceAtanh`. */
const NEAR: f64 = 0.17;

/** The difference of two nearby prices is exact, so both forms keep digits that `price / previous` rounds away. */
function returnOf(previous: v128, price: v128, log: bool): v128 {
  const change = f64x2.sub(price, previous);
  if (!log) return f64x2.div(change, previous);
  const half = f64x2.splat(0.5);
  const s = f64x2.div(f64x2.mul(change, half), f64x2.add(f64x2.mul(price, half), f64x2.mul(previous, half)));
  const isFar = f64x2.gt(f64x2.abs(s), f64x2.splat(NEAR));
  const near = inline.always(twiceAtanh(s, zero()));
  if (!v128.any_true(isFar)) return near;
  const ratio = f64x2.div(price, previous);
  return v128.bitselect(pair(Math.log(lane0(ratio)), Math.log(lane1(ratio))), near, isFar);
}

function convert(prices: usize, count: i32, into: usize, bridges: bool, log: bool): bool {
  set(prices, count, NaN);
  let latest = v128.load64_splat(prices);
  // `pmin` and `pmax` skip a NaN in their second operand.
  let lowest = f64x2.pmin(f64x2.splat(1), latest);
  let highest = f64x2.pmax(f64x2.splat(1), latest);
  for (let t = 1; t < count; t += 2) {
    const price = v128.load(at(prices, t));
    let previous = v128.load(at(prices, t - 1));
    if (bridges) {
      const first = v128.load64_splat(at(prices, t));
      const second = v128.load64_splat(at(prices, t + 1));
      const between = v128.bitselect(first, latest, present(first));
      previous = f64x2.shuffle(latest, between, 0, 2);
      latest = v128.bitselect(second, between, present(second));
    }
    lowest = f64x2.pmin(lowest, price);
    highest = f64x2.pmax(highest, price);
    v128.store(at(into, t - 1), inline.always(returnOf(previous, price, log)));
  }
  return i64x2.all_true(v128.and(f64x2.gt(lowest, zero()), f64x2.lt(highest, f64x2.splat(Infinity))));
}

/**
 * Writes `count` − 1 returns. With `bridges` each starts from the latest price, and else from the period before it.
 * Returns false if a price is infinite, or not above 0.
 */
export function toReturns(prices: usize, count: i32, into: usize, bridges: bool, log: bool): bool {
  if (log) return inline.always(convert(prices, count, into, bridges, true));
  return bridges
    ? inline.always(convert(prices, count, into, true, false))
    : inline.always(convert(prices, count, into, false, false));
}

/** Whether every price is finite and above 0, or missing. It overwrites the place after the last. */
export function areSound(prices: usize, count: i32): bool {
  set(prices, count, NaN);
  let faults = zero();
  for (let t = 0; t < count; t += 2) {
    const price = v128.load(at(prices, t));
    faults = v128.or(faults, v128.or(f64x2.le(price, zero()), f64x2.eq(price, f64x2.splat(Infinity))));
  }
  return !v128.any_true(faults);
}
