/** A measure over every window against a target, in O(1) a step. The kernel takes two assets at a time. */
import type { Table } from "../data/table.js";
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
import { Pair } from "./pair.js";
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

/** The sizes of a track. A window that covers all periods expands, and needs no ring. */
export function trackFor(window: number, periods: number): { ring: number; track: number } {
  const ring = window < periods ? window : 0;
  return { ring, track: TRACK_HEADER + 2 * ring + 4 };
}

/** Rolls the plain downside deviation in one fused loop, which is twice as quick as the general way. */
function rollDeviations(table: Table, { target, window, minPeriods, fields }: RollingJob, result: Float64Array): void {
  const { assets, periods } = table.frame;
  const { ring, track } = trackFor(window, periods);
  const { kernel, arrays } = openRolling({ first: RUN, second: RUN, series: RUN, tracks: 2 * track });
  const pair = new Pair(table, target, arrays);
  const series = target.kind === "perPeriod" ? arrays.series.byteOffset : 0;
  const tracks = [arrays.tracks.byteOffset, arrays.tracks.byteOffset + 8 * track] as const;
  const [{ scale }] = fields;
  for (let asset = 0; asset < assets; asset += 2) {
    arrays.tracks.fill(0);
    for (let from = 0; from < periods; from += RUN) {
      const count = Math.min(RUN, periods - from);
      pair.check(
        kernel.rollDeviations(...pair.load(asset, from, count), series, count, ring, minPeriods, scale, ...tracks),
      );
      pair.store(from, count, result);
    }
  }
}

function rollTerms(table: Table, job: RollingJob, result: Float64Array): void {
  const { target, window, minPeriods, missing, fields } = job;
  const { assets, periods } = table.frame;
  const [field] = fields;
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
        const own = tracks + 16 * track * i;
        const into = sums + 16 * run * i;
        if (name !== "power" || !isScaled)
          kernel.rollTerm(TERMS[name] as number, order, excess, count, ring, own, into);
        else
          for (const lane of [0, 8])
            kernel.rollPowers(order, excess + lane, count, ring, own + track * lane, deepest + lane, into + lane);
      }
      measure.formula(statistics, arrays.values, 2 * count, field, isScaled ? PLAIN : math);
      kernel.finish(values, sums, count, scale, minPeriods, span, from, first, second);
      pair.check(peak);
      pair.store(from, count, result);
    }
  }
}

export function rollAgainstTarget(table: Table, job: RollingJob, result: Float64Array): void {
  const [{ measure, subset, ddof }] = job.fields;
  const dividesByAll = !subset && !ddof;
  const isUsual = measure.name === "downsideDeviation" && dividesByAll && job.missing !== "propagate";
  (isUsual ? rollDeviations : rollTerms)(table, job, result);
}
