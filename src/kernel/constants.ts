/**
 * What the kernels and their callers agree on. Both compilers read this file, so it holds integer constants only.
 */

// A bank holds the inputs and results of passes: one column per field, one row per asset of the batch.

export const TARGET = 0;
export const TOLERANCE = 1;
export const OBSERVATIONS = 2;
export const BELOW = 3;
export const ABOVE = 4;
export const SHORTFALL = 5;
export const SQUARES = 6;
export const GAIN = 7;
export const DEEPEST = 8;
export const POWER = 9;
export const LOWEST = 10;
export const HIGHEST = 11;
export const SERIES_MEAN = 12;
export const SERIES_SQUARES = 13;
export const CROSS = 14;
export const BANK_COLUMNS = 15;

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

/** Periods that the semicovariance kernel multiplies at once, and the assets of a strip. A strip fills half the L1 cache. */
export const SLICE = 128;
export const STRIP = 16;
/** A slice of one asset on the left of the product, and of a strip on the right. assembly/portfolio/product.ts lays them out. */
export const LIST_DOUBLES = SLICE + SLICE / 4 + 8;
export const STRIP_DOUBLES = STRIP * SLICE + 2 * STRIP;

/** Periods that the optimiser multiplies at once. It is no power of two, which keeps the rows in different cache sets. */
export const GRAM_SLICE = 264;

// What the rolling kernel sums over a window.

export const TERM_OBSERVATIONS = 0;
export const TERM_BELOW = 1;
export const TERM_ABOVE = 2;
export const TERM_SHORTFALL = 3;
export const TERM_SQUARES = 4;
export const TERM_GAIN = 5;
export const TERM_EXCESS = 6;
export const TERM_POWER = 7;
/** Doubles of a track before its ring. A track also needs two doubles for each period of the window, and four more. */
export const TRACK_HEADER = 6;

// What the CSV kernel found in a cell.

export const CELL_EMPTY = 0;
export const CELL_NUMBER = 1;
/** A number with a percent sign, already divided by 100. */
export const CELL_PERCENT = 2;
/** Anything else. The reader takes it from here. */
export const CELL_OTHER = 3;

// What a column of values has shown so far.

export const SAW_NUMBER = 1;
/** A number other than 0 without a percent sign. */
export const SAW_PLAIN = 2;
export const SAW_PERCENT = 4;
export const SAW_OTHER = 8;

/** The code of a null. */
export const NULL_CODE = -1;
/** The label and the slot of a row that is left out. */
export const DROPPED = -1;
/** The label or the slot of a code that has not been interpreted. */
export const UNKNOWN = -2;

// Kinds of stored numbers.

export const FLOATS = 0;
export const SIGNED = 1;
export const UNSIGNED = 2;

// What becomes of a second value for one asset and date.

export const REFUSE = 0;
export const KEEP_FIRST = 1;
export const KEEP_LAST = 2;
