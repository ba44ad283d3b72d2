import { at, lane0, lane1, laneSum, missing, mulAdd, present, set, zero } from "../vector";

/**
 * Over the periods where the return is not missing and the benchmark is below `cut`, with x and y the benchmark and the
 * return less their shifts, and y at most `cap`: writes the count, Σx, Σy, Σx² and Σxy. Returns the largest magnitude
 * among all the returns.
 */
export function crossSums(
  returns: usize,
  benchmark: usize,
  count: i32,
  cut: f64,
  shiftX: f64,
  shiftY: f64,
  cap: f64,
  sums: usize,
): f64 {
  v128.store(at(returns, count), missing());
  const cuts = f64x2.splat(cut);
  const shiftsX = f64x2.splat(shiftX);
  const shiftsY = f64x2.splat(shiftY);
  const caps = f64x2.splat(cap);
  let n = zero();
  let sumX = n;
  let sumY = n;
  let squares = n;
  let products = n;
  let peak = n;
  for (let offset: usize = 0, end = at(0, count); offset < end; offset += 16) {
    const value = v128.load(returns + offset);
    const other = v128.load(benchmark + offset);
    const counts = v128.and(f64x2.lt(other, cuts), present(value));
    const x = v128.and(f64x2.sub(other, shiftsX), counts);
    const y = v128.and(f64x2.pmin(caps, f64x2.sub(value, shiftsY)), counts);
    peak = f64x2.pmax(peak, f64x2.abs(value));
    n = i64x2.sub(n, counts);
    sumX = f64x2.add(sumX, x);
    sumY = f64x2.add(sumY, y);
    squares = mulAdd(x, x, squares);
    products = mulAdd(x, y, products);
  }
  set(sums, 0, f64(i64x2.extract_lane(n, 0) + i64x2.extract_lane(n, 1)));
  set(sums, 1, laneSum(sumX));
  set(sums, 2, laneSum(sumY));
  set(sums, 3, laneSum(squares));
  set(sums, 4, laneSum(products));
  return max(lane0(peak), lane1(peak));
}
