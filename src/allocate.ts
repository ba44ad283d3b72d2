/** Large arrays, with an error of ours where they cannot be had. */
import { DownsideRiskError, overLimit } from "./errors.js";
import { grouped } from "./text.js";

/** The most values in one array that the library allocates: 16 GB. */
export const MAX_VALUES = 2_000_000_000;

export function tooLarge(what: string, values: number, limit: number): DownsideRiskError {
  return overLimit(
    `${what} would hold ${grouped(values)} values, and the limit is ${grouped(limit)}. Split the work by asset.`,
  );
}

export function allocateValues(count: number, what: string): Float64Array<ArrayBuffer> {
  if (count > MAX_VALUES) throw tooLarge(what, count, MAX_VALUES);
  try {
    return new Float64Array(count);
  } catch (cause) {
    const message = `${what} needs memory for ${grouped(count)} values, and this runtime refused it. Split the work by asset.`;
    throw new DownsideRiskError("TOO_LARGE", message, { cause });
  }
}
