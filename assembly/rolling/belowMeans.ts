/**
 * The shortfalls of each window below its own mean, in O(log window) a step.
 *
 * A node is a run of steps, and it halves until few are left. Over a node the means lie in a narrow range. A return
 * that all its windows hold is either below that range and joins three sums, or above it and is forgotten, or within
 * it and waits in a list for the halves to decide. The sums are of depths below the range's floor. The floor only
 * rises on the way down, so moving them adds positive terms, and nothing cancels.
 */
import { at, get, lane0, lane1, laneMax, laneMin, laneSum, mulAdd, pair, set, square, zero } from "../vector";

const LEAF_STEPS = 8;
/** Sums are plain over this many returns, which keeps the error of a very long window small. */
const PLAIN_RUN = 1024;

// The arguments of the call under way. Arrays of steps are indexed from `origin`.
let returns: usize = 0;
let means: usize = 0;
let tolerances: usize = 0;
let counts: usize = 0;
let depths: usize = 0;
let squares: usize = 0;
let stackEnd: usize = 0;
let origin: i32 = 0;
let window: i32 = 0;
let sign: f64 = 1;

// A frame on the stack holds a node's floor and sums, and then its list: pairs of a value and how often it occurs.
const FLOOR = 0;
const COUNT = 1;
const DEPTH = 2;
const SQUARES = 3;
const LIST = 4;

function firstOf(step: i32): i32 {
  return max(step - window + 1, 0);
}

/** Adds a value to a frame's list, which ends at `end`, and returns the new end. */
function enlist(frame: usize, end: usize, value: f64, times: f64): usize {
  // Counts a repeated value instead of listing it again, since stale prices give many returns of 0.
  if (end > at(frame, LIST) && get(end, -2) == value) {
    set(end, -1, get(end, -1) + times);
    return end;
  }
  set(end, 0, value);
  set(end, 1, times);
  return end + 16;
}

/** Sorts the values at `from` up to `to` into a frame, two at a time. Returns the new end of its list. */
function sortInto(frame: usize, end: usize, ceiling: f64, from: usize, to: usize, isList: bool): usize {
  const floors = v128.load64_splat(at(frame, FLOOR));
  const ceilings = f64x2.splat(ceiling);
  const signs = f64x2.splat(sign);
  const one = f64x2.splat(1);
  const stride: usize = isList ? 16 : 8;
  while (from < to) {
    let count = zero();
    let depth = zero();
    let deepSquares = zero();
    for (const stop = from + min<usize>(to - from, stride * PLAIN_RUN); from < stop; from += 2 * stride) {
      let values = isList
        ? f64x2.shuffle(v128.load(from), v128.load(from, 16), 0, 2)
        : f64x2.mul(v128.load(from), signs);
      const times = isList ? f64x2.shuffle(v128.load(from), v128.load(from, 16), 1, 3) : one;
      if (from + stride == to) values = f64x2.replace_lane(values, 1, NaN);
      // A mask in place of a branch, which half of all returns would take.
      const isBelow = f64x2.lt(values, floors);
      const below = v128.and(f64x2.sub(floors, values), isBelow);
      const weighted = isList ? v128.and(f64x2.mul(times, below), isBelow) : below;
      count = f64x2.add(count, v128.and(times, isBelow));
      depth = f64x2.add(depth, weighted);
      deepSquares = mulAdd(weighted, below, deepSquares);
      const open = i64x2.bitmask(v128.andnot(f64x2.lt(values, ceilings), isBelow));
      if (open & 1) end = inline.always(enlist(frame, end, lane0(values), lane0(times)));
      if (open & 2) end = inline.always(enlist(frame, end, lane1(values), lane1(times)));
    }
    set(frame, COUNT, get(frame, COUNT) + laneSum(count));
    set(frame, DEPTH, get(frame, DEPTH) + laneSum(depth));
    set(frame, SQUARES, get(frame, SQUARES) + laneSum(deepSquares));
  }
  return end;
}

/** Writes the sums of steps `step` and `step` + 1, one in each lane. Periods `from` up to `to` are in the frame. */
function finishSteps(step: i32, frame: usize, end: usize, from: i32, to: i32): void {
  const mean = f64x2.mul(v128.load(at(means, step - origin)), f64x2.splat(sign));
  const tolerance = v128.load(at(tolerances, step - origin));
  let count = f64x2.splat(get(frame, COUNT));
  const rise = get(frame, COUNT) > 0 ? f64x2.sub(mean, f64x2.splat(get(frame, FLOOR))) : zero();
  const before = f64x2.splat(get(frame, DEPTH));
  let depth = f64x2.add(before, f64x2.mul(rise, count));
  let deepSquares = f64x2.add(f64x2.splat(get(frame, SQUARES)), f64x2.mul(rise, f64x2.add(before, depth)));

  for (let entry = at(frame, LIST); entry < end; entry += 16) {
    const d = f64x2.sub(mean, v128.load64_splat(entry));
    const isBelow = f64x2.gt(d, tolerance);
    const times = v128.load64_splat(entry, 8);
    count = f64x2.add(count, v128.and(times, isBelow));
    depth = f64x2.add(depth, f64x2.mul(times, v128.and(d, isBelow)));
    deepSquares = f64x2.add(deepSquares, f64x2.mul(times, square(v128.and(d, isBelow))));
  }
  // Both windows hold most of the other periods. Only the first holds its oldest, and only the second its newest.
  const one = f64x2.splat(1);
  const signs = f64x2.splat(sign);
  let values = f64x2.mul(
    pair(step + 1 >= window && firstOf(step) != from ? get(returns, firstOf(step)) : NaN, get(returns, step + 1)),
    signs,
  );
  for (let t = firstOf(step + 1); ; t++) {
    const d = f64x2.sub(mean, values);
    const isBelow = f64x2.gt(d, tolerance);
    count = f64x2.add(count, v128.and(one, isBelow));
    depth = f64x2.add(depth, v128.and(d, isBelow));
    deepSquares = f64x2.add(deepSquares, square(v128.and(d, isBelow)));
    if (t >= from && t < to) t = to;
    if (t > step) break;
    values = f64x2.mul(v128.load64_splat(at(returns, t)), signs);
  }
  v128.store(at(counts, step - origin), count);
  v128.store(at(depths, step - origin), depth);
  v128.store(at(squares, step - origin), deepSquares);
}

/** Opens a frame whose floor lies safely below the means of these steps. Returns a ceiling that no shortfall reaches. */
function openFrame(frame: usize, parent: usize, first: i32, stop: i32): f64 {
  let floors = f64x2.splat(Infinity);
  let ceilings = f64x2.splat(-Infinity);
  for (let step = first - origin; step < stop - origin; step += 2) {
    const mean = f64x2.mul(v128.load(at(means, step)), f64x2.splat(sign));
    const tolerance = v128.load(at(tolerances, step));
    floors = f64x2.pmin(floors, f64x2.sub(mean, f64x2.add(tolerance, tolerance)));
    ceilings = f64x2.pmax(ceilings, f64x2.sub(mean, f64x2.mul(tolerance, f64x2.splat(0.5))));
  }
  const floor = laneMin(floors);
  const count = get(parent, COUNT);
  const rise = count > 0 ? floor - get(parent, FLOOR) : 0.0;
  const depth = get(parent, DEPTH) + rise * count;
  set(frame, FLOOR, floor);
  set(frame, COUNT, count);
  set(frame, DEPTH, depth);
  set(frame, SQUARES, get(parent, SQUARES) + rise * (get(parent, DEPTH) + depth));
  return laneMax(ceilings);
}

/** The steps from `first` up to `stop`. The parent's frame, which ends at `end`, holds periods `from` up to `to`. */
function descend(first: i32, stop: i32, parent: usize, end: usize, from: i32, to: i32): void {
  const shared = firstOf(stop - 1);
  let frame = parent;
  const hasRoom = u64(end) + 16 * u64(first + 3 - shared) <= u64(stackEnd);
  if (shared <= first && hasRoom) {
    frame = end;
    const ceiling = openFrame(frame, parent, first, stop);
    if (from < 0) from = to = shared;
    end = inline.always(sortInto(frame, at(frame, LIST), ceiling, at(parent, LIST), end, true));
    end = inline.always(sortInto(frame, end, ceiling, at(returns, shared), at(returns, from), false));
    end = inline.always(sortInto(frame, end, ceiling, at(returns, to), at(returns, first + 1), false));
    from = shared;
    to = first + 1;
  }
  if (stop - first <= LEAF_STEPS) {
    for (let step = first; step < stop; step += 2) inline.always(finishSteps(step, frame, end, from, to));
    return;
  }
  const middle = first + (((stop - first) / 2 + LEAF_STEPS - 1) & -LEAF_STEPS);
  descend(first, middle, frame, end, from, to);
  descend(middle, stop, frame, end, from, to);
}

/**
 * Writes the count, the sum and the squares of the shortfalls for `count` steps from period `from` on. With a `flip`
 * of −1 they are those of the gains. A stack that is too small costs time, and changes no result.
 */
export function sumBelowMeans(
  returnsAt: usize,
  from: i32,
  count: i32,
  periodsPerWindow: i32,
  flip: f64,
  meansAt: usize,
  tolerancesAt: usize,
  stack: usize,
  stackDoubles: i32,
  countsAt: usize,
  depthsAt: usize,
  squaresAt: usize,
): void {
  returns = returnsAt;
  origin = from;
  window = periodsPerWindow;
  sign = flip;
  means = meansAt;
  tolerances = tolerancesAt;
  counts = countsAt;
  depths = depthsAt;
  squares = squaresAt;
  stackEnd = at(stack, stackDoubles);
  // Pads the means to an even count with NaN, which the floors ignore.
  set(means, count, NaN);
  memory.fill(stack, 0, 8 * LIST);
  descend(from, from + count, stack, at(stack, LIST), -1, -1);
}
