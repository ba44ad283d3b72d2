/** A measure over every window against a target, in O(1) a step. The kernel takes two assets at a time. */
import { copySeries, LARGEST_RETURN } from "../data/series.js";
import type { Table } from "../data/table.js";
import { exceeds, fixedTarget, type Target } from "../data/target.js";
import {
  TERM_ABOVE,
  TERM_BELOW,
  TERM_EXCESS,
  TERM_GAIN,
  TERM_OBSERVATIONS,
  TERM_POWER,
  TERM_SHORTFALL,
  TERM_SQUARES,
  TRACK_HEADER,
} from "../kernel/constants.js";
import { openRolling } from "../kernel/rolling.js";
import { type Field, MEASURES } from "../measures/catalog.js";
import { type Formula, kappa, moment, omega, upsidePotential } from "../measures/formulas.js";
import type { RollingJob } from "./windowJob.js";

/** Periods per kernel call. The returns and sums of one run stay in cache. */
const RUN = 2560;

/** The term of the lower moment, by its order. */
const LOWER_TERMS: Record<number, number | undefined> = { 0: TERM_BELOW, 1: TERM_SHORTFALL, 2: TERM_SQUARES };
/** The term that a ratio has on top. */
const UPPER_TERMS = /* @__PURE__ */ new Map<Formula, number>([
  [kappa, TERM_EXCESS],
  [omega, TERM_GAIN],
  [upsidePotential, TERM_GAIN],
]);

/** A window that covers all periods expands, and needs no ring. */
function trackFor(window: number, periods: number): { ring: number; track: number } {
  const ring = window < periods ? window : 0;
  return { ring, track: TRACK_HEADER + 2 * ring + 4 };
}

/** Two assets on their way through the kernel. An odd last asset fills both lanes. */
class Pair {
  readonly assets: [number, number] = [0, 0];
  readonly #table: Table;
  readonly #target: Target;
  readonly #arrays: Record<"first" | "second" | "series", Float64Array>;

  constructor(table: Table, target: Target, arrays: Record<"first" | "second" | "series", Float64Array>) {
    this.#table = table;
    this.#target = target;
    this.#arrays = arrays;
    arrays.series.fill(0);
  }

  /** Returns the first four arguments of a kernel call: the addresses of both runs, and both fixed targets. */
  load(asset: number, from: number, count: number): number[] {
    const [{ first, second, series }, target] = [this.#arrays, this.#target];
    this.assets[0] = asset;
    this.assets[1] = Math.min(asset + 1, this.#table.frame.assets - 1);
    this.#table.readColumn(asset, from, count, first, 0);
    this.#table.readColumn(this.assets[1], from, count, second, 0);
    if (target.kind === "perPeriod") copySeries(target.values, from, count, series, 0);
    return [first.byteOffset, second.byteOffset, fixedTarget(target, asset), fixedTarget(target, this.assets[1])];
  }

  /** Keeps the results that have replaced the runs, unless the `peak` of the returns shows a bad one. */
  store(peak: number, from: number, count: number, result: Float64Array): void {
    const [[a, b], { periods }] = [this.assets, this.#table.frame];
    if (peak > LARGEST_RETURN) throw this.#table.notFinite(a, b - a + 1);
    copySeries(this.#arrays.first, 0, count, result, a * periods + from);
    copySeries(this.#arrays.second, 0, count, result, b * periods + from);
  }
}

function rollDeviations(table: Table, { target, window, minPeriods, fields }: RollingJob, result: Float64Array): void {
  const { assets, periods } = table.frame;
  const { ring, track } = trackFor(window, periods);
  const { kernel, arrays } = openRolling({ first: RUN, second: RUN, series: RUN, tracks: 2 * track });
  const pair = new Pair(table, target, arrays);
  const series = target.kind === "perPeriod" ? arrays.series.byteOffset : 0;
  const { byteOffset: tracks } = arrays.tracks;
  for (let asset = 0; asset < assets; asset += 2) {
    arrays.tracks.fill(0);
    for (let from = 0; from < periods; from += RUN) {
      const count = Math.min(RUN, periods - from);
      const loaded = pair.load(asset, from, count);
      const peak = kernel.rollDeviations(
        ...loaded,
        series,
        count,
        ring,
        minPeriods,
        fields[0].scale,
        tracks,
        tracks + 8 * track,
      );
      pair.store(peak, from, count, result);
    }
  }
}

/** The terms that a field sums, in the order that `finish` takes them. */
function termsOf({ measure, order, subset }: Field): (number | undefined)[] {
  const { formula } = MEASURES[measure];
  const counts = (side: number): number => (subset ? side : TERM_OBSERVATIONS);
  const upperCounts = formula === upsidePotential ? counts(TERM_ABOVE) : TERM_OBSERVATIONS;
  return [
    LOWER_TERMS[order] ?? TERM_POWER,
    counts(TERM_BELOW),
    UPPER_TERMS.get(formula),
    upperCounts,
    TERM_OBSERVATIONS,
  ];
}

function rollTerms(
  table: Table,
  { target, window, minPeriods, missing, fields: [field] }: RollingJob,
  result: Float64Array,
): void {
  const { assets, periods } = table.frame;
  const { order, scale, ddof, measure } = field;
  const { ring, track } = trackFor(window, periods);
  const [lower, ...others] = termsOf(field);
  // `finish` overwrites the lower sums, so they have a place of their own. Scaled powers take a track for each lane.
  const terms = [...new Set(others.filter((term) => term !== undefined))];
  const run = Math.min(RUN / 4, periods);
  const lengths = { first: run, second: run, series: run, excess: 2 * run, deepest: 2 * run };
  const { kernel, arrays } = openRolling({
    ...lengths,
    sums: 2 * run * (1 + terms.length),
    tracks: track * (2 + terms.length),
  });
  const pair = new Pair(table, target, arrays);
  const [first, second, series, excess, deepest, sums, tracks] = Object.values(arrays).map(
    ({ byteOffset }) => byteOffset,
  );
  const [lowerCounts, upper, upperCounts, observations] = others.map((term) =>
    term === undefined ? 0 : sums + 16 * run * (1 + terms.indexOf(term)),
  );
  const takesRoot = +(MEASURES[measure].formula !== moment);
  const span = missing === "propagate" ? window : 0;
  const load = (asset: number, from: number, count: number): number =>
    kernel.toExcess(...pair.load(asset, from, count), series, count, excess);

  /** Whether a power of these assets' shortfalls, or its root, could leave the range of doubles. */
  function needsScaling(asset: number): boolean {
    if (lower !== TERM_POWER) return false;
    if (order < 0.25 || order > 2) return true;
    for (let from = 0; from < periods; from += run) {
      load(asset, from, Math.min(run, periods - from));
      if (kernel.hasTinyShortfall(excess, Math.min(run, periods - from))) return true;
    }
    return false;
  }

  for (let asset = 0; asset < assets; asset += 2) {
    const isScaled = needsScaling(asset);
    arrays.tracks.fill(0);
    for (let from = 0; from < periods; from += run) {
      const count = Math.min(run, periods - from);
      const peak = load(asset, from, count);
      if (!isScaled) kernel.rollTerm(lower as number, order, excess, count, ring, tracks, sums);
      for (let lane = 0; isScaled && lane < 2; lane++) {
        kernel.rollPowers(
          order,
          excess + 8 * lane,
          count,
          ring,
          tracks + 8 * track * lane,
          deepest + 8 * lane,
          sums + 8 * lane,
        );
      }
      for (const [i, term] of terms.entries())
        kernel.rollTerm(term, order, excess, count, ring, tracks + 8 * track * (2 + i), sums + 16 * run * (1 + i));
      const addresses = [sums, lowerCounts, isScaled ? deepest : 0, upper, upperCounts, observations];
      kernel.finish(order, takesRoot, ddof, scale, ...addresses, minPeriods, span, from, count, first, second);
      pair.store(peak, from, count, result);
    }
  }
}

export function rollAgainstTarget(table: Table, job: RollingJob, result: Float64Array): void {
  if (exceeds(job.target, LARGEST_RETURN)) throw table.notFinite(0, 0);
  const [{ measure, subset, ddof }] = job.fields;
  const isUsual = measure === "downsideDeviation" && !subset && !ddof && job.missing !== "propagate";
  (isUsual ? rollDeviations : rollTerms)(table, job, result);
}
