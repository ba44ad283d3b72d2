/** Touches every byte and does the least possible with it: the floor for any pass over memory. */
export function read(from: usize, to: usize): bool {
  let a = i64x2.splat(0);
  let b = a;
  for (let next = from; next < to; next += 64) {
    a = v128.or(a, v128.or(v128.load(next), v128.load(next, 16)));
    b = v128.or(b, v128.or(v128.load(next, 32), v128.load(next, 48)));
  }
  return v128.any_true(v128.or(a, b));
}
