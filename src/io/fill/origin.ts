/** Traces a value of a strip back to its date and its line, for messages. */

import { DROPPED } from "../../kernel/constants.js";
import { lineAt } from "./place.js";
import type { Strip } from "./strips.js";

/** The label of value number `index` of a strip. */
export function labelAt({ block, labelsAt }: Strip, index: number): number {
  const { labels, firstLabel = 0, shift } = block;
  const place = labelsAt + index;
  return (labels?.[place] ?? firstLabel + place) + (shift?.label ?? 0);
}

/** The row that a value of this slot had before sorting put it at `place`. Sorting keeps the order within a slot. */
function rowBeforeSorting(slots: Int32Array | Uint16Array, slot: number, place: number): number {
  let before = place - slots.filter((each) => each !== DROPPED && each < slot).length;
  return slots.findIndex((each) => each === slot && before-- === 0);
}

/** Where value number `index` of a strip came from, as the end of a sentence. */
export function originOf({ slot, values, block: { rows, file, shift } }: Strip, index: number): string {
  if (!rows) return file === undefined ? "in another column" : `in ${file}`;
  const { batches, valuesAt, slots } = rows;
  const place = values.byteOffset / Float64Array.BYTES_PER_ELEMENT - valuesAt + index;
  const row = slots ? rowBeforeSorting(slots, slot - (shift?.slot ?? 0), place) : place;
  const batch = batches.findLast(({ start }) => start <= row) ?? batches[0];
  const line = lineAt(batch.lines, row - batch.start) + (shift?.line ?? 0);
  return `on line ${line}${batch.file === undefined ? "" : ` of ${batch.file}`}`;
}
