/** The option `out`: a caller's array for a result. Fresh memory costs more than most results take to compute. */
import { allocateValues } from "../allocate.js";
import { invalidOption, mismatch } from "../errors.js";
import { badOption } from "../options.js";
import { typeTag } from "../text.js";

function overlaps(out: Float64Array, input: unknown): boolean {
  if (!ArrayBuffer.isView(input) || input.buffer !== out.buffer) return false;
  const start = Math.max(input.byteOffset, out.byteOffset);
  return start < Math.min(input.byteOffset + input.byteLength, out.byteOffset + out.byteLength);
}

/** The array for a result of `length` values, which is computed from `inputs`. */
export function readOut(given: unknown, length: number, inputs: readonly unknown[], what: string): Float64Array {
  if (given === undefined) return allocateValues(length, what);
  if (typeTag(given) !== "Float64Array") throw badOption("out", given, "a Float64Array");
  const out = given as Float64Array;
  if (out.length !== length) {
    throw mismatch(`\`out\` has ${out.length} values, and the result has ${length}. Give it that length.`);
  }
  if (inputs.some((input) => overlaps(out, input))) {
    throw invalidOption("`out` overlaps the input, which it would overwrite. Give it memory of its own.");
  }
  return out;
}
