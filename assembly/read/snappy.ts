/** Snappy's raw format. */
import { copyLiteral, copyMatch } from "./copy";

/** Returns whether the input unpacks to exactly `size` bytes. */
export function unsnappy(from: usize, length: usize, into: usize, size: usize): bool {
  const end = from + length;
  const full = into + size;
  let next = from;
  let out = into;
  // It starts with its own size, as a varint.
  while (next < end && load<u8>(next) >= 128) next++;
  next++;

  while (next < end) {
    const tag = usize(load<u8>(next));
    const operand = load<usize>(next, 1);
    const kind = tag & 3;
    let count = (tag >> 2) + 1;
    if (kind == 0) {
      next++;
      if (count > 60) {
        next += count - 60;
        count = (operand & (usize(-1) >> (32 - 8 * (count - 60)))) + 1;
      }
      if (next > end || count > end - next || count > full - out) return false;
      inline.always(copyLiteral(out, next, count));
      next += count;
    } else {
      let distance = kind == 2 ? operand & 0xffff : operand;
      if (kind == 1) {
        count = ((tag >> 2) & 7) + 4;
        distance = ((tag >> 5) << 8) | (operand & 0xff);
      }
      next += kind == 3 ? 5 : kind + 1;
      if (distance - 1 >= out - into || count > full - out) return false;
      inline.always(copyMatch(out, distance, count));
    }
    out += count;
  }
  return next == end && out == full;
}
