/** The mean of each window, to the last bit, with the tolerance for ties. As in track.ts, no sum ever subtracts. */
import { at, get, set, TIE_SHARE, upperHalf } from "../vector";

/** What `sum = a + b` lost to rounding. */
function lostIn(a: f64, b: f64, sum: f64): f64 {
  const fromB = sum - a;
  return a - (sum - fromB) + (b - fromB);
}

/** (total + lost) / count. The remainder is exact, so the mean of a constant is that constant. */
function quotient(total: f64, lost: f64, count: f64): f64 {
  const first = total / count;
  const high = upperHalf(first);
  const low = first - high;
  const most = upperHalf(count);
  const rest = count - most;
  return first + (total - high * most - high * rest - low * most - low * rest + lost) / count;
}

/**
 * For the windows that end at the `count` periods from `from` on. `suffixes` is scratch space for four doubles for each
 * period of a window, and one more. Returns the largest magnitude among the returns.
 */
export function windowMeans(
  returns: usize,
  from: i32,
  count: i32,
  window: i32,
  suffixes: usize,
  means: usize,
  tolerances: usize,
  observations: usize,
): f64 {
  let largest: f64 = 0;
  for (let start = from; start < from + count; start += window) {
    // Entry k sums the k periods before `start`.
    const reach = min(window - 1, start);
    memory.fill(suffixes, 0, 32);
    for (let k = 1; k <= reach; k++) {
      const value = get(returns, start - k);
      const term = isNaN(value) ? 0.0 : value;
      const entry = at(suffixes, 4 * k);
      const before = get(entry, -4);
      set(entry, 0, before + term);
      set(entry, 1, get(entry, -3) + lostIn(before, term, before + term));
      set(entry, 2, select<f64>(abs(term), get(entry, -2), abs(term) > get(entry, -2)));
      set(entry, 3, get(entry, -1) + f64(i32(!isNaN(value))));
    }
    let total: f64 = 0;
    let lost: f64 = 0;
    let peak: f64 = 0;
    let seen: f64 = 0;
    for (let t = start, end = min(start + window, from + count); t < end; t++) {
      const value = get(returns, t);
      const term = isNaN(value) ? 0.0 : value;
      lost += lostIn(total, term, total + term);
      total += term;
      if (abs(term) > peak) peak = abs(term);
      seen += f64(i32(!isNaN(value)));
      const entry = at(suffixes, 4 * min(reach, window - 1 - (t - start)));
      const sum = total + get(entry, 0);
      const n = seen + get(entry, 3);
      set(means, t - from, quotient(sum, lost + get(entry, 1) + lostIn(total, get(entry, 0), sum), n));
      set(tolerances, t - from, TIE_SHARE * select<f64>(peak, get(entry, 2), peak > get(entry, 2)));
      set(observations, t - from, n);
    }
    largest = max(largest, peak);
  }
  return largest;
}
