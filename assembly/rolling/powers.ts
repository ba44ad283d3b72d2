/** Window sums of powers that could overflow or underflow. Each window is scaled by its own largest shortfall. */
import { power } from "../power";
import { at, get, lane0, lane1, pair, zero } from "../vector";
import { POSITION, PREFIX, slot } from "./track";

/** Joins two pairs of (largest shortfall, Σ (shortfall / largest)^order). */
function join(a: v128, b: v128, order: f64): v128 {
  const larger = lane0(a) < lane0(b) ? b : a;
  const smaller = lane0(a) < lane0(b) ? a : b;
  if (lane0(smaller) == 0) return larger;
  const shrink = lane0(power(f64x2.splat(lane0(smaller) / lane0(larger)), order));
  return pair(lane0(larger), lane1(larger) + lane1(smaller) * shrink);
}

/** For one of two assets that lie side by side. The two lanes of its track hold such a pair. */
export function rollPowers(
  order: f64,
  excess: usize,
  count: i32,
  window: i32,
  track: usize,
  deepest: usize,
  powers: usize,
): void {
  let prefix = v128.load(track + PREFIX);
  let position = load<i32>(track + POSITION);
  for (let t = 0; t < count; t++) {
    const shortfall = -get(excess, 2 * t);
    const term = shortfall > 0 ? pair(shortfall, 1) : zero();
    prefix = join(prefix, term, order);
    const sums = join(prefix, v128.load(slot(track, position), 16), order);
    v128.store64_lane(at(deepest, 2 * t), sums, 0);
    v128.store64_lane(at(powers, 2 * t), sums, 1);
    if (window == 0) continue;
    v128.store(slot(track, position), term);
    if (++position == window) {
      for (let next = slot(track, window - 1); next > slot(track, 0); next -= 16) {
        v128.store(next, join(v128.load(next), v128.load(next, 16), order));
      }
      position = 0;
      prefix = zero();
    }
  }
  v128.store(track + PREFIX, prefix);
  store<i32>(track + POSITION, position);
}
