/**
 * The layout of a bank, which holds the inputs and results of passes: one column per statistic, and one row per asset of
 * the batch. `Statistics` in ../measures/statistics.ts says what each means. Both compilers read this file, so it holds
 * integer constants only.
 */

export const TARGET = 0;
export const TOLERANCE = 1;
export const OBSERVATIONS = 2;
export const BELOW = 3;
export const ABOVE = 4;
export const SHORTFALL = 5;
export const SQUARES = 6;
export const GAIN = 7;
export const GAIN_SQUARES = 8;
export const EXCESS = 9;
export const DEEPEST = 10;
export const POWER = 11;
export const LOWEST = 12;
export const HIGHEST = 13;
export const SERIES_MEAN = 14;
export const SERIES_SQUARES = 15;
export const CROSS = 16;
export const REDUCED = 17;
export const REDUCED_BELOW = 18;
export const REDUCED_ABOVE = 19;
export const MEAN = 20;

// An asset's sample: the place of its values and of the series beside them, and their count, which is also an integer length. Its mean is the sum of
// an origin near it and a shift. Noise is the spread that subtracting a series may have caused.

export const PLACE = 21;
export const LENGTH = 22;
export const COUNT = 23;
export const ORIGIN = 24;
export const SHIFT = 25;
export const CENTRE = 26;
export const NOISE = 27;

export const CUBES = 28;
export const FOURTHS = 29;
export const GROWTH = 30;
export const DOUBLINGS = 31;
export const TROUGH = 32;
export const FALL_SQUARES = 33;
export const QUANTILE = 34;
export const TAIL_MEAN = 35;
export const RANGE_RATIO = 36;
export const UP_CAPTURE = 37;
export const DOWN_CAPTURE = 38;
export const DOWNSIDE_SLOPE = 39;
export const RISK_FREE = 40;
export const PER_YEAR = 41;

export const BANK_COLUMNS = 42;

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
