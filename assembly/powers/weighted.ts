import { DEEPEST, POWER, TARGET } from "../../src/generated/columns";
import { power } from "../power";
import { besideOf, countOf, setStatistic, splatOf, twoAt, valuesOf } from "../sample";
import { assets, bank } from "../sums/walk";
import { toleranceOf } from "../sums/weighted";
import { at, get, lane0, laneSum, mulAdd, zero } from "../vector";
import { order } from "./powers";

/** The largest shortfall that has a weight, and Σw·(s / largest)^order. */
export function weightedPowers(_withSeries: bool, ties: bool): bool {
  for (let row = bank; row < at(bank, assets); row += 8) {
    const values = valuesOf(row);
    const weights = besideOf(row);
    const target = splatOf(row, TARGET);
    const tolerance = toleranceOf(row, ties);
    let deepest: f64 = 0;
    for (let t = 0, count = countOf(row); t < count; t++)
      if (get(weights, t) > 0 && lane0(target) - get(values, t) > deepest) deepest = lane0(target) - get(values, t);
    let sum = zero();
    for (let offset: usize = 0, end = at(0, countOf(row)); deepest > tolerance && offset < end; offset += 16) {
      const depth = f64x2.sub(target, twoAt(values, offset, end, target));
      const shortfall = v128.and(depth, f64x2.gt(depth, f64x2.splat(tolerance)));
      const share = f64x2.pmin(f64x2.splat(1), f64x2.div(shortfall, f64x2.splat(deepest)));
      sum = mulAdd(twoAt(weights, offset, end, zero()), power(share, order), sum);
    }
    setStatistic(row, DEEPEST, deepest);
    setStatistic(row, POWER, laneSum(sum));
  }
  return true;
}
