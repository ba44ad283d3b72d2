/** Where the quantile `share` of `count` sorted values lies, counted from 0, as in R's type 7. */
export function positionOf(count: i32, share: f64): f64 {
  const position = f64(count - 1) * share;
  // 1 − 0.9 is a hair below 0.1, and that must not cost the tail an observation.
  return abs(position - nearest(position)) <= 2 * f64.EPSILON * f64(count) ? nearest(position) : position;
}
