/** The sizes of work from which further threads pay off. */

/** About half a second, in units of one return summed. Starting a pool takes a tenth of that. */
export const LONG_WORK = 5e8;

/** Each reading thread gets at least this much. It must start and warm up, which takes about as long as reading these. */
export const THREAD_BYTES = 48e6;
