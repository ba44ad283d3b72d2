/** The fitted distributions, and the expectations that take the place of means over observations. */
import { normalCdf, normalDensity, tailRatios } from "./normal.js";

export const FITS = ["normal", "lognormal", "forsey-sortino"] as const;

export type Fit = (typeof FITS)[number];

/** What a fit matches. */
export interface Moments {
  mean: number;
  deviation: number;
  lowest: number;
  highest: number;
}

/** Normal without a bound. With one, `bound + side·L` for a lognormal L whose mean is `distance`. */
export interface Distribution {
  mean: number;
  deviation: number;
  bound: number | undefined;
  side: 1 | -1;
  distance: number;
  sigma: number;
}

/** The chance of a shortfall s, and the expectations of s and s². */
export type Shortfalls = [chance: number, first: number, second: number];

/** Below this chance the moments are no longer normal doubles, so a shortfall counts as impossible. */
const NEGLIGIBLE = 1e-280;
const SERIES_TERMS = 26;

export function fitTo(fit: Fit, { mean, deviation, lowest, highest }: Moments): Distribution {
  if (fit === "normal") return { mean, deviation, bound: undefined, side: 1, distance: Number.NaN, sigma: Number.NaN };
  const rounding = 8 * Number.EPSILON * Math.max(-lowest, highest);
  const side = fit === "lognormal" || mean - lowest <= highest - mean + rounding ? 1 : -1;
  const beyondExtreme = side === 1 ? lowest - 4 * deviation : highest + 4 * deviation;
  const bound = fit === "lognormal" ? -1 : beyondExtreme;
  const distance = side * (mean - bound);
  // A mean of −100% or less leaves no lognormal that fits.
  const fits = distance > 0 || fit !== "lognormal";
  const sigma = deviation === 0 ? 0 : Math.sqrt(Math.log1p((deviation / distance) ** 2));
  return fits
    ? { mean, deviation, bound, side, distance, sigma }
    : { mean, deviation: Number.NaN, bound, side, distance: Number.NaN, sigma: Number.NaN };
}

/** The distribution of minus the return. Its shortfalls are the original's gains. */
export function mirrored(of: Distribution): Distribution {
  return { ...of, mean: -of.mean, bound: of.bound === undefined ? undefined : -of.bound, side: of.side === 1 ? -1 : 1 };
}

/** scale^k · E[(z − Z)₊^k] / k! for k = 0 … count − 1. */
function normalPartialMoments(z: number, scale: number, count: number): number[] {
  const moments = [normalCdf(z)];
  if (z < -3) {
    const ratios = tailRatios(-z, count);
    for (let k = 1; k < count; k++) moments.push(moments[k - 1] * scale * ratios[k]);
  } else {
    moments.push(scale * (z * moments[0] + normalDensity(z)));
    for (let k = 2; k < count; k++) moments.push((scale * (z * moments[k - 1] + scale * moments[k - 2])) / k);
  }
  return moments;
}

/** The standard normal value whose lower tail has the chance of a return below x, for x inside the bound. */
function standardScore({ mean, deviation, bound, side, distance, sigma }: Distribution, x: number): number {
  if (bound === undefined) return (x - mean) / deviation;
  const share = (side * (x - mean)) / distance;
  const logRatio = share > -0.5 ? Math.log1p(share) : Math.log((side * (x - bound)) / distance);
  return side * (logRatio / sigma + sigma / 2);
}

/** A shortfall is `room·|1 − e^(−slope·W)|` with W = (z − Z)₊, where `room` lies between the target and the bound. */
function lognormalShortfalls(z: number, slope: number, room: number): Shortfalls {
  const typical = z > 0 ? z + 1 : 1 / (1 - z);
  if (Math.abs(slope) * typical > 0.1) {
    const [m0, m1, m2] = [0, slope, 2 * slope].map((shift) => {
      const shifted = z - shift;
      // Far in the tail the exponential and the normal's tail cancel each other, so they are merged by hand.
      if (shifted < -3) return normalDensity(z) * tailRatios(-shifted, 1)[0];
      return Math.exp(shift * (shift / 2 - z)) * normalCdf(shifted);
    });
    return [m0, room * Math.abs(m0 - m1), room * room * (m0 - 2 * m1 + m2)];
  }
  // For small shortfalls that closed form cancels. Expanding the exponential does not.
  const terms = normalPartialMoments(z, Math.abs(slope), SERIES_TERMS);
  const sign = -Math.sign(slope);
  let first = 0;
  let second = 0;
  for (let k = 1, signed = 1, twoToK = 2; k < SERIES_TERMS; k++, signed *= sign, twoToK *= 2) {
    first += signed * terms[k];
    second += signed * sign * (twoToK - 2) * terms[k];
  }
  return [terms[0], room * first, room * room * second];
}

export function expectedShortfalls(of: Distribution, target: number): Shortfalls {
  const { mean, deviation, bound, side, sigma } = of;
  const gap = target - mean;
  if (Number.isNaN(gap + deviation)) return [Number.NaN, Number.NaN, Number.NaN];
  const room = bound === undefined ? Infinity : side * (target - bound);
  // A point mass, or a target beyond the bound: every return is a shortfall, or none is.
  if (deviation === 0 || room <= 0) return gap > 0 ? [1, gap, gap * gap + deviation * deviation] : [0, 0, 0];

  const z = standardScore(of, target);
  let result: Shortfalls;
  if (bound === undefined) {
    const [chance, first, half] = normalPartialMoments(z, deviation, 3);
    result = [chance, first, 2 * half];
  } else {
    result = lognormalShortfalls(z, side * sigma, room);
  }
  return result[0] < NEGLIGIBLE ? [0, 0, 0] : result;
}

export function density(of: Distribution, x: number): number {
  const { mean, deviation, bound, side, sigma } = of;
  if (Number.isNaN(x + deviation)) return Number.NaN;
  if (deviation === 0) return x === mean ? Infinity : 0;
  const stretch = bound === undefined ? deviation : sigma * side * (x - bound);
  return stretch <= 0 ? 0 : normalDensity(standardScore(of, x)) / stretch;
}

export function cumulative(of: Distribution, x: number): number {
  const { mean, deviation, bound, side } = of;
  if (Number.isNaN(x + deviation)) return Number.NaN;
  if (deviation === 0 || (bound !== undefined && side * (x - bound) <= 0)) return +(x >= mean);
  return normalCdf(standardScore(of, x));
}
