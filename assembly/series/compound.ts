/** Joins the returns within each calendar period. */
import { at, get, lane0, lane1, missing, mulAdd, orZero, present, set, zero } from "../vector";

/** (1 + a)(1 + b) − 1, in a form that loses no digits of small returns, and leaves a lone one as it is. */
function join(a: v128, b: v128, log: bool): v128 {
  return log ? f64x2.add(a, b) : mulAdd(a, f64x2.add(f64x2.splat(1), b), b);
}

/** Near a total loss the plain product is the more exact, and it keeps −100% exact. */
function plainProduct(returns: usize, from: i32, end: i32): f64 {
  let product: f64 = 1;
  for (let t = from; t < end; t++) if (!isNaN(get(returns, t))) product *= 1 + get(returns, t);
  return product - 1;
}

function compoundAs(returns: usize, ends: usize, spans: i32, into: usize, log: bool): bool {
  let isSound = true;
  for (let span = 0, from = 0; span < spans; span++) {
    const end = i32(get(ends, span));
    let even = zero();
    let odd = zero();
    let seen = zero();
    let t = from;
    for (; t + 4 <= end; t += 4) {
      const first = v128.load(at(returns, t));
      const second = v128.load(at(returns, t), 16);
      seen = v128.or(seen, v128.or(present(first), present(second)));
      even = join(even, orZero(first), log);
      odd = join(odd, orZero(second), log);
    }
    for (; t < end; t++) {
      const one = v128.load64_lane(at(returns, t), missing(), 0);
      seen = v128.or(seen, present(one));
      odd = join(odd, orZero(one), log);
    }
    const lanes = join(even, odd, log);
    let total = lane0(join(lanes, f64x2.splat(lane1(lanes)), log));
    if (!log && total < -0.99) total = plainProduct(returns, from, end);
    isSound = isSound && isFinite(total);
    set(into, span, v128.any_true(seen) ? total : NaN);
    from = end;
  }
  return isSound;
}

/** Writes one return for each of `spans` runs of periods, which stop at `ends`. Returns false if one is not finite. */
export function compound(returns: usize, ends: usize, spans: i32, into: usize, log: bool): bool {
  return log
    ? inline.always(compoundAs(returns, ends, spans, into, true))
    : inline.always(compoundAs(returns, ends, spans, into, false));
}
