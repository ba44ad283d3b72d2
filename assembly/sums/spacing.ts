import { at, get, set } from "../vector";

/**
 * Counts the dates on which an asset has a return: by their day of the week in the first seven entries of `tally`, and
 * in the further ones by the first of `edges` that the time since its previous return does not exceed.
 */
export function tallySpacing(
  returns: usize,
  times: usize,
  weekdays: usize,
  count: i32,
  edges: usize,
  tally: usize,
): void {
  let latest: f64 = NaN;
  for (let t = 0; t < count; t++) {
    if (isNaN(get(returns, t))) continue;
    const spacing = get(times, t) - latest;
    latest = get(times, t);
    increment(at(tally, i32(get(weekdays, t))));
    if (isNaN(spacing)) continue;
    let edge = 0;
    while (spacing > get(edges, edge)) edge++;
    increment(at(tally, 7 + edge));
  }
}

function increment(counter: usize): void {
  set(counter, 0, get(counter, 0) + 1);
}
