import { at, get, set } from "../vector";

const DAY: f64 = 86400000;

/**
 * Counts the dates on which an asset has a return: by their day of the week in the first seven entries of `tally`, from
 * Sunday on, and in the further ones by the first of `edges` that the time since its previous return does not exceed.
 * Days are counted from the first date and rounded, so that a change of the clocks moves none of them past midnight.
 */
export function tallySpacing(returns: usize, times: usize, count: i32, edges: usize, tally: usize): void {
  let first: f64 = NaN;
  let latest: f64 = NaN;
  let weekday = 0;
  for (let t = 0; t < count; t++) {
    if (isNaN(get(returns, t))) continue;
    const spacing = get(times, t) - latest;
    latest = get(times, t);
    if (isNaN(spacing)) {
      first = latest;
      weekday = (i32(floor(first / DAY)) % 7) + 11;
    } else {
      let edge = 0;
      while (spacing > get(edges, edge)) edge++;
      increment(at(tally, 7 + edge));
    }
    increment(at(tally, u32(weekday + i32((latest - first) * (1 / DAY) + 0.5)) % 7));
  }
}

function increment(counter: usize): void {
  set(counter, 0, get(counter, 0) + 1);
}
