/**
 * The spectral density at frequency 0, from an exponential GLM of the periodogram with an elastic-net penalty.
 *
 * The model is log E[I] = intercept + p(u), with p a polynomial of degree 5 without a constant and u the frequency
 * scaled to (0, 1]. For a given p the best intercept is log mean(I·e^(−p)), so the solver works on p alone. Its
 * gradient and Hessian then follow from the moments Σ I·e^(−p)·u^k up to k = 10, which one pass yields.
 */
import { exp } from "../power";
import { at, get, laneSum, mulAdd, set, square, zero } from "../vector";
import { minimise, TERMS } from "./elasticNet";

const FOLDS = 5;
const NO_FOLD = FOLDS;
const PENALTIES = 20;
const SMALLEST_PENALTY: f64 = 0.001;
const ALPHA: f64 = 0.5;
/** Ordinates below this share of their mean are rounding noise, which must not steer the fit. */
const FLOOR: f64 = 1e-12;
const POWERS = 2 * TERMS + 1;

/** Σ u^k within each fold and, in the last row, within all of them. */
const POWER_SUMS = memory.data((FOLDS + 1) * POWERS * 8, 8);
const MOMENTS = memory.data(POWERS * 8, 8);
/** One over the standard deviation of each power. The coefficients belong to the standardised powers. */
const UNITS = memory.data(TERMS * 8, 8);
const BETA = memory.data(TERMS * 8, 8);
const STEP = memory.data(TERMS * 8, 8);
const LINEAR = memory.data(TERMS * 8, 8);
const HESSIAN = memory.data(TERMS * TERMS * 8, 8);
const DEVIANCES = memory.data(PENALTIES * 8, 8);

// Frequencies and ordinates lie fold after fold. Each fold is padded with ordinates of 0, which add nothing.
let frequencies: usize = 0;
let ordinates: usize = 0;
let foldLength: i32 = 0;

function coefficient(k: i32): f64 {
  return get(BETA, k) * get(UNITS, k);
}

function powerSum(fold: i32, k: i32): f64 {
  return get(POWER_SUMS, fold * POWERS + k);
}

function trainingSum(heldOut: i32, k: i32): f64 {
  return powerSum(NO_FOLD, k) - (heldOut == NO_FOLD ? 0.0 : powerSum(heldOut, k));
}

/** I·e^(−p(u)) for the two frequencies at `index`. */
function weighted(index: i32, c1: v128, c2: v128, c3: v128, c4: v128, c5: v128): v128 {
  const u = v128.load(at(frequencies, index));
  const minusP = f64x2.mul(u, mulAdd(u, mulAdd(u, mulAdd(u, mulAdd(u, c5, c4), c3), c2), c1));
  return f64x2.mul(v128.load(at(ordinates, index)), inline.always(exp(minusP)));
}

/** Fills MOMENTS from one fold alone, or from all the others. */
function takeMoments(fold: i32, alone: bool): void {
  const c1 = f64x2.splat(-coefficient(0));
  const c2 = f64x2.splat(-coefficient(1));
  const c3 = f64x2.splat(-coefficient(2));
  const c4 = f64x2.splat(-coefficient(3));
  const c5 = f64x2.splat(-coefficient(4));
  const weights = at(ordinates, FOLDS * foldLength);
  let m0 = zero();
  let m1 = m0;
  let m2 = m0;
  let m3 = m0;
  let m4 = m0;
  let m5 = m0;
  let m6 = m0;
  let m7 = m0;
  let m8 = m0;
  let m9 = m0;
  let m10 = m0;
  for (let part = 0; part < FOLDS; part++) {
    if ((part == fold) != alone) continue;
    const start = part * foldLength;
    // Two loops, because the exponential and eleven sums together would not fit the registers.
    for (let i = 0; i < foldLength; i += 2) {
      v128.store(at(weights, i), inline.always(weighted(start + i, c1, c2, c3, c4, c5)));
    }
    for (let i = 0; i < foldLength; i += 2) {
      const u = v128.load(at(frequencies, start + i));
      const u2 = square(u);
      let even = v128.load(at(weights, i));
      m0 = f64x2.add(m0, even);
      m1 = mulAdd(even, u, m1);
      even = f64x2.mul(even, u2);
      m2 = f64x2.add(m2, even);
      m3 = mulAdd(even, u, m3);
      even = f64x2.mul(even, u2);
      m4 = f64x2.add(m4, even);
      m5 = mulAdd(even, u, m5);
      even = f64x2.mul(even, u2);
      m6 = f64x2.add(m6, even);
      m7 = mulAdd(even, u, m7);
      even = f64x2.mul(even, u2);
      m8 = f64x2.add(m8, even);
      m9 = mulAdd(even, u, m9);
      m10 = mulAdd(even, u2, m10);
    }
  }
  set(MOMENTS, 0, laneSum(m0));
  set(MOMENTS, 1, laneSum(m1));
  set(MOMENTS, 2, laneSum(m2));
  set(MOMENTS, 3, laneSum(m3));
  set(MOMENTS, 4, laneSum(m4));
  set(MOMENTS, 5, laneSum(m5));
  set(MOMENTS, 6, laneSum(m6));
  set(MOMENTS, 7, laneSum(m7));
  set(MOMENTS, 8, laneSum(m8));
  set(MOMENTS, 9, laneSum(m9));
  set(MOMENTS, 10, laneSum(m10));
}

/** e^intercept, which is the fit at frequency 0. */
function level(heldOut: i32): f64 {
  return get(MOMENTS, 0) / trainingSum(heldOut, 0);
}

function weightedMean(k: i32): f64 {
  return get(MOMENTS, k) / get(MOMENTS, 0);
}

function gradient(heldOut: i32, k: i32): f64 {
  return (trainingSum(heldOut, k + 1) / trainingSum(heldOut, 0) - weightedMean(k + 1)) * get(UNITS, k);
}

/** The mean negative log-likelihood plus the penalty, less a constant. */
function objective(heldOut: i32, lambda: f64): f64 {
  let value = Math.log(level(heldOut));
  for (let k = 0; k < TERMS; k++) {
    const beta = get(BETA, k);
    value += (coefficient(k) * trainingSum(heldOut, k + 1)) / trainingSum(heldOut, 0);
    value += lambda * (ALPHA * abs(beta) + 0.5 * (1 - ALPHA) * beta * beta);
  }
  return value;
}

/** Writes the proximal Newton step to STEP. Returns its squared length in the metric of the Hessian. */
function newtonStep(heldOut: i32, lambda: f64): f64 {
  const share = 1 / get(MOMENTS, 0);
  for (let j = 0; j < TERMS; j++) {
    let linear = -gradient(heldOut, j);
    for (let k = 0; k < TERMS; k++) {
      const covariance = (get(MOMENTS, j + k + 2) - get(MOMENTS, j + 1) * (get(MOMENTS, k + 1) * share)) * share;
      const curvature = covariance * get(UNITS, j) * get(UNITS, k);
      set(HESSIAN, j * TERMS + k, curvature + (j == k ? lambda * (1 - ALPHA) : 0.0));
      linear += curvature * get(BETA, k);
    }
    set(LINEAR, j, linear);
    set(STEP, j, get(BETA, j));
  }
  minimise(HESSIAN, LINEAR, lambda * ALPHA, STEP);
  for (let k = 0; k < TERMS; k++) set(STEP, k, get(STEP, k) - get(BETA, k));
  let length = 0.0;
  for (let j = 0; j < TERMS; j++) {
    for (let k = 0; k < TERMS; k++) length += get(STEP, j) * get(HESSIAN, j * TERMS + k) * get(STEP, k);
  }
  return length;
}

function move(heldOut: i32, share: f64): void {
  for (let k = 0; k < TERMS; k++) set(BETA, k, get(BETA, k) + share * get(STEP, k));
  takeMoments(heldOut, false);
}

/** Improves BETA, whose moments are in MOMENTS. Every loop is bounded, so no input can hang it. */
function improve(heldOut: i32, lambda: f64): void {
  for (let round = 0; round < 50; round++) {
    const length = newtonStep(heldOut, lambda);
    if (!(length > 1e-20)) return;
    const before = objective(heldOut, lambda) + 1e-13;
    move(heldOut, 1);
    for (let back = 0.5; back > 1e-9 && !(objective(heldOut, lambda) <= before); back *= 0.5) move(heldOut, -back);
    // The error after a Newton step is about the square of the step.
    if (length < 1e-9) return;
  }
}

function restart(heldOut: i32): void {
  memory.fill(BETA, 0, TERMS * 8);
  takeMoments(heldOut, false);
}

const SAVED_MOMENTS = memory.data(POWERS * 8, 8);

/** Half the deviance of the held-out fold, less terms that no fit changes. */
function heldOutDeviance(fold: i32): f64 {
  const atZero = level(fold);
  memory.copy(SAVED_MOMENTS, MOMENTS, POWERS * 8);
  takeMoments(fold, true);
  let deviance = get(MOMENTS, 0) / atZero + powerSum(fold, 0) * Math.log(atZero);
  for (let k = 0; k < TERMS; k++) deviance += coefficient(k) * powerSum(fold, k + 1);
  memory.copy(MOMENTS, SAVED_MOMENTS, POWERS * 8);
  return deviance;
}

function penalty(largest: f64, index: i32): f64 {
  return largest * SMALLEST_PENALTY ** (f64(index) / f64(PENALTIES - 1));
}

/** Deals the kept ordinates, divided by `mean`, into the folds in turn. */
function deal(periodogram: usize, count: i32, every: i32, mean: f64, work: usize): void {
  foldLength = ((count + 2 * FOLDS - 1) / (2 * FOLDS)) * 2;
  frequencies = work;
  ordinates = at(work, FOLDS * foldLength);
  memory.fill(work, 0, usize(2 * FOLDS * foldLength) << 3);
  memory.fill(POWER_SUMS, 0, (FOLDS + 1) * POWERS * 8);
  for (let i = 0; i < count; i++) {
    const fold = i % FOLDS;
    const u = f64(1 + i * every) / f64(1 + (count - 1) * every);
    set(frequencies, fold * foldLength + i / FOLDS, u);
    set(ordinates, fold * foldLength + i / FOLDS, max(get(periodogram, 1 + i * every) / mean, FLOOR));
    let power = 1.0;
    for (let k = 0; k < POWERS; k++, power *= u) {
      set(POWER_SUMS, fold * POWERS + k, powerSum(fold, k) + power);
      set(POWER_SUMS, NO_FOLD * POWERS + k, powerSum(NO_FOLD, k) + power);
    }
  }
  for (let k = 1; k <= TERMS; k++) {
    const centre = powerSum(NO_FOLD, k) / f64(count);
    set(UNITS, k - 1, 1 / sqrt(powerSum(NO_FOLD, 2 * k) / f64(count) - centre * centre));
  }
}

/**
 * Fits `count` ordinates, from number 1 in steps of `every`. `work` needs 3 × count + 32 doubles.
 * Ordinates whose mean is `negligible` or less give 0.
 */
export function fitSpectrum(periodogram: usize, count: i32, every: i32, negligible: f64, work: usize): f64 {
  let mean = 0.0;
  for (let i = 0; i < count; i++) mean += get(periodogram, 1 + i * every) / f64(count);
  if (mean <= negligible) return 0;
  deal(periodogram, count, every, mean, work);

  restart(NO_FOLD);
  let largest = 0.0;
  for (let k = 0; k < TERMS; k++) largest = max(largest, abs(gradient(NO_FOLD, k)) / ALPHA);
  // A flat periodogram, as from a single shortfall, leaves the polynomial nothing to explain.
  if (largest < 1e-9) return mean;

  memory.fill(DEVIANCES, 0, PENALTIES * 8);
  for (let fold = 0; fold < FOLDS; fold++) {
    restart(fold);
    for (let i = 0; i < PENALTIES; i++) {
      improve(fold, penalty(largest, i));
      set(DEVIANCES, i, get(DEVIANCES, i) + heldOutDeviance(fold));
    }
  }
  let best = 0;
  for (let i = 1; i < PENALTIES; i++) if (get(DEVIANCES, i) < get(DEVIANCES, best) - 1e-10) best = i;

  restart(NO_FOLD);
  for (let i = 1; i <= best; i++) improve(NO_FOLD, penalty(largest, i));
  return mean * level(NO_FOLD);
}
