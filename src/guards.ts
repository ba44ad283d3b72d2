/** Tells arrays of numbers and plain objects from other values, in whichever realm they were made. */
import { typeTag } from "./text.js";

/** One number per period. `NaN`, `null`, `undefined` and holes are missing. */
export type Series = readonly (number | null | undefined)[] | Float64Array | Float32Array;

export function isSeries(value: unknown): value is Series {
  if (Array.isArray(value) || value instanceof Float64Array) return true;
  return ArrayBuffer.isView(value) && /^Float(32|64)Array$/.test(typeTag(value));
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && Object.prototype.toString.call(value) === "[object Object]";
}
