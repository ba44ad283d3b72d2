/**
 * The shortest decimal that reads back as a given double, and of those the nearest. This is the Schubfach method
 * (Giulietti, "The Schubfach way to render doubles", 2020). It scales the double and the two ends of its rounding
 * interval by a power of ten, such that the interval holds at least one integer, and at most one multiple of ten.
 */
import { LOWEST_POWER_OF_TEN } from "../../src/kernel/constants";

let powersOfTen: usize = 0;

/** The table has the leading 128 bits of each power, rounded up, with the low half first. */
export function setPowersOfTen(table: usize): void {
  powersOfTen = table;
}

/** The power of ten that goes with the digits which `shortestDigits` has just returned. */
export let decimalExponent: i32 = 0;

const LOW_BITS: u64 = 0xffffffff;
const FRACTION_BITS: u64 = 52;
const HIDDEN_BIT: u64 = 1 << FRACTION_BITS;

/** The high half of a product of 128 bits. */
function highProduct(a: u64, b: u64): u64 {
  const middle = (a >> 32) * (b & LOW_BITS) + (((a & LOW_BITS) * (b & LOW_BITS)) >> 32);
  const other = (a & LOW_BITS) * (b >> 32) + (middle & LOW_BITS);
  return (a >> 32) * (b >> 32) + (middle >> 32) + (other >> 32);
}

/** The leading 64 bits of a power times a factor. The last bit is set if that is inexact, so comparisons stay exact. */
function scaled(high: u64, low: u64, factor: u64): u64 {
  const carried = inline.always(highProduct(low, factor));
  const fraction = high * factor + carried;
  return (inline.always(highProduct(high, factor)) + u64(fraction < carried)) | u64(fraction > 1);
}

/** Takes the bits of a finite double above 0. The digits may end in zeros. */
export function shortestDigits(bits: u64): u64 {
  const fraction = bits & (HIDDEN_BIT - 1);
  const biased = i32(bits >> FRACTION_BITS);
  const significand = biased > 0 ? fraction | HIDDEN_BIT : fraction;
  const exponent = max(biased, 1) - 1075;
  // Just above a power of two, the next double below is half as far away as the next above.
  const isLopsided = fraction == 0 && biased > 1;
  // The constants are log10(2), log10(4/3) and log2(10) in fixed point.
  const power = (exponent * 1262611 - (isLopsided ? 524031 : 0)) >> 22;
  const shift = u64(exponent + ((-power * 1741647) >> 19) + 1);
  const entry = powersOfTen + (usize(-power - LOWEST_POWER_OF_TEN) << 4);
  const low = load<u64>(entry);
  const high = load<u64>(entry, 8);

  // All three are in quarters. An odd significand does not own the ends of its interval.
  const isOdd = significand & 1;
  const lower = inline.always(scaled(high, low, (4 * significand - 2 + u64(isLopsided)) << shift)) + isOdd;
  const value = inline.always(scaled(high, low, (4 * significand) << shift));
  const upper = inline.always(scaled(high, low, (4 * significand + 2) << shift)) - isOdd;
  decimalExponent = power;

  const below = value >> 2;
  const tenBelow = (below / 10) * 10;
  const holdsTenBelow = lower <= 4 * tenBelow;
  const holdsTenAbove = 4 * tenBelow + 40 <= upper;
  const holdsBelow = lower <= 4 * below;
  const holdsAbove = 4 * below + 4 <= upper;
  const isNearerAbove = value + (below & 1) > 4 * below + 2;
  // The choices are as good as random, so they are made without branches.
  const nearest = below + u64(select<bool>(holdsAbove, isNearerAbove, holdsBelow != holdsAbove));
  const endsInZero = i32(below >= 10) & i32(holdsTenBelow != holdsTenAbove);
  return select<u64>(tenBelow + 10 * u64(holdsTenAbove), nearest, endsInZero);
}
