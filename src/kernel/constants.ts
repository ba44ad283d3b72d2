/**
 * What the kernels and their callers agree on. Both compilers read this file, so it holds integer constants only.
 */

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
export const TERM_GAIN_SQUARES = 8;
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
export const ADD_UP = 3;

/** The periods of a column that share one mark. */
export const STRETCH = 32;

// The definitions of the downside beta, in the order of their names.

export const CONDITIONAL = 0;
export const ESTRADA = 2;

/** The powers of ten that spelling a double may need. */
export const LOWEST_POWER_OF_TEN = -292;
export const HIGHEST_POWER_OF_TEN = 324;
