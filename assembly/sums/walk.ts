/** Walks a tile of either layout block by block. Each pass returns false if a return is infinite or a sum overflowed. */
import { COLUMN_BLOCK, RECORD_BYTES, ROW_BLOCK } from "../../src/kernel/constants";
import { absent, at, zero } from "../vector";
import { closeRecord, openRecord } from "./bank";
import { sumBlock, writeMasks } from "./block";
import { PASS_ALL, PASS_DEEPEST, PASS_MEAN, PASS_POWER, PASS_SERIES_MEAN, PASS_SPREAD, PASS_SQUARES } from "./kinds";
import { R_LOWEST, R_TARGET } from "./record";

// The current tile.
let periodMajor: bool = false;
let bank: usize = 0;
let records: usize = 0;
let series: usize = 0;
let data: usize = 0;
let stride: usize = 0;
let assets: i32 = 0;
let periods: i32 = 0;
let opens: bool = false;
let closesAt: f64 = 0;

/**
 * A mean sums differences from the asset's first observation, which makes the mean of a constant exact. This looks
 * for that observation in a block, unless the lane has seen one already.
 */
function findOrigin(kind: i32, withSeries: bool, from: usize, step: usize, by: usize, count: i32, lane: usize): void {
  for (let period = 0; period < count; period++) {
    const value = load<f64>(from + usize(period) * step);
    const beside = withSeries ? load<f64>(at(by, period)) : 0.0;
    if (!isNaN(value) && !isNaN(beside)) {
      store<f64>(lane + R_TARGET, kind == PASS_MEAN ? value : beside);
      return;
    }
  }
}

function hasNoObservation(lane: usize): bool {
  return load<f64>(lane + R_LOWEST) == Infinity;
}

function findOrigins(
  kind: i32,
  withSeries: bool,
  rows: bool,
  from: usize,
  step: usize,
  by: usize,
  count: i32,
  record: usize,
): void {
  if (hasNoObservation(record) && (rows || hasNoObservation(record + 8))) {
    findOrigin(kind, withSeries, from, step, by, count, record);
    if (!rows) v128.store(record + R_TARGET, v128.load64_splat(record + R_TARGET));
  }
  if (rows && hasNoObservation(record + 8)) findOrigin(kind, withSeries, from + 8, step, by, count, record + 8);
}

function walk(kind: i32, withSeries: bool, ties: bool, rows: bool): bool {
  const isMean = kind == PASS_MEAN || kind == PASS_SERIES_MEAN;
  const hasHopefulLoop = (kind == PASS_SQUARES && !ties) || (kind == PASS_MEAN && !withSeries);
  const blockPeriods = rows ? ROW_BLOCK : COLUMN_BLOCK;
  const step: usize = rows ? stride : 16;
  const periodBytes: usize = rows ? stride : 8;
  let alarm = zero();
  // Gaps at the start of a block announce themselves. Scattered ones do not, so after those we stop hoping for a while.
  let scattered = false;

  // Columns take turns block by block, one from each quarter of the tile. The processor then prefetches along several
  // streams at once, which reads memory faster than one stream can.
  const leaders = rows ? assets : (assets + 3) >> 2;

  for (let leader = 0; leader < leaders; leader += rows ? 2 : 1) {
    for (let period = 0; period == 0 || period < periods; period += blockPeriods) {
      const count = min(blockPeriods, periods - period);
      const by = at(series, period);
      let record = rows ? records + usize(leader >> 1) * RECORD_BYTES : records;
      let asset = leader;
      do {
        const row = at(bank, asset);
        const block = (rows ? at(data, asset) : data + usize(asset) * stride) + usize(period) * periodBytes;
        if (opens && period == 0) inline.always(openRecord(kind, ties, rows, row, record));
        if (isMean) inline.always(findOrigins(kind, withSeries, rows, block, periodBytes, by, count, record));

        const startsMissing = v128.any_true(absent(v128.load(block)));
        let summed = false;
        if (hasHopefulLoop) {
          const hope = !scattered && !startsMissing;
          summed = hope && inline.always(sumBlock(kind, withSeries, ties, rows, true, block, step, by, count, record));
        }
        if (!summed) {
          const whole = inline.always(sumBlock(kind, withSeries, ties, rows, false, block, step, by, count, record));
          scattered = !whole && !startsMissing;
        }

        if (period + count == periods && closesAt >= 0) {
          let lanes = inline.always(closeRecord(kind, withSeries, ties, rows, closesAt, row, record));
          // The partner of an odd last asset is whatever lies next in the tile.
          if (rows && asset + 1 == assets) lanes = i64x2.replace_lane(lanes, 1, 0);
          alarm = v128.or(alarm, lanes);
        }
        record += RECORD_BYTES;
        asset += leaders;
      } while (!rows && asset < assets);
    }
  }
  return !v128.any_true(alarm);
}

function walkEither(kind: i32, withSeries: bool, ties: bool): bool {
  return periodMajor
    ? inline.always(walk(kind, withSeries, ties, true))
    : inline.always(walk(kind, withSeries, ties, false));
}

/** Says where the records, the per-period series and 128 bytes for masks lie. */
export function setScratch(recordsAt: usize, seriesAt: usize, masksAt: usize): void {
  writeMasks(masksAt);
  records = recordsAt;
  series = seriesAt;
}

/**
 * Describes the tile for the next pass. `tileStride` is the bytes from one asset to the next, or with `rows` from one
 * period to the next. Series that span several tiles take one pass over each: `done` of `total` periods came before.
 * Asset-major data can span tiles only one asset at a time.
 */
export function setTile(
  rows: bool,
  bankAt: usize,
  tileAt: usize,
  tileStride: usize,
  tileAssets: i32,
  tilePeriods: i32,
  done: f64,
  total: f64,
): void {
  periodMajor = rows;
  bank = bankAt;
  data = tileAt;
  stride = tileStride;
  assets = tileAssets;
  periods = tilePeriods;
  opens = done == 0;
  closesAt = done + f64(tilePeriods) == total ? total : -1;
}

// The common passes each get a loop of their own. The rarer ones test flags and layout as they go, for a small binary.

export function squares(): bool {
  return inline.always(walkEither(PASS_SQUARES, false, false));
}

export function squaresBelowSeries(): bool {
  return inline.always(walkEither(PASS_SQUARES, true, false));
}

export function squaresBelowMean(): bool {
  return inline.always(walkEither(PASS_SQUARES, false, true));
}

export function all(): bool {
  return inline.always(walkEither(PASS_ALL, false, false));
}

export function allWithFlags(withSeries: bool, ties: bool): bool {
  return inline.always(walkEither(PASS_ALL, withSeries, ties));
}

export function mean(): bool {
  return inline.always(walkEither(PASS_MEAN, false, false));
}

export function meanBesideSeries(): bool {
  return inline.always(walk(PASS_MEAN, true, false, periodMajor));
}

export function seriesMean(): bool {
  return inline.always(walk(PASS_SERIES_MEAN, true, false, periodMajor));
}

export function spread(): bool {
  return inline.always(walkEither(PASS_SPREAD, false, false));
}

export function regression(): bool {
  return inline.always(walk(PASS_SPREAD, true, false, periodMajor));
}

export function deepest(withSeries: bool, ties: bool): bool {
  return inline.always(walk(PASS_DEEPEST, withSeries, ties, periodMajor));
}

export function powers(withSeries: bool, ties: bool): bool {
  return inline.always(walk(PASS_POWER, withSeries, ties, periodMajor));
}
