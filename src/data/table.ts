import { allocateValues } from "../allocate.js";
import { type DownsideRiskError, invalidDates, invalidValue, mismatch } from "../errors.js";
import { msg, type Wording } from "../message.js";
import { quote } from "../text.js";
import { firstOutOfOrder, formatTime } from "./dates.js";
import { infinite, LARGEST_RETURN } from "./series.js";

export type Layout = "asset-major" | "period-major";

/** What the caller passed. It picks the shape of the result. */
export type Shape = "series" | "named" | "matrix" | "panel";

export interface Frame {
  shape: Shape;
  layout: Layout;
  assets: number;
  /** The length of the longest column. */
  periods: number;
  names?: readonly string[];
  times?: Float64Array;
  /** Whether the times are known to ascend. */
  isSorted?: boolean;
  /** Where the series of a call hold those of several assets, end to end: the place at which each asset's starts. */
  seriesStarts?: readonly number[];
  /** For each asset, the years over which it has grown. NaN where that is its count over the periods per year. */
  years?: Float64Array;
  /** In a slice of a larger table: the index that its first asset has there. */
  firstAsset?: number;
}

/** The caller's returns in any shape, behind one way to read them. A table refers to its input and copies none of it. */
export abstract class Table {
  readonly frame: Frame;

  constructor(frame: Frame) {
    this.frame = frame;
  }

  /** Copies `count` periods of one asset, with NaN for missing values. Refuses what is not a number. */
  abstract readColumn(asset: number, from: number, count: number, into: Float64Array, at: number): void;

  /** Copies a rectangle in the table's own layout. `stride` is the distance between its columns, or its rows. */
  readTile(first: number, assets: number, from: number, count: number, into: Float64Array, stride: number): void {
    for (let i = 0; i < assets; i++) this.readColumn(first + i, from, count, into, i * stride);
  }

  /** How many assets from `first` on, `most` at the most, have the same length. */
  evenRun(first: number, most: number): number {
    return Math.min(most, this.frame.assets - first);
  }

  /** The caller's arrays that could share memory with another. */
  arrays(): readonly unknown[] {
    return [];
  }

  lengthOf(_asset: number): number {
    return this.frame.periods;
  }

  nameOf(asset: number): string {
    return this.frame.names?.[asset] ?? String(asset + (this.frame.firstAsset ?? 0));
  }

  allNames(): readonly string[] {
    return this.frame.names ?? Array.from({ length: this.frame.assets }, (_, asset) => this.nameOf(asset));
  }

  describePeriod(period: number): string {
    return this.frame.times ? `period ${period} (${formatTime(this.frame.times[period])})` : `period ${period}`;
  }

  describeAsset(asset: number): string {
    return this.frame.shape === "series" ? "the series" : `asset ${quote(this.nameOf(asset))}`;
  }

  place(asset: number, period: number): string {
    return `${this.describeAsset(asset)}, ${this.describePeriod(period)}`;
  }

  /** The first period whose return passes `test`, or −1. It runs in JavaScript, so it serves error messages only. */
  find(asset: number, test: (value: number) => boolean): number {
    const length = this.lengthOf(asset);
    const piece = new Float64Array(Math.min(length, 4096));
    for (let from = 0; from < length; from += piece.length) {
      const count = Math.min(piece.length, length - from);
      this.readColumn(asset, from, count, piece, 0);
      const found = piece.subarray(0, count).findIndex(test);
      if (found >= 0) return from + found;
    }
    return -1;
  }

  valueAt(asset: number, period: number): number {
    const one = new Float64Array(1);
    this.readColumn(asset, period, 1, one, 0);
    return one[0];
  }

  /** Explains why a kernel met a sum that is not finite among these assets. */
  notFinite(first: number, assets: number): DownsideRiskError {
    for (const limit of [Number.MAX_VALUE, LARGEST_RETURN]) {
      for (let asset = first; asset < first + assets; asset++) {
        const period = this.find(asset, (value) => Math.abs(value) > limit);
        if (period < 0) continue;
        const value = this.valueAt(asset, period);
        if (!Number.isFinite(value)) return infinite(value, this.place(asset, period));
        const message = `The return ${value} is too large to square: ${this.place(asset, period)}. Correct it, or use NaN if it is missing.`;
        return invalidValue(message);
      }
    }
    return invalidValue("A target or weight is too large to square. Check its units.");
  }

  requireAligned(purpose: Wording): void {
    const { assets, periods } = this.frame;
    const run = assets > 0 ? this.evenRun(0, assets) : 0;
    if (run === assets) return;
    throw mismatch(
      msg`Periods must line up for ${purpose}, but ${this.describeAsset(0)} has ${this.lengthOf(0)} and ${this.describeAsset(run)} has ${this.lengthOf(run)}. Pad the columns to ${periods} with NaN.`,
    );
  }

  requireDates(purpose: string): Float64Array {
    if (this.frame.times) return this.frame.times;
    throw invalidDates(
      `Dates are needed for ${purpose}, and there are none. Add a \`date\` column, or give a Panel its \`dates\`.`,
    );
  }

  requireAscending(purpose: string): void {
    const period = this.frame.times && !this.frame.isSorted ? firstOutOfOrder(this.frame.times) : -1;
    if (period < 0) return;
    throw invalidDates(
      `Dates must ascend for ${purpose}, but ${this.describePeriod(period)} follows ${this.describePeriod(period - 1)}. Sort the periods, oldest first.`,
    );
  }

  /** An asset-major copy of some assets of a table whose periods line up. */
  copyAssets(
    first: number,
    assets: number,
    into = allocateValues(assets * this.frame.periods, "The panel") as Float64Array,
  ): Float64Array {
    const { periods } = this.frame;
    for (let i = 0; i < assets; i++) this.readColumn(first + i, 0, periods, into, i * periods);
    return into;
  }
}
