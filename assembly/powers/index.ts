/**
 * The passes over a tile for powers of shortfalls and for squared gains. They work as those of the sums kernel do, in its
 * memory. Few measures need them, so they are a binary of their own, which most bundles leave out.
 */
import { flagsOf } from "../sums/step";
import { walkSmall } from "../sums/walk";
import { Deepest } from "./deepest";
import { GainSquares } from "./gainSquares";
import { Powers } from "./powers";
import { WholePowers } from "./wholePowers";

export { setScratch, setTile } from "../sums/walk";
export { setOrder } from "./powers";
export { weightedPowers } from "./weighted";

export function gainSquares(withSeries: bool, ties: bool): bool {
  return inline.always(walkSmall<GainSquares>(flagsOf(withSeries, ties)));
}

export function deepest(withSeries: bool, ties: bool): bool {
  return inline.always(walkSmall<Deepest>(flagsOf(withSeries, ties)));
}

export function powers(withSeries: bool, ties: bool): bool {
  return inline.always(walkSmall<Powers>(flagsOf(withSeries, ties)));
}

export function wholePowers(withSeries: bool): bool {
  return inline.always(walkSmall<WholePowers>(flagsOf(withSeries, false)));
}
