/** Small steps on short lists. Loops over returns belong in assembly/. */

/** Any list that can be reduced, typed arrays too. */
interface List<Item> {
  reduce(step: (found: number, item: Item) => number, start: number): number;
}

type Measure<Item> = (item: Item) => number;

export const sumOf = <Item>(items: List<Item>, of: Measure<Item> = Number): number =>
  items.reduce((sum, item) => sum + of(item), 0);

/** Infinity for an empty list. */
export const leastOf = <Item>(items: List<Item>, of: Measure<Item> = Number): number =>
  items.reduce((least, item) => Math.min(least, of(item)), Infinity);

/** −Infinity for an empty list. */
export const greatestOf = <Item>(items: List<Item>, of: Measure<Item> = Number): number =>
  items.reduce((greatest, item) => Math.max(greatest, of(item)), -Infinity);

export const totalLength = (lists: readonly { length: number }[]): number => sumOf(lists, ({ length }) => length);

/** Some arrays end to end, in one that `allocate` makes. */
export function concatenated<Whole extends Float64Array | Uint8Array>(
  arrays: Whole[],
  allocate: (length: number) => Whole,
): Whole {
  const whole = allocate(totalLength(arrays));
  let filled = 0;
  for (const array of arrays) {
    whole.set(array, filled);
    filled += array.length;
  }
  return whole;
}
