/** Writes rows of text. Every text that it is given ends with a zero byte. */
import { at4 } from "../read/heap";
import { get } from "../vector";
import { spellNumber } from "./number";

/** Where the latest call of `spellRows` stopped writing. */
let next: usize = 0;

export function nextByte(): usize {
  return next;
}

/** Copies a text, and returns its length. It may overwrite 16 bytes more. */
function copyText(from: usize, to: usize): usize {
  let length: usize = 0;
  let ends = 0;
  for (; ends == 0; length += 16) {
    const bytes = v128.load(from + length);
    v128.store(to + length, bytes);
    ends = i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(0)));
  }
  return length - 16 + usize(ctz(ends));
}

/**
 * Writes rows from `row` on, until there are `rows` or one ends past `limit`. Returns the first row that is left.
 * `fixed` has the address of the text before each cell and of that after the last, and then those of the texts for NaN,
 * ∞ and −∞. Each column has either the address of its numbers in `numbers`, or that of its next text in `texts`.
 */
export function spellRows(
  fixed: usize,
  numbers: usize,
  texts: usize,
  columns: i32,
  row: i32,
  rows: i32,
  into: usize,
  limit: usize,
): i32 {
  let to = into;
  for (; row < rows && to <= limit; row++) {
    for (let column = 0; column < columns; column++) {
      to += inline.always(copyText(load<usize>(at4(fixed, column)), to));
      const values = load<usize>(at4(numbers, column));
      if (values == 0) {
        const text = load<usize>(at4(texts, column));
        const length = copyText(text, to);
        store<usize>(at4(texts, column), text + length + 1);
        to += length;
        continue;
      }
      const value = get(values, row);
      if (isFinite(value)) to = inline.always(spellNumber(value, to));
      else
        to += inline.always(copyText(load<usize>(at4(fixed, columns + 1 + i32(value > 0) + 2 * i32(value < 0))), to));
    }
    to += copyText(load<usize>(at4(fixed, columns)), to);
  }
  next = to;
  return row;
}
