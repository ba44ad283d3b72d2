/** A measure over every window against a target, in O(1) a step. The kernel takes two assets at a time. */
import { copySeries, LARGEST_RETURN } from "../data/series.js";
import type { Table } from "../data/table.js";
import { exceeds, fixedTarget, type Target } from "../data/target.js";
import {
  TERM_ABOVE,
  TERM_BELOW,
  TERM_EXCESS,
  TERM_GAIN,
  TERM_GAIN_SQUARES,
  TERM_OBSERVATIONS,
  TERM_POWER,
  TERM_SHORTFALL,
  TERM_SQUARES,
  TRACK_HEADER,
} from "../kernel/constants.js";
import { openRolling } from "../kernel/rolling.js";
import { PLAIN } from "../measures/arithmetic.js";
import type { Statistic, Statistics } from "../measures/statistics.js";
import { arithmeticOf } from "./arithmetic.js";
import type { RollingJob } from "./windowJob.js";

/** Periods per kernel call. The returns and sums of one run stay in cache. */
const RUN = 2560;

/** What the kernel sums over a window, for each statistic. */
const TERMS: Partial<Record<Statistic, number>> = {
  observations: TERM_OBSERVATIONS,
  below: TERM_BELOW,
  above: TERM_ABOVE,
  shortfall: TERM_SHORTFALL,
  squares: TERM_SQUARES,
  gain: TERM_GAIN,
  gainSquares: TERM_GAIN_SQUARES,
  excess: TERM_EXCESS,
  power: TERM_POWER,
};

/** A window that covers all periods expands, and needs no ring. */
export function trackFor(window: number, periods: number): { ring: number; track: number } {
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

/** The usual request has a loop of its own, which sums and takes the root at once. That makes it twice as quick. */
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

function rollTerms(table: Table, job: RollingJob, result: Float64Array): void {
  const [{ target, window, minPeriods, missing }, [field], { assets, periods }] = [job, job.fields, table.frame];
  const { order, scale, measure } = field;
  const { ring, track } = trackFor(window, periods);
  const terms = [...new Set<Statistic>(["observations", ...field.statistics])];
  const run = Math.min(RUN / 4, periods);
  const lengths = { first: run, second: run, series: run, excess: 2 * run, deepest: 2 * run, values: 2 * run };
  // Scaled powers take a second track, since they need one for each lane.
  const { kernel, arrays } = openRolling({
    ...lengths,
    sums: 2 * run * terms.length,
    tracks: 2 * track * terms.length,
  });
  const pair = new Pair(table, target, arrays);
  const [first, second, series, excess, deepest, values, sums, tracks] = Object.values(arrays).map(
    ({ byteOffset }) => byteOffset,
  );
  const columns = terms.map((name, i) => [name, arrays.sums.subarray(2 * run * i, 2 * run * (i + 1))]);
  const statistics: Statistics = { deepest: arrays.deepest, ...Object.fromEntries(columns) };
  const math = arithmeticOf(kernel);
  const span = missing === "propagate" ? window : 0;
  const load = (asset: number, from: number, count: number): number =>
    kernel.toExcess(...pair.load(asset, from, count), series, count, excess);

  /** Whether a power of these assets' shortfalls, or its root, could leave the range of doubles. */
  function needsScaling(asset: number): boolean {
    if (!terms.includes("power")) return false;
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
    if (terms.includes("power")) arrays.deepest.fill(1);
    for (let from = 0; from < periods; from += run) {
      const count = Math.min(run, periods - from);
      const peak = load(asset, from, count);
      for (const [i, name] of terms.entries()) {
        const [own, into] = [tracks + 16 * track * i, sums + 16 * run * i];
        if (name !== "power" || !isScaled)
          kernel.rollTerm(TERMS[name] as number, order, excess, count, ring, own, into);
        else
          for (const lane of [0, 8])
            kernel.rollPowers(order, excess + lane, count, ring, own + track * lane, deepest + lane, into + lane);
      }
      measure.formula(statistics, arrays.values, 2 * count, field, isScaled ? PLAIN : math);
      kernel.finish(values, sums, count, scale, minPeriods, span, from, first, second);
      pair.store(peak, from, count, result);
    }
  }
}

export function rollAgainstTarget(table: Table, job: RollingJob, result: Float64Array): void {
  if (exceeds(job.target, LARGEST_RETURN)) throw table.notFinite(0, 0);
  const [{ measure, subset, ddof }] = job.fields;
  const isUsual = measure.name === "downsideDeviation" && !subset && !ddof && job.missing !== "propagate";
  (isUsual ? rollDeviations : rollTerms)(table, job, result);
}
