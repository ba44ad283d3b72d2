/** The steps of a value through time. With `log`, values are logarithms, and so add up. */
import { zero } from "./vector";

/** The value at the start. */
export function unit(log: bool): v128 {
  return log ? zero() : f64x2.splat(1);
}

/** What some returns do to a value. */
export function factorOf(returns: v128, log: bool): v128 {
  return log ? returns : f64x2.add(returns, f64x2.splat(1));
}

export function times(a: v128, b: v128, log: bool): v128 {
  return log ? f64x2.add(a, b) : f64x2.mul(a, b);
}
