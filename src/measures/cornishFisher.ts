/** The Cornish–Fisher expansion, which bends a normal quantile `z` by the skewness `S` and the excess kurtosis `K`. */
import { normalDensity } from "../distributions/normal.js";

export function modifiedQuantile(z: number, S: number, K: number): number {
  const z2 = z * z;
  const z3 = z * z * z;
  return z + ((z2 - 1) * S) / 6 + ((z3 - 3 * z) * K) / 24 - ((2 * z3 - 5 * z) * S * S) / 36;
}

/** The mean loss beyond that quantile, in deviations, from Edgeworth's density. It is never less than the quantile's own. */
export function modifiedShortfall(z: number, share: number, S: number, K: number): number {
  const h = modifiedQuantile(z, S, K);
  const h2 = h * h;
  const bend = 1 + (h2 * h * S) / 6 + ((((h2 - 9) * h2 + 9) * h2 + 3) * S * S) / 72 + (((h2 - 2) * h2 - 1) * K) / 24;
  return Math.max(-h, (normalDensity(h) * bend) / share);
}

/** Whether the expansion rises with z everywhere, as a quantile must. Its slope is a·z² + b·z + c. */
export function isMonotone(S: number, K: number): boolean {
  const a = K / 8 - (S * S) / 6;
  const b = S / 3;
  const c = 1 - K / 8 + (5 * S * S) / 36;
  return a >= 0 && c >= 0 && b * b <= 4 * a * c;
}
