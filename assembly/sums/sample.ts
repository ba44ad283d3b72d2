/**
 * Makes each asset's sample: its observations side by side, without gaps. Later passes over it are plain loops. Most
 * assets have gaps only before and after their life, and their sample is then the column itself, with nothing copied.
 */
import { CENTRE, NOISE, OBSERVATIONS, ORIGIN, SERIES_MEAN, SHIFT } from "../../src/generated/columns";
import { RUN, setSample, setStatistic } from "../sample";
import { absent, at, get, laneMax, laneSum, set, sum4, zero } from "../vector";
import { assets, bank, data, periods, stride } from "./walk";

/** A first estimate of the mean, which `spread` refines. It is not finite if a value is missing or infinite. */
function meanOf(values: usize, count: i32): f64 {
  let total: f64 = 0;
  for (let next = values, end = at(values, count & ~7); next < end; ) {
    let run = zero();
    for (const stop = next + min(RUN, end - next); next < stop; next += 64)
      run = f64x2.add(run, sum4(v128.load(next), v128.load(next, 16), v128.load(next, 32), v128.load(next, 48)));
    total += laneSum(run);
  }
  for (let t = count & ~7; t < count; t++) total += get(values, t);
  return total / f64(count);
}

/** Writes where the sample lies, and its means. Returns false if it is not clean. */
function describe(row: usize, values: usize, beside: usize, count: i32, isBesideClean: bool): bool {
  const mean = meanOf(values, count);
  const besideMean = beside == 0 || isBesideClean ? 0.0 : meanOf(beside, count);
  setSample(row, values, beside, count);
  setStatistic(row, OBSERVATIONS, f64(count));
  setStatistic(row, ORIGIN, mean);
  setStatistic(row, SHIFT, 0);
  setStatistic(row, CENTRE, mean);
  setStatistic(row, SERIES_MEAN, besideMean);
  return count == 0 || isFinite(mean + besideMean);
}

/** Writes the returns less a series, or with a `series` of 0 as they are. Returns the largest magnitude among them. */
function subtract(returns: usize, series: usize, count: i32, into: usize): f64 {
  let peak = zero();
  // The last two may overlap those before them, so that nothing past the end is touched.
  for (let t = 0; t < count; t += 2) {
    const offset = at(0, max(min(t, count - 2), 0));
    const values = count == 1 ? v128.load64_splat(returns) : v128.load(returns + offset);
    peak = f64x2.pmax(peak, f64x2.abs(values));
    v128.store(into + offset, series == 0 ? values : f64x2.sub(values, v128.load(series + offset)));
  }
  return laneMax(peak);
}

/** Keeps the periods that have a value and one beside it, without a branch. Returns their count. */
function closeGaps(values: usize, beside: usize, count: i32, keptBeside: usize): i32 {
  let kept = 0;
  for (let t = 0; t < count; t++) {
    const value = get(values, t);
    const other = get(beside == 0 ? values : beside, t);
    set(values, kept, value);
    set(keptBeside, kept, other);
    kept += i32(!isNaN(value)) & i32(!isNaN(other));
  }
  return kept;
}

/**
 * The samples of the tile's whole columns: the returns less `series`, with `beside` in step. Either may be 0 for none.
 * With a `recent` above 0, `beside` has that length, and each asset takes its last values wherever the asset ends.
 * Copies go to `spare` and `spareBeside`, each the size of the tile. Returns false if a return is infinite.
 */
export function sample(series: usize, beside: usize, recent: i32, spare: usize, spareBeside: usize): bool {
  for (let asset = 0; asset < assets; asset++) {
    const row = at(bank, asset);
    const column = data + usize(asset) * stride;
    let start = 0;
    let end = periods;
    while (
      start + 4 <= end &&
      i64x2.all_true(v128.and(absent(v128.load(at(column, start))), absent(v128.load(at(column, start), 16))))
    )
      start += 4;
    while (start < end && isNaN(get(column, start))) start++;
    while (start < end && isNaN(get(column, end - 1))) end--;
    let last = end;
    const endsWithSeries = recent > 0 && series != 0;
    while (endsWithSeries && start < last && isNaN(get(column, last - 1) - get(series, last - 1))) last--;

    const count = end - start;
    const own = beside == 0 ? 0 : at(beside, recent > 0 ? recent - last + start : start);
    setStatistic(row, NOISE, 0);
    if (series == 0 && describe(row, at(column, start), own, count, recent > 0)) continue;

    const copy = at(spare, asset * periods);
    const peak = subtract(at(column, start), series == 0 ? 0 : at(series, start), count, copy);
    if (peak == Infinity) return false;
    if (series != 0) setStatistic(row, NOISE, f64.EPSILON * peak);
    if (series != 0 && describe(row, copy, own, count, recent > 0)) continue;

    const copyBeside = at(spareBeside, asset * periods);
    if (!describe(row, copy, beside == 0 ? 0 : copyBeside, closeGaps(copy, own, count, copyBeside), recent > 0))
      return false;
  }
  return true;
}
