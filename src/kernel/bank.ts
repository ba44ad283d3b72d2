/**
 * The sizes of a bank, which holds the inputs and results of passes: one column per statistic, and one row per asset of
 * the batch. ../measures/statistics.ts names the columns. Both compilers read this file, so it holds integer constants only.
 */

/** The most assets in one kernel call. */
export const BATCH = 1024;
/** Doubles from one bank column to the next. The padding keeps the columns in different cache sets. */
export const BANK_STRIDE = BATCH + 8;
/** Bytes of running sums for one asset, or for one pair of period-major assets. */
export const RECORD_BYTES = 192;

// Sums are plain within a block and compensated across blocks. Blocks start at fixed periods, so a result does not
// depend on how the data was cut into tiles.

export const COLUMN_BLOCK = 256;
export const ROW_BLOCK = 32;
/** Doubles in an asset-major tile. It stays in the L2 cache between the copy and the passes. */
export const COLUMN_TILE = 16384;
