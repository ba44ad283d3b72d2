/** The sizes of work from which further threads pay off. */

/** Each further thread gets at least so many nanoseconds of measuring. It must start and warm up, which takes nearly as long. */
export const LONG_WORK = 3e8;

/** Each reading thread gets at least this much. It must start and warm up, which takes about as long as reading these. */
export const THREAD_BYTES = 30e6;

/** Assets are measured in chunks of about so many nanoseconds, between which a thread can answer others. */
export const CHUNK_WORK = 1e7;

/** Below so many nanoseconds for each value, sending a copy to a helper takes about as long as the work does. */
export const WORTH_A_COPY = 40;
