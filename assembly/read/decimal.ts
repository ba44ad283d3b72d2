/** Decimal digits to the nearest double, for the cases that are quick to get exactly right. */
import { upperHalf } from "../vector";

const POWERS_OF_TEN = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
]);

/** `digits × 10^exponent`, correctly rounded, or NaN where this routine cannot be sure. `digits` is below 2^63. */
export function toDouble(digits: i64, exponent: i32): f64 {
  if (exponent < -22 || exponent > 22) return NaN;
  // Powers of ten up to 10^22 are exact, and so are digits up to 2^53. One operation then rounds correctly.
  const scale = load<f64>(POWERS_OF_TEN + (usize(abs(exponent)) << 3));
  const rounded = f64(digits);
  if (digits <= i64(1) << 53) return exponent < 0 ? rounded / scale : rounded * scale;
  return exponent > 0 ? NaN : longToDouble(digits, -exponent);
}

/** The same for digits of any length and `decimals` from 0 on. It estimates the quotient, finds the remainder exactly, and corrects by that. */
export function longToDouble(digits: i64, decimals: i32): f64 {
  if (decimals > 22) return NaN;
  const scale = load<f64>(POWERS_OF_TEN + (usize(decimals) << 3));
  const inverse = 1 / scale;
  // Beyond 53 bits, the lowest ten are left to the remainder.
  const rest = digits & (digits >> 53 == 0 ? 0 : 1023);
  const rounded = f64(digits - rest);
  const quotient = rounded * inverse;
  const product = quotient * scale;
  const q = upperHalf(quotient);
  const s = upperHalf(scale);
  const productError = q * s - product + q * (scale - s) + (quotient - q) * s + (quotient - q) * (scale - s);
  const correction = (rounded - product - productError + f64(rest)) * inverse;
  const result = quotient + correction * (1 + 1e-9);
  return result == quotient + correction * (1 - 1e-9) ? result : NaN;
}
