/**
 * The trough of every window in O(1) a step: the lowest that the value lies against its peak. As in track.ts, a window
 * is a suffix of one block and a prefix of the next. Its trough lies within either, or runs from the peak that the
 * suffix ends under to the lowest value of the prefix.
 */
import { factorOf, times, unit } from "../compounding";
import { at, orZero, present, zero } from "../vector";

/** A missing return changes nothing, and a loss of everything or more leaves 0. */
function factorAt(address: usize, log: bool): v128 {
  const factor = factorOf(orZero(v128.load(address)), log);
  return log ? factor : f64x2.pmax(factor, zero());
}

function roll(sample: usize, count: i32, window: i32, log: bool, counts: usize, ends: usize, troughs: usize): void {
  const one = unit(log);
  const ones = f64x2.splat(1);
  const back = at(0, 2 * window);
  const last = at(0, 2 * count);
  let observations = zero();
  for (let start: usize = 0; start < last; start += back) {
    const end = min(start + back, last);

    // Each suffix goes where the window that it starts will end. `pmin` skips the NaN of 0 times an overflow.
    let total = one;
    let lowest = one;
    let overPeak = one;
    let worst = one;
    for (let offset = start + back; start > 0 && offset > start; ) {
      offset -= 16;
      if (offset < end) {
        v128.store(ends + offset, overPeak);
        v128.store(troughs + offset, worst);
      }
      const factor = inline.always(factorAt(sample + offset - back, log));
      total = times(total, factor, log);
      lowest = f64x2.pmin(one, times(lowest, factor, log));
      overPeak = f64x2.pmin(overPeak, total);
      worst = f64x2.pmin(worst, lowest);
    }

    total = lowest = overPeak = worst = one;
    for (let offset = start; offset < end; offset += 16) {
      const factor = inline.always(factorAt(sample + offset, log));
      total = times(total, factor, log);
      lowest = f64x2.pmin(lowest, total);
      overPeak = f64x2.pmin(one, times(overPeak, factor, log));
      worst = f64x2.pmin(worst, overPeak);
      let trough = worst;
      let change = v128.and(present(v128.load(sample + offset)), ones);
      if (start > 0) {
        trough = f64x2.pmin(
          f64x2.pmin(worst, v128.load(troughs + offset)),
          times(v128.load(ends + offset), lowest, log),
        );
        change = f64x2.sub(change, v128.and(present(v128.load(sample + offset - back)), ones));
      }
      observations = f64x2.add(observations, change);
      v128.store(troughs + offset, trough);
      v128.store(counts + offset, observations);
    }
  }
}

/** Writes the trough of every window. `ends` is scratch memory. */
export function rollTroughs(sample: usize, count: i32, window: i32, counts: usize, ends: usize, troughs: usize): void {
  inline.always(roll(sample, count, window, false, counts, ends, troughs));
}

export function rollLogTroughs(
  sample: usize,
  count: i32,
  window: i32,
  counts: usize,
  ends: usize,
  troughs: usize,
): void {
  inline.always(roll(sample, count, window, true, counts, ends, troughs));
}
