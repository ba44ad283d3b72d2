/** The passes over samples that have their weights beside them. Each count in a divisor becomes a sum of weights. */
import {
  ABOVE,
  BELOW,
  CENTRE,
  EXCESS,
  GAIN,
  GAIN_SQUARES,
  OBSERVATIONS,
  ORIGIN,
  REDUCED,
  REDUCED_ABOVE,
  REDUCED_BELOW,
  SHIFT,
  SHORTFALL,
  SQUARES,
  TARGET,
  TOLERANCE,
} from "../../src/generated/columns";
import { besideOf, countOf, RUN, setSample, setStatistic, splatOf, statistic, twoAt, valuesOf } from "../sample";
import { at, get, lane0, lane1, laneMax, laneSum, mulAdd, pair, TIE_SHARE, zero } from "../vector";
import { assets, bank } from "./walk";

/** The weighted mean, which becomes the target of later passes. */
export function weightedMean(): bool {
  for (let row = bank; row < at(bank, assets); row += 8) {
    const values = valuesOf(row);
    const weights = besideOf(row);
    let first = 0;
    while (first + 1 < countOf(row) && get(weights, first) == 0) first++;
    const origin = v128.load64_splat(at(values, first));
    let peak = zero();
    let total: f64 = 0;
    let sum: f64 = 0;
    for (let offset: usize = 0, end = at(0, countOf(row)); offset < end; ) {
      let totals = zero();
      let sums = zero();
      for (const stop = min(offset + RUN, end); offset < stop; offset += 16) {
        const value = twoAt(values, offset, end, origin);
        const weight = twoAt(weights, offset, end, zero());
        peak = f64x2.pmax(peak, f64x2.abs(value));
        totals = f64x2.add(totals, weight);
        sums = mulAdd(weight, f64x2.sub(value, origin), sums);
      }
      total += laneSum(totals);
      sum += laneSum(sums);
    }
    const shift = total > 0 ? sum / total : 0.0;
    setStatistic(row, OBSERVATIONS, total);
    setStatistic(row, ORIGIN, lane0(origin));
    setStatistic(row, SHIFT, shift);
    setStatistic(row, CENTRE, lane0(origin) + shift);
    setStatistic(row, TARGET, lane0(origin) + shift);
    setStatistic(row, TOLERANCE, TIE_SHARE * laneMax(peak));
  }
  return true;
}

/** Σw, and over one side of the target Σw, Σw·s and Σw·s². Returns false if that overflowed. */
function sumSide(row: usize, tolerance: f64, gains: bool): bool {
  const values = valuesOf(row);
  const weights = besideOf(row);
  const target = splatOf(row, TARGET);
  const tolerances = f64x2.splat(tolerance);
  let weightsOf = zero();
  let sizesOf = zero();
  for (let offset: usize = 0, end = at(0, countOf(row)); offset < end; ) {
    let total = zero();
    let side = zero();
    let sizes = zero();
    let squares = zero();
    for (const stop = min(offset + RUN, end); offset < stop; offset += 16) {
      const value = twoAt(values, offset, end, target);
      const weight = twoAt(weights, offset, end, zero());
      const depth = gains ? f64x2.sub(value, target) : f64x2.sub(target, value);
      const own = v128.and(weight, f64x2.gt(depth, tolerances));
      const size = f64x2.mul(own, depth);
      total = f64x2.add(total, weight);
      side = f64x2.add(side, own);
      sizes = f64x2.add(sizes, size);
      squares = mulAdd(size, depth, squares);
    }
    weightsOf = f64x2.add(weightsOf, pair(laneSum(total), laneSum(side)));
    sizesOf = f64x2.add(sizesOf, pair(laneSum(sizes), laneSum(squares)));
  }
  setStatistic(row, OBSERVATIONS, lane0(weightsOf));
  setStatistic(row, gains ? ABOVE : BELOW, lane1(weightsOf));
  setStatistic(row, gains ? GAIN : SHORTFALL, lane0(sizesOf));
  setStatistic(row, gains ? GAIN_SQUARES : SQUARES, lane1(sizesOf));
  return isFinite(lane1(sizesOf));
}

/** With `ties`, a return within rounding of the target counts as equal to it. */
export function toleranceOf(row: usize, ties: bool): f64 {
  return ties ? statistic(row, TOLERANCE) : 0;
}

export function weightedShortfalls(_withSeries: bool, ties: bool): bool {
  for (let row = bank; row < at(bank, assets); row += 8) {
    // An asset without a target has no observations.
    if (isNaN(statistic(row, TARGET))) setSample(row, 0, 0, 0);
    if (!inline.always(sumSide(row, toleranceOf(row, ties), false))) return false;
  }
  return true;
}

export function weightedGains(_withSeries: bool, ties: bool): bool {
  for (let row = bank; row < at(bank, assets); row += 8) {
    if (!inline.always(sumSide(row, toleranceOf(row, ties), true))) return false;
    // Around the mean, gains equal shortfalls by definition. Their difference would be rounding noise.
    if (ties) setStatistic(row, GAIN, statistic(row, SHORTFALL));
    setStatistic(row, EXCESS, statistic(row, GAIN) - statistic(row, SHORTFALL));
  }
  return true;
}

/**
 * Σw − Σw² / Σw, over all periods and over each side. It is twice the sum over all pairs of weights, divided by Σw. In
 * that form nothing cancels where one weight dwarfs the others.
 */
export function weightedDivisors(_withSeries: bool, ties: bool): bool {
  for (let row = bank; row < at(bank, assets); row += 8) {
    const values = valuesOf(row);
    const weights = besideOf(row);
    const target = statistic(row, TARGET);
    const tolerance = f64x2.splat(toleranceOf(row, ties));
    let total = zero();
    let pairs = zero();
    let sideTotals = zero();
    let sidePairs = zero();
    for (let t = 0, count = countOf(row); t < count; t++) {
      const weight = v128.load64_splat(at(weights, t));
      const sides = v128.and(weight, f64x2.gt(pair(target - get(values, t), get(values, t) - target), tolerance));
      pairs = mulAdd(weight, total, pairs);
      total = f64x2.add(total, weight);
      sidePairs = mulAdd(sides, sideTotals, sidePairs);
      sideTotals = f64x2.add(sideTotals, sides);
    }
    setStatistic(row, REDUCED, (2 * lane0(pairs)) / lane0(total));
    setStatistic(row, REDUCED_BELOW, (2 * lane0(sidePairs)) / lane0(sideTotals));
    setStatistic(row, REDUCED_ABOVE, (2 * lane1(sidePairs)) / lane1(sideTotals));
  }
  return true;
}
