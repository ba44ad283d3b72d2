/** The steps of a value through time. With `log`, values are logarithms, and so add up. */
import { zero } from "./vector";

/** The value of a holding before its first return: 1, or 0 as a logarithm. */
export function unit(log: bool): v128 {
  return log ? zero() : f64x2.splat(1);
}

/** The growth factor of each return: 1 + r, or r itself for logarithmic returns. */
export function factorOf(returns: v128, log: bool): v128 {
  return log ? returns : f64x2.add(returns, f64x2.splat(1));
}

export function times(a: v128, b: v128, log: bool): v128 {
  return log ? f64x2.add(a, b) : f64x2.mul(a, b);
}
