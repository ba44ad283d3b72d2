/**
 * Minimises ½·bᵀHb − cᵀb + λ·|b|₁ over five coefficients, exactly, by moving between sets of nonzero ones.
 * Coordinate descent would crawl here, because the powers of a frequency are nearly collinear.
 */
import { get, set } from "../vector";

export const TERMS = 5;

const SIGNS = memory.data(TERMS * 8, 8);
const SOLUTION = memory.data(TERMS * 8, 8);
const SYSTEM = memory.data(TERMS * TERMS * 8, 8);

/** Solves for the coefficients that have a sign, with the others at 0. H is positive definite, so no pivoting. */
function solveWithSigns(hessian: usize, linear: usize, lambda: f64): void {
  memory.copy(SYSTEM, hessian, TERMS * TERMS * 8);
  for (let i = 0; i < TERMS; i++) set(SOLUTION, i, get(SIGNS, i) == 0 ? 0.0 : get(linear, i) - lambda * get(SIGNS, i));
  for (let i = 0; i < TERMS; i++) {
    if (get(SIGNS, i) == 0) continue;
    for (let row = i + 1; row < TERMS; row++) {
      if (get(SIGNS, row) == 0) continue;
      const factor = get(SYSTEM, i * TERMS + row) / get(SYSTEM, i * TERMS + i);
      for (let k = row; k < TERMS; k++) {
        set(SYSTEM, row * TERMS + k, get(SYSTEM, row * TERMS + k) - factor * get(SYSTEM, i * TERMS + k));
      }
      set(SOLUTION, row, get(SOLUTION, row) - factor * get(SOLUTION, i));
    }
  }
  for (let i = TERMS - 1; i >= 0; i--) {
    if (get(SIGNS, i) == 0) continue;
    let rest = get(SOLUTION, i);
    for (let k = i + 1; k < TERMS; k++) rest -= get(SYSTEM, i * TERMS + k) * get(SOLUTION, k);
    set(SOLUTION, i, rest / get(SYSTEM, i * TERMS + i));
  }
}

/** Moves `b` towards the solution, and stops where a coefficient reaches 0. Returns whether it arrived. */
function advance(b: usize): bool {
  let share = 1.0;
  let blocker = -1;
  for (let i = 0; i < TERMS; i++) {
    if (get(SOLUTION, i) * get(SIGNS, i) >= 0) continue;
    const reach = get(b, i) / (get(b, i) - get(SOLUTION, i));
    if (reach < share) {
      share = reach;
      blocker = i;
    }
  }
  for (let i = 0; i < TERMS; i++) set(b, i, get(b, i) + share * (get(SOLUTION, i) - get(b, i)));
  if (blocker < 0) return true;
  set(b, blocker, 0);
  set(SIGNS, blocker, 0);
  return false;
}

/** Activates the zero coefficient with the steepest gradient, if that gradient exceeds the penalty. */
function admit(hessian: usize, linear: usize, lambda: f64, b: usize): bool {
  let strongest = lambda * (1 + 1e-10);
  let chosen = -1;
  for (let i = 0; i < TERMS; i++) {
    if (get(SIGNS, i) != 0) continue;
    let pull = get(linear, i);
    for (let k = 0; k < TERMS; k++) pull -= get(hessian, i * TERMS + k) * get(b, k);
    if (abs(pull) > abs(strongest)) {
      strongest = pull;
      chosen = i;
    }
  }
  if (chosen >= 0) set(SIGNS, chosen, Math.sign(strongest));
  return chosen >= 0;
}

/** Starts from `b` and overwrites it. */
export function minimise(hessian: usize, linear: usize, lambda: f64, b: usize): void {
  for (let i = 0; i < TERMS; i++) set(SIGNS, i, Math.sign(get(b, i)));
  for (let move = 0; move < 50; move++) {
    solveWithSigns(hessian, linear, lambda);
    if (advance(b) && !admit(hessian, linear, lambda, b)) return;
  }
}
