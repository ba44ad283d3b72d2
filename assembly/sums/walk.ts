/**
 * Walks a tile of either layout block by block, for one pass. A pass is a class in passes/ with these methods:
 *
 * - `open` sets up a record from a row of the bank.
 * - `add` adds a block to the record, and returns whether the block had no gap.
 * - `addIfClean`, if there is one, is tried first. It assumes finite values and skips the work for missing and
 *   infinite ones. Either makes its sum non-finite; it then leaves the sums alone and returns false. Both loops add in
 *   the same order.
 * - `close` writes the results to the bank. It returns a value that is not finite where a return was infinite or a
 *   sum overflowed.
 */
import { COLUMN_BLOCK, COLUMN_TILE, RECORD_BYTES, ROW_BLOCK } from "../../src/kernel/bank";
import { absent, at, nanUnlessFinite, zero } from "../vector";
import { ROWS, setStepScratch } from "./step";

// The current tile.
let periodMajor: bool = false;
export let bank: usize = 0;
let records: usize = 0;
let series: usize = 0;
export let data: usize = 0;
export let stride: usize = 0;
export let assets: i32 = 0;
export let periods: i32 = 0;
let opens: bool = false;
let closes: bool = false;

/** `rows` is an argument of its own. Passed among the flags, the optimiser merges the two layouts' loops into one. */
function walkAs<Pass>(options: i32, rows: bool): bool {
  // A pass has no fields. Its class only picks the methods, when this is compiled.
  const pass = changetype<Pass>(0);
  const flags = rows ? options | ROWS : options & ~ROWS;
  const blockPeriods = rows ? ROW_BLOCK : COLUMN_BLOCK;
  const periodBytes: usize = rows ? stride : 8;
  let alarm = zero();
  // Blocks try the loop for data without gaps first. After scattered gaps they skip that try for a while.
  let scattered = false;
  // Short columns stay in one loop, because switching between two defeats the processor's prefetcher.
  const keepsToOneLoop = !rows && periods <= COLUMN_BLOCK && assets * periods > COLUMN_TILE;

  // It reads in the order of the addresses, which is what every processor prefetches best or nearly so.
  for (let asset = 0; asset < assets; asset += rows ? 2 : 1) {
    const record = rows ? records + usize(asset >> 1) * RECORD_BYTES : records;
    const row = at(bank, asset);
    let block = rows ? at(data, asset) : data + usize(asset) * stride;
    if (opens) inline.always(pass.open(record, row, flags));

    for (let period = 0; period < periods; period += blockPeriods, block += usize(blockPeriods) * periodBytes) {
      const count = min(blockPeriods, periods - period);
      const by = at(series, period);
      const startsMissing = v128.any_true(absent(v128.load(block)));
      const mayBeClean = !keepsToOneLoop && !scattered && !startsMissing;
      let added = false;
      if (isDefined(pass.addIfClean))
        added = mayBeClean && inline.always(pass.addIfClean(record, block, stride, by, count, flags));
      if (!added) scattered = !inline.always(pass.add(record, block, stride, by, count, flags)) && !startsMissing;
    }

    if (!closes) continue;
    let lanes = absent(nanUnlessFinite(inline.always(pass.close(record, row, flags))));
    // The partner of an odd last asset is whatever lies next in the tile.
    if (rows && asset + 1 == assets) lanes = i64x2.replace_lane(lanes, 1, 0);
    alarm = v128.or(alarm, lanes);
  }
  return !v128.any_true(alarm);
}

/** Compiles a loop for each layout. It returns false if a return is infinite or a sum overflowed. */
export function walkFast<Pass>(flags: i32): bool {
  return periodMajor ? inline.always(walkAs<Pass>(flags, true)) : inline.always(walkAs<Pass>(flags, false));
}

/** The same with one loop that tests the layout as it goes, for a small binary. */
export function walkSmall<Pass>(flags: i32): bool {
  return inline.always(walkAs<Pass>(flags, periodMajor));
}

/** Says where the records, the per-period series and 192 bytes for last steps lie. A series must end in a step of zeros. */
export function setScratch(recordsAt: usize, seriesAt: usize, stepAt: usize): void {
  setStepScratch(stepAt);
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
  closes = done + f64(tilePeriods) == total;
}
