/**
 * The quantile and the mean of the tail of every window, in O(log window) a step. One heap holds the tail, negated so
 * that its highest value is on top, and another holds the rest. A tree of sums over the window's slots adds up the tail
 * afresh along one path, so a value that has left leaves no trace.
 */
import { positionOf } from "../quantile";
import { at, get, set } from "../vector";

// A heap is its count, and then from 1 on its entries: a key, and the slot of the window that it came from.
const ENTRY: usize = 16;
const SLOT: usize = 8;

/** For each slot, the address of its entry. */
let entries: usize = 0;

function sizeOf(heap: usize): i32 {
  return load<i32>(heap);
}

function entryAt(heap: usize, place: i32): usize {
  return heap + ENTRY * usize(place);
}

function write(entry: usize, key: f64, slot: i32): void {
  store<f64>(entry, key);
  store<i32>(entry, slot, SLOT);
  store<usize>(at(entries, slot), entry);
}

function move(from: usize, to: usize): void {
  write(to, load<f64>(from), load<i32>(from, SLOT));
}

/** Puts an entry into the hole at `place`, or as far above or below it as the order of the heap needs. */
function settle(heap: usize, place: i32, key: f64, slot: i32): void {
  for (; place > 1 && key < load<f64>(entryAt(heap, place >> 1)); place >>= 1)
    move(entryAt(heap, place >> 1), entryAt(heap, place));
  for (let child = 2 * place, size = sizeOf(heap); child <= size; child = 2 * place) {
    child += i32(child < size) & i32(load<f64>(entryAt(heap, child + 1)) < load<f64>(entryAt(heap, child)));
    if (load<f64>(entryAt(heap, child)) >= key) break;
    move(entryAt(heap, child), entryAt(heap, place));
    place = child;
  }
  write(entryAt(heap, place), key, slot);
}

function insert(heap: usize, key: f64, slot: i32): void {
  store<i32>(heap, sizeOf(heap) + 1);
  settle(heap, sizeOf(heap), key, slot);
}

function remove(heap: usize, entry: usize): void {
  const last = entryAt(heap, sizeOf(heap));
  store<i32>(heap, sizeOf(heap) - 1);
  if (entry != last) settle(heap, i32((entry - heap) / ENTRY), load<f64>(last), load<i32>(last, SLOT));
}

/** Whether the mean of the tail is wanted. */
let sumsTail = false;

/** Node 1 is the sum of all. The slots are the nodes from `window` on. */
function setTerm(tree: usize, window: i32, slot: i32, value: f64): void {
  if (!sumsTail) return;
  let node = window + slot;
  set(tree, node, value);
  for (node >>= 1; node > 0; node >>= 1) set(tree, node, get(tree, 2 * node) + get(tree, 2 * node + 1));
}

/** For one lane of the arrays, where `means` may be 0 for none. `room` takes 7 doubles for each period of the window, and 8 more. */
export function rollTails(
  sample: usize,
  count: i32,
  window: i32,
  share: f64,
  room: usize,
  quantiles: usize,
  means: usize,
): void {
  const tail = room;
  const rest = entryAt(tail, window + 2);
  const tree = entryAt(rest, window + 2);
  entries = at(tree, 2 * window);
  sumsTail = means != 0;
  store<i32>(tail, 0);
  store<i32>(rest, 0);
  memory.fill(tree, 0, at(0, 2 * window));

  for (let t = 0, slot = 0; t < count; t++, slot = slot + 1 == window ? 0 : slot + 1) {
    const value = get(sample, 2 * t);
    const leaves = t >= window && !isNaN(get(sample, 2 * (t - window)));
    const entry = load<usize>(at(entries, slot));
    // Mostly a value outside the tail takes the place of another, and the counts stay as they are.
    if (leaves && entry > rest && -value <= load<f64>(tail, ENTRY))
      settle(rest, i32((entry - rest) / ENTRY), value, slot);
    else {
      if (leaves) remove(entry < rest ? tail : rest, entry);
      if (leaves && entry < rest) setTerm(tree, window, slot, 0);
      if (sizeOf(tail) > 0 && -value > load<f64>(tail, ENTRY)) {
        insert(tail, -value, slot);
        setTerm(tree, window, slot, value);
      } else if (!isNaN(value)) insert(rest, value, slot);
    }

    const observations = sizeOf(tail) + sizeOf(rest);
    if (observations == 0) continue;
    const position = positionOf(observations, share);
    const wanted = i32(position) + 1;
    while (sizeOf(tail) != wanted) {
      const grows = sizeOf(tail) < wanted;
      const top = entryAt(grows ? rest : tail, 1);
      const key = load<f64>(top);
      const moved = load<i32>(top, SLOT);
      remove(grows ? rest : tail, top);
      insert(grows ? tail : rest, -key, moved);
      setTerm(tree, window, moved, grows ? key : 0);
    }
    const low = -load<f64>(tail, ENTRY);
    const fraction = position - floor(position);
    set(quantiles, 2 * t, fraction > 0 ? low + fraction * (load<f64>(rest, ENTRY) - low) : low);
    if (sumsTail) set(means, 2 * t, get(tree, 1) / f64(wanted));
  }
}
