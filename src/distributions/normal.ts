/**
 * The standard normal distribution, with full relative precision in the tail. At z = −10, where the value is 7.6e-24,
 * jStat gives 0 and simple-statistics 0.001. The erfc of @stdlib is exact, but installs 146 packages and adds 10.6 KB gzipped.
 */

/** Up to this distance from 0 the power series loses under three bits, and beyond it the continued fraction is quick. */
const CENTRE = 1.5;

export function normalDensity(z: number): number {
  if (Math.abs(z) > 40) return 0;
  // The square of `coarse` is exact. Rounding z² itself would cost z²/2 units in the last place.
  const coarse = Math.round(z * 256) / 256;
  return (Math.exp(-0.5 * coarse * coarse) * Math.exp(-0.5 * (z - coarse) * (z + coarse))) / Math.sqrt(2 * Math.PI);
}

/**
 * With I_k = E[(z − Z)₊^k] / k! and I_−1 the density, returns I_k / I_(k−1) for k = 0 … count − 1, at z = −distance.
 * This is Laplace's continued fraction. It only adds positive numbers, so nothing cancels.
 */
export function tailRatios(distance: number, count: number): number[] {
  const ratios = new Array<number>(count).fill(0);
  let ratio = 0;
  for (let k = count + 16 + Math.ceil(450 / distance ** 2); k >= 0; k--) {
    ratio = 1 / (distance + (k + 1) * ratio);
    if (k < count) ratios[k] = ratio;
  }
  return ratios;
}

export function normalCdf(z: number): number {
  if (Math.abs(z) > CENTRE) {
    const tail = normalDensity(z) * tailRatios(Math.abs(z), 1)[0];
    return z < 0 ? tail : 1 - tail;
  }
  let sum = z;
  for (let odd = 3, term = z; Math.abs(term) > 1e-18; odd += 2) {
    term *= (z * z) / odd;
    sum += term;
  }
  return 0.5 + normalDensity(z) * sum;
}

/** The z below which this share of the distribution lies. Newton's steps on the logarithm of the tail converge from any start. */
export function normalQuantile(share: number): number {
  if (share > 0.5) return -normalQuantile(1 - share);
  let z = 0;
  for (let step = Infinity, turns = 0; Math.abs(step) > 1e-15 * Math.abs(z) && turns < 50; turns++) {
    const below = normalCdf(z);
    step = (Math.log(below / share) * below) / normalDensity(z);
    z = Math.max(z - step, -37);
  }
  return z;
}
