import { get, set } from "../vector";

/**
 * Adds one holding's profits to `profits`, as shares of the portfolio's value at its latest rebalancing. `kept` is 0 in
 * a period that starts with a rebalancing, 1 in one that takes the holding over, and NaN in one that does not count.
 */
export function addDrifting(returns: usize, kept: usize, periods: i32, weight: f64, profits: usize): void {
  let holding = weight;
  for (let t = 0; t < periods; t++) {
    if (isNaN(get(kept, t))) continue;
    if (get(kept, t) == 0) holding = weight;
    const profit = holding * get(returns, t);
    set(profits, t, get(profits, t) + profit);
    holding += profit;
  }
}
