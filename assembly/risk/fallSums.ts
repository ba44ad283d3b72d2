/** The statistics of a sample's drawdowns. They share one pass, since each drawdown has to wait for the one before it. */
import {
  DEPTHS,
  FALL_COUNT,
  FALL_SQUARES,
  FALL_SUM,
  FALL_TAIL,
  LAST_FALL,
  LONGEST_FALL,
} from "../../src/generated/columns";
import { positionOf } from "../quantile";
import { countOf, setStatistic, twoAt, valuesOf } from "../sample";
import { at, get, lane0, laneSum, mulAdd, zero } from "../vector";
import { falls } from "./falls";
import { meanOfLowest } from "./select";

function sumFalls(row: usize, drawdowns: usize, count: i32): void {
  let sums = zero();
  let squares = zero();
  for (let offset: usize = 0, end = at(0, count); offset < end; offset += 16) {
    const fall = twoAt(drawdowns, offset, end, zero());
    sums = f64x2.sub(sums, fall);
    squares = mulAdd(fall, fall, squares);
  }
  setStatistic(row, FALL_SUM, laneSum(sums));
  setStatistic(row, FALL_SQUARES, laneSum(squares));
  setStatistic(row, LAST_FALL, 0 - get(drawdowns, count - 1));
}

/** Counts the falls, and adds up their depths. A branch at each start and end of a fall would often be mispredicted. */
function sumEpisodes(row: usize, drawdowns: usize, count: i32): void {
  let lowest = zero();
  let depths = zero();
  let length = 0;
  let longest = 0;
  let episodes = 0;
  for (let t = 0; t < count; t++) {
    const fall = v128.load64_splat(at(drawdowns, t));
    const isBelow = f64x2.lt(fall, zero());
    depths = f64x2.sub(depths, v128.andnot(lowest, isBelow));
    lowest = v128.and(f64x2.pmin(lowest, fall), isBelow);
    length = (length + 1) & i32x4.extract_lane(isBelow, 0);
    longest = max(longest, length);
    episodes += i32(length == 1);
  }
  setStatistic(row, DEPTHS, lane0(depths) - lane0(lowest));
  setStatistic(row, FALL_COUNT, f64(episodes));
  setStatistic(row, LONGEST_FALL, f64(longest));
}

/** `work` has room for one sample. The episodes are counted only if wanted, and the tail only for a `share` above 0. */
export function fallSums(first: usize, assets: i32, log: bool, wantsEpisodes: bool, share: f64, work: usize): bool {
  for (let row = first; row < at(first, assets); row += 8) {
    const count = countOf(row);
    if (count == 0) continue;
    falls(valuesOf(row), count, log, work);
    sumFalls(row, work, count);
    if (wantsEpisodes) sumEpisodes(row, work, count);
    if (share > 0) setStatistic(row, FALL_TAIL, 0 - meanOfLowest(work, count, i32(positionOf(count, share))));
  }
  return true;
}
