/** Central moments. A distance from the mean is taken in two steps, since the mean itself may not fit a double. */
import {
  CENTRE,
  CUBES,
  FOURTHS,
  NOISE,
  OBSERVATIONS,
  ORIGIN,
  OWN_SQUARES,
  SHIFT,
  SQUARES,
} from "../../src/generated/columns";
import { besideOf, countOf, RUN, setStatistic, splatOf, statistic, twoAt, valuesOf } from "../sample";
import { at, get, lane0, laneSum, mulAdd, square, sum4, zero } from "../vector";

function distance(values: v128, origin: v128, shift: v128): v128 {
  return f64x2.sub(f64x2.sub(values, origin), shift);
}

/** Sets the sum of the squared distances. Returns that keep a fixed distance from a series differ only by rounding once it is subtracted. */
function setSquares(row: usize, squares: f64): bool {
  const noise = statistic(row, NOISE);
  setStatistic(row, SQUARES, squares > noise * noise * statistic(row, OBSERVATIONS) ? squares : 0);
  return countOf(row) == 0 || isFinite(squares);
}

/** The sum of the squared distances. Their plain sum tells how far the origin lies from the mean, and corrects both. */
export function spread(first: usize, assets: i32): bool {
  for (let row = first; row < at(first, assets); row += 8) {
    const values = valuesOf(row);
    const count = countOf(row);
    const origin = splatOf(row, ORIGIN);
    let sum: f64 = 0;
    let squares: f64 = 0;
    for (let next = values, end = at(values, count & ~7); next < end; ) {
      let sumRun = zero();
      let squareRun = zero();
      for (const stop = next + min(RUN, end - next); next < stop; next += 64) {
        const a = f64x2.sub(v128.load(next), origin);
        const b = f64x2.sub(v128.load(next, 16), origin);
        const c = f64x2.sub(v128.load(next, 32), origin);
        const d = f64x2.sub(v128.load(next, 48), origin);
        sumRun = f64x2.add(sumRun, sum4(a, b, c, d));
        squareRun = f64x2.add(squareRun, sum4(square(a), square(b), square(c), square(d)));
      }
      sum += laneSum(sumRun);
      squares += laneSum(squareRun);
    }
    for (let t = count & ~7; t < count; t++) {
      const d = get(values, t) - lane0(origin);
      sum += d;
      squares += d * d;
    }
    const shift = sum / f64(count);
    setStatistic(row, SHIFT, shift);
    setStatistic(row, CENTRE, lane0(origin) + shift);
    if (!setSquares(row, squares - shift * sum)) return false;
  }
  return true;
}

/** The same sum as a statistic of its own. It puts back the mean, so that no other measure depends on this one. */
export function ownSquares(first: usize, assets: i32): bool {
  for (let row = first; row < at(first, assets); row += 8) {
    const centre = statistic(row, CENTRE);
    if (!spread(row, 1)) return false;
    setStatistic(row, OWN_SQUARES, statistic(row, SQUARES));
    setStatistic(row, CENTRE, centre);
  }
  return true;
}

/** The same with the weights that lie beside the sample, around its weighted mean. */
export function weightedSpread(first: usize, assets: i32): bool {
  for (let row = first; row < at(first, assets); row += 8) {
    const values = valuesOf(row);
    const weights = besideOf(row);
    const origin = splatOf(row, ORIGIN);
    const shift = splatOf(row, SHIFT);
    let squares: f64 = 0;
    for (let offset: usize = 0, end = at(0, countOf(row)); offset < end; ) {
      let run = zero();
      for (const stop = min(offset + RUN, end); offset < stop; offset += 16)
        run = mulAdd(
          twoAt(weights, offset, end, zero()),
          square(distance(twoAt(values, offset, end, origin), origin, shift)),
          run,
        );
      squares += laneSum(run);
    }
    if (!setSquares(row, squares)) return false;
  }
  return true;
}

/** After `spread`: the sums of the third and fourth powers of the distances, in deviations, so that none can overflow. */
export function shape(first: usize, assets: i32): bool {
  for (let row = first; row < at(first, assets); row += 8) {
    const values = valuesOf(row);
    const count = countOf(row);
    const origin = splatOf(row, ORIGIN);
    const shift = splatOf(row, SHIFT);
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
