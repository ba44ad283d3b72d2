/** The passes over samples that have a benchmark beside them. */
import { CENTRE, CROSS, DOWNSIDE_SLOPE, SERIES_MEAN, SERIES_SQUARES } from "../../src/generated/columns";
import { CONDITIONAL, ESTRADA } from "../../src/kernel/constants";
import { besideOf, countOf, RUN, setStatistic, splatOf, twoAt, valuesOf } from "../sample";
import { at, get, lane0, laneCount, laneMax, laneSum, missing, mulAdd, square, TIE_SHARE, zero } from "../vector";

/**
 * The sums of the benchmark's squared distances from its mean, and of their products with those of the returns. The
 * plain sums of the distances correct them for what rounding has left in the two means.
 */
export function coMoments(first: usize, assets: i32): bool {
  for (let row = first; row < at(first, assets); row += 8) {
    const values = valuesOf(row);
    const others = besideOf(row);
    const count = countOf(row);
    const meanY = splatOf(row, CENTRE);
    const meanX = splatOf(row, SERIES_MEAN);
    let xs: f64 = 0;
    let ys: f64 = 0;
    let squares: f64 = 0;
    let products: f64 = 0;
    for (let offset: usize = 0, end = at(0, count & ~3); offset < end; ) {
      let xRun = zero();
      let yRun = zero();
      let squareRun = zero();
      let productRun = zero();
      for (const stop = min(offset + RUN, end); offset < stop; offset += 32) {
        const xA = f64x2.sub(v128.load(others + offset), meanX);
        const xB = f64x2.sub(v128.load(others + offset, 16), meanX);
        const yA = f64x2.sub(v128.load(values + offset), meanY);
        const yB = f64x2.sub(v128.load(values + offset, 16), meanY);
        xRun = f64x2.add(xRun, f64x2.add(xA, xB));
        yRun = f64x2.add(yRun, f64x2.add(yA, yB));
        squareRun = f64x2.add(squareRun, mulAdd(xA, xA, square(xB)));
        productRun = f64x2.add(productRun, mulAdd(xA, yA, f64x2.mul(xB, yB)));
      }
      xs += laneSum(xRun);
      ys += laneSum(yRun);
      squares += laneSum(squareRun);
      products += laneSum(productRun);
    }
    for (let t = count & ~3; t < count; t++) {
      const x = get(others, t) - lane0(meanX);
      const y = get(values, t) - lane0(meanY);
      xs += x;
      ys += y;
      squares += x * x;
      products += x * y;
    }
    if (!isFinite(squares + products)) return false;
    setStatistic(row, SERIES_SQUARES, squares - (xs / f64(count)) * xs);
    setStatistic(row, CROSS, products - (xs / f64(count)) * ys);
  }
  return true;
}

// What `sumBelow` found.
let periods: f64 = 0;
let sumX: f64 = 0;
let sumY: f64 = 0;
let squaresX: f64 = 0;
let productsXY: f64 = 0;

/** Sums over the periods in which the benchmark is below `cut`. x and y are it and the return less their shifts, and y is at most `cap`. */
function sumBelow(row: usize, cut: f64, shiftX: f64, shiftY: f64, cap: f64): void {
  const values = valuesOf(row);
  const others = besideOf(row);
  const cuts = f64x2.splat(cut);
  const shiftsX = f64x2.splat(shiftX);
  const shiftsY = f64x2.splat(shiftY);
  const caps = f64x2.splat(cap);
  let n = zero();
  let xs = n;
  let ys = n;
  let squares = n;
  let products = n;
  for (let offset: usize = 0, end = at(0, countOf(row)); offset < end; offset += 16) {
    const other = twoAt(others, offset, end, missing());
    const counts = f64x2.lt(other, cuts);
    const x = v128.and(f64x2.sub(other, shiftsX), counts);
    const y = v128.and(f64x2.pmin(caps, f64x2.sub(v128.load(values + offset), shiftsY)), counts);
    n = i64x2.sub(n, counts);
    xs = f64x2.add(xs, x);
    ys = f64x2.add(ys, y);
    squares = mulAdd(x, x, squares);
    products = mulAdd(x, y, products);
  }
  periods = laneCount(n);
  sumX = laneSum(xs);
  sumY = laneSum(ys);
  squaresX = laneSum(squares);
  productsXY = laneSum(products);
}

/** The slope with an intercept, over the periods below `cut`. */
function conditionalSlope(row: usize, cut: f64): f64 {
  // Measures from one of the benchmark's own values, so that a constant benchmark has a spread of exactly 0.
  let t = 0;
  while (t + 1 < countOf(row) && !(get(besideOf(row), t) < cut)) t++;
  const x = get(besideOf(row), t);
  const y = get(valuesOf(row), t);
  sumBelow(row, cut, x, y, Infinity);
  // Where the sums cancel, they are made again about their own means.
  if ((sumX / periods) * sumX > 0.99 * squaresX) sumBelow(row, cut, x + sumX / periods, y + sumY / periods, Infinity);
  const spread = squaresX - (sumX / periods) * sumX;
  return spread > 0 ? (productsXY - (sumX / periods) * sumY) / spread : NaN;
}

/** The mean of some values, as a distance from the first, so that a constant series gives exactly its value. */
function exactMean(values: usize, count: i32): f64 {
  const origin = v128.load64_splat(values);
  let distances = zero();
  for (let offset: usize = 0, end = at(0, count); offset < end; offset += 16)
    distances = f64x2.add(distances, f64x2.sub(twoAt(values, offset, end, origin), origin));
  return lane0(origin) + laneSum(distances) / f64(count);
}

/** The tolerance within which a return of the benchmark counts as equal to its mean. */
function toleranceOf(row: usize): f64 {
  let peak = zero();
  for (let offset: usize = 0, end = at(0, countOf(row)); offset < end; offset += 16)
    peak = f64x2.pmax(peak, f64x2.abs(twoAt(besideOf(row), offset, end, zero())));
  return TIE_SHARE * laneMax(peak);
}

/** `targets` has one for each asset. With `aroundMeans`, each side has its own mean instead. */
export function downsideSlopes(first: usize, assets: i32, definition: i32, aroundMeans: bool, targets: usize): bool {
  for (let asset = 0; asset < assets; asset++) {
    const row = at(first, asset);
    const centreX = aroundMeans ? exactMean(besideOf(row), countOf(row)) : get(targets, asset);
    const centreY = aroundMeans ? exactMean(valuesOf(row), countOf(row)) : centreX;
    const cut = aroundMeans ? centreX - toleranceOf(row) : centreX;
    if (definition != CONDITIONAL) sumBelow(row, cut, centreX, centreY, definition == ESTRADA ? 0 : Infinity);
    setStatistic(row, DOWNSIDE_SLOPE, definition == CONDITIONAL ? conditionalSlope(row, cut) : productsXY / squaresX);
    if (!isFinite(squaresX + productsXY)) return false;
  }
  return true;
}
