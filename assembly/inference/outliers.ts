/** M-estimates of location and scale with the mOpt function at 95% efficiency. */
import { get, set } from "../vector";

const A: f64 = 0.01316352;
const CUTOFF: f64 = 3.00373;
/** Makes the scale consistent with the standard deviation of a normal distribution. */
const CONSISTENCY: f64 = 0.383787;
const ROOT_TWO_PI: f64 = 2.5066282746310002;
const DENSITY_AT_1: f64 = 0.24197072451914337;
const STRETCH: f64 = DENSITY_AT_1 / (DENSITY_AT_1 - A);

/** ψ(u) / u for u ≥ 0. */
function weight(u: f64): f64 {
  if (u <= 1) return 1;
  return u > CUTOFF ? 0.0 : max(STRETCH * (1 - (A * ROOT_TWO_PI * Math.exp(0.5 * u * u)) / u), 0.0);
}

/** The integral of exp(t²/2) from 1 to u, term by term. */
function inverseDensityIntegral(u: f64): f64 {
  let coefficient = 1.0;
  let power = u;
  let sum = 0.0;
  for (let k = 0; coefficient * power > 1e-16; k++) {
    sum += (coefficient * (power - 1)) / f64(2 * k + 1);
    coefficient /= f64(2 * k + 2);
    power *= u * u;
  }
  return sum;
}

/** The integral of ψ from 0 to u, for 0 ≤ u ≤ CUTOFF. */
function rho(u: f64): f64 {
  return u <= 1 ? 0.5 * u * u : 0.5 + STRETCH * (0.5 * (u * u - 1) - A * ROOT_TWO_PI * inverseDensityIntegral(u));
}

/** Reweights from the median with the scale held fixed. */
export function robustCentre(values: usize, n: i32, median: f64, scale: f64): f64 {
  let centre = median;
  for (let round = 0; round < 1000; round++) {
    let weights = 0.0;
    let pull = 0.0;
    for (let t = 0; t < n; t++) {
      const residual = get(values, t) - centre;
      const w = weight(abs(residual) / scale);
      weights += w;
      pull += w * residual;
    }
    centre += pull / weights;
    if (abs(pull) <= 1e-13 * scale * weights) break;
  }
  return centre;
}

/** Solves mean ρ = ½ by Newton's method on the logarithm of the scale, kept inside a bracket of the root. */
export function robustScale(values: usize, n: i32, centre: f64, start: f64): f64 {
  const top = rho(CUTOFF);
  let scale = start;
  let low = 0.0;
  let high = Infinity;
  for (let round = 0; round < 200; round++) {
    let surplus = 0.0;
    let slope = 0.0;
    for (let t = 0; t < n; t++) {
      const u = abs(get(values, t) - centre) / (CONSISTENCY * scale);
      surplus += (u < CUTOFF ? rho(u) : top) - 0.5 * top;
      slope += weight(u) * u * u;
    }
    if (abs(surplus) <= 1e-13 * slope || high - low <= 1e-13 * scale) break;
    if (surplus >= 0) low = scale;
    else high = scale;
    const step = surplus == 0 ? 1.0 : max(min(surplus / slope, 1.0), -1.0);
    const next = scale * Math.exp(step);
    scale = next > low && next < high ? next : 0.5 * (low + high);
  }
  return scale;
}

export function clip(values: usize, n: i32, low: f64, high: f64): void {
  for (let t = 0; t < n; t++) set(values, t, min(max(get(values, t), low), high));
}
