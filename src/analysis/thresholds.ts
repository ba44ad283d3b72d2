/** Where further threads begin to pay. */

/** About half a second, in units of one return summed. Starting a pool takes a tenth of that. */
export const LONG_WORK = 5e8;

/** A reading thread takes about as long to start as reading this many bytes does. */
export const THREAD_BYTES = 12e6;
