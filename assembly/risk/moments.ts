/** Central moments. A distance from the mean is taken in two steps, since the mean itself may not fit a double. */
import { CUBES, FOURTHS, NOISE, OBSERVATIONS, ORIGIN, SHIFT, SQUARES } from "../../src/kernel/bank";
import { besideOf, countOf, RUN, setStatistic, statistic, valuesOf } from "../sample";
import { at, get, lane0, laneSum, mulAdd, square, sum4, zero } from "../vector";

export function distance(values: v128, origin: v128, shift: v128): v128 {
  return f64x2.sub(f64x2.sub(values, origin), shift);
}

function weightedSquare(values: usize, weights: usize, offset: usize, origin: v128, shift: v128, weighted: bool): v128 {
  const squares = square(distance(v128.load(values + offset), origin, shift));
  return weighted ? f64x2.mul(squares, v128.load(weights + offset)) : squares;
}

function sumSquares(first: usize, assets: i32, weighted: bool): bool {
  for (let row = first; row < at(first, assets); row += 8) {
    const values = valuesOf(row);
    const weights = besideOf(row);
    const count = countOf(row);
    const origin = f64x2.splat(statistic(row, ORIGIN));
    const shift = f64x2.splat(statistic(row, SHIFT));
    let total: f64 = 0;
    for (let offset: usize = 0, end = at(0, count & ~7); offset < end; ) {
      let run = zero();
      for (const stop = min(offset + RUN, end); offset < stop; offset += 64) {
        const a = inline.always(weightedSquare(values, weights, offset, origin, shift, weighted));
        const b = inline.always(weightedSquare(values, weights, offset + 16, origin, shift, weighted));
        const c = inline.always(weightedSquare(values, weights, offset + 32, origin, shift, weighted));
        const d = inline.always(weightedSquare(values, weights, offset + 48, origin, shift, weighted));
        run = f64x2.add(run, sum4(a, b, c, d));
      }
      total += laneSum(run);
    }
    for (let t = count & ~7; t < count; t++)
      total += lane0(inline.always(weightedSquare(values, weights, at(0, t), origin, shift, weighted)));
    if (!isFinite(total)) return false;
    // Returns that keep a fixed distance from a series differ only by rounding once it is subtracted.
    const noise = statistic(row, NOISE);
    setStatistic(row, SQUARES, total > noise * noise * statistic(row, OBSERVATIONS) ? total : 0);
  }
  return true;
}

/** The sum of the squared distances. */
export function spread(first: usize, assets: i32): bool {
  return inline.always(sumSquares(first, assets, false));
}

/** The same with the weights that lie beside the sample, around its weighted mean. */
export function weightedSpread(first: usize, assets: i32): bool {
  return inline.always(sumSquares(first, assets, true));
}

/** After `spread`: the sums of the third and fourth powers of the distances, in deviations, so that none can overflow. */
export function shape(first: usize, assets: i32): bool {
  for (let row = first; row < at(first, assets); row += 8) {
    const values = valuesOf(row);
    const count = countOf(row);
    const origin = f64x2.splat(statistic(row, ORIGIN));
    const shift = f64x2.splat(statistic(row, SHIFT));
    const scale = f64x2.splat(1 / sqrt(statistic(row, SQUARES) / f64(count)));
    let cubes: f64 = 0;
    let fourths: f64 = 0;
    for (let next = values, end = at(values, count & ~3); next < end; ) {
      let cubeRun = zero();
      let fourthRun = zero();
      for (const stop = next + min(RUN, end - next); next < stop; next += 32) {
        const a = f64x2.mul(distance(v128.load(next), origin, shift), scale);
        const b = f64x2.mul(distance(v128.load(next, 16), origin, shift), scale);
        cubeRun = f64x2.add(cubeRun, mulAdd(square(a), a, f64x2.mul(square(b), b)));
        fourthRun = f64x2.add(fourthRun, f64x2.add(square(square(a)), square(square(b))));
      }
      cubes += laneSum(cubeRun);
      fourths += laneSum(fourthRun);
    }
    for (let t = count & ~3; t < count; t++) {
      const z = (get(values, t) - lane0(origin) - lane0(shift)) * lane0(scale);
      cubes += z * z * z;
      fourths += z * z * (z * z);
    }
    // A constant series has no shape.
    setStatistic(row, CUBES, isFinite(lane0(scale)) ? cubes : NaN);
    setStatistic(row, FOURTHS, isFinite(lane0(scale)) ? fourths : NaN);
  }
  return true;
}
