/** The two copies of every LZ77 format. Both may write up to 15 bytes too many. */

/** Copies literal bytes. Only long runs use `memory.copy`, since each call of it leaves WebAssembly. */
export function copyLiteral(into: usize, from: usize, length: usize): void {
  v128.store(into, v128.load(from));
  if (length <= 16) return;
  if (length > 512) memory.copy(into, from, length);
  else for (let done: usize = 16; done < length; done += 16) v128.store(into + done, v128.load(from + done));
}

/** Repeats earlier output, which may overlap what is being written. */
export function copyMatch(into: usize, distance: usize, length: usize): void {
  const from = into - distance;
  if (distance >= 8)
    for (let done: usize = 0; done < length; done += 8) store<u64>(into + done, load<u64>(from + done));
  else for (let done: usize = 0; done < length; done++) store<u8>(into + done, load<u8>(from + done));
}
