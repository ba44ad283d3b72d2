/** A portfolio over period-major returns. One visit to a row gives its excess and, in a shortfall, each asset's part. */
import { addCompensated, at, get, laneMax, laneSum, orZero, set, zero } from "../vector";
import { excessOf } from "./exposure";

/**
 * Writes the excess of `rows` rows to `portfolio`, and adds shortfall × excess to each asset's entry of `products`, with
 * what rounding lost in `lost`. Rows have an even `width`. Returns the largest magnitude among the returns.
 */
export function addRows(
  tile: usize,
  rows: i32,
  width: i32,
  series: usize,
  targets: usize,
  tolerances: usize,
  ties: bool,
  weights: usize,
  portfolio: usize,
  products: usize,
  lost: usize,
): f64 {
  const end = at(0, width);
  let peak = zero();
  for (let t = 0; t < rows; t++) {
    const row = at(tile, t * width);
    const common = v128.load64_splat(at(series, t));
    let sum = f64x2.sub(common, common);
    for (let offset: usize = 0; offset < end; offset += 16) {
      const values = v128.load(row + offset);
      const weight = v128.load(weights + offset);
      const excess = inline.always(
        excessOf(values, common, v128.load(targets + offset), ties ? v128.load(tolerances + offset) : zero(), ties),
      );
      peak = f64x2.pmax(peak, f64x2.abs(values));
      // An asset that is not held drops no period.
      sum = f64x2.add(sum, v128.and(f64x2.mul(excess, weight), f64x2.ne(weight, zero())));
      v128.store(row + offset, excess);
    }
    set(portfolio, t, laneSum(sum));
    if (!(get(portfolio, t) < 0)) continue;
    const shortfall = v128.load64_splat(at(portfolio, t));
    for (let offset: usize = 0; offset < end; offset += 16) {
      const term = orZero(f64x2.mul(shortfall, v128.load(row + offset)));
      inline.always(addCompensated(products + offset, lost + offset, term));
    }
  }
  return laneMax(peak);
}
