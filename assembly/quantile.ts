/** Where the quantile `share` of `count` sorted values lies, counted from 0, as in R's type 7. */
export function positionOf(count: i32, share: f64): f64 {
  const position = f64(count - 1) * share;
  // Snaps to a whole position. 1 − 0.9 rounds to just under 0.1, which would cost the tail an observation.
  return abs(position - nearest(position)) <= 2 * f64.EPSILON * f64(count) ? nearest(position) : position;
}
