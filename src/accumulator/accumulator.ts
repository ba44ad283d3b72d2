import { tooLarge } from "../allocate.js";
import { isPanel, toTable } from "../data/input.js";
import { positionsOf, readNames, unknownAsset } from "../data/names.js";
import { type Input, Panel } from "../data/panel.js";
import { RowTable } from "../data/rowTable.js";
import { LARGEST_RETURN } from "../data/series.js";
import type { Table } from "../data/table.js";
import { exceeds, fixedTarget, fixedTargets, readTarget, type Target } from "../data/target.js";
import type { AssetValues, DateInput, Method } from "../data/types.js";
import { invalidInput, mismatch } from "../errors.js";
import { isRecord, isSeries, type Series } from "../guards.js";
import { measureNamed } from "../measures/catalog.js";
import { readSummaryField, SUMMARY_FIELDS, type Summary } from "../measures/downsideSummary.js";
import { computeField } from "../measures/evaluate.js";
import { scan, TARGET_BANK } from "../measures/scan.js";
import { passesAgainst, wantsOf } from "../measures/sources/shortfalls.js";
import type { Statistics } from "../measures/statistics.js";
import { asOption, msg } from "../message.js";
import { badOption, numberIn, readOptions, wholeNumber } from "../options.js";
import { describe, quote } from "../text.js";
import { addPeriod } from "./addPeriod.js";
import { COUNTS, restore, SIZES, type Stored, type SumColumns, store, sumColumnsOf } from "./format.js";

export interface AccumulatorOptions {
  /** Give this, `names`, or both. */
  assets?: number;
  names?: readonly string[];
  /** The default is 0. */
  mar?: number | { readonly perAsset: AssetValues };
}

export interface AccumulatorSummaryOptions {
  method?: Method;
  periodsPerYear?: number;
}

export type MergeableSummary = Omit<Summary<Float64Array>, "semiDeviation" | "semiVariance">;

const MAX_ASSETS = 100_000_000;

/** Adds with compensation (Knuth's two-sum), so a billion pushes are as exact as one. */
function addAll(totals: Float64Array, lost: Float64Array, terms: Float64Array, positions: Int32Array): void {
  for (let i = 0; i < positions.length; i++) {
    const asset = positions[i];
    const sum = totals[asset] + terms[i];
    const fromTerm = sum - totals[asset];
    lost[asset] += totals[asset] - (sum - fromTerm) + (terms[i] - fromTerm);
    totals[asset] = sum;
  }
}

/**
 * Downside sums that grow period by period, merge with others, and store as JSON. Memory depends on the assets only. A
 * push or merge that is refused changes nothing.
 * @throws {DownsideRiskError} MISMATCH if the assets differ, and INVALID_STATE for damaged JSON.
 * @example
 * const state = new DownsideAccumulator({ names: ["a"] });
 * state.push({ a: [0.02, -0.01, 0.03] }).pushPeriod({ a: -0.05 });
 * state.summary().downsidePotential; // Float64Array [0.015]
 */
export class DownsideAccumulator {
  /** The assets, as a panel without periods. */
  readonly #panel: Panel;
  readonly #target: Target;
  readonly #sums: SumColumns<Float64Array>;
  /** Holds the sums of one push until all its returns are known to be valid. */
  #block: SumColumns<Float64Array> | undefined;
  readonly #hasHugeTarget: boolean;
  #row: Float64Array | undefined;
  #positions: Map<string, number> | undefined;

  constructor(options: AccumulatorOptions) {
    const given = readOptions(options, ["assets", "names", "mar"], "DownsideAccumulator");
    const names = given.names === undefined ? undefined : readNames(given.names);
    const assets = numberIn(
      "assets",
      given.assets,
      { ...wholeNumber(0), expected: "a whole number, unless `names` is given" },
      names?.length,
    );
    if (assets > MAX_ASSETS) throw tooLarge("Each sum of the accumulator", assets, MAX_ASSETS);
    const { mar } = given;
    if (mar === "mean" || isSeries(mar) || isPanel(mar)) {
      throw badOption("mar", mar, "a number or { perAsset }, because only sums against a fixed target can be merged");
    }
    this.#panel = Panel.wrap(new Float64Array(0), { assets, periods: 0, names });
    const target = readTarget(mar, toTable(this.#panel));
    this.#target = target.kind === "perAsset" ? { ...target, values: target.values.slice() } : target;
    this.#hasHugeTarget = exceeds(target, LARGEST_RETURN);
    this.#sums = sumColumnsOf(() => new Float64Array(assets));
  }

  /** Takes the parsed result of `JSON.stringify(state)`. */
  static fromJSON(json: unknown): DownsideAccumulator {
    const { assets, names, mar, sums } = restore(json);
    const state = new DownsideAccumulator({
      assets,
      names: names ?? undefined,
      mar: typeof mar === "number" ? mar : { perAsset: mar },
    });
    sumColumnsOf((name) => state.#sums[name].set(sums[name]));
    return state;
  }

  get assets(): number {
    return this.#panel.assets;
  }

  /** The order of the values in `summary`. */
  get names(): readonly string[] {
    return this.#panel.names;
  }

  /** Adds a block of periods. Input with names is matched by name, and other input by position. */
  push<T>(returns: Input<T>): this {
    return this.#pushTable(toTable(returns), Array.isArray(returns));
  }

  /** Adds one period: a value per asset, by position or by name. An absent name is a missing return. */
  pushPeriod(values: Series | { readonly [name: string]: number | null | undefined | DateInput }): this {
    if (isSeries(values)) {
      return this.#pushTable(
        new RowTable({ shape: "matrix", layout: "period-major", assets: values.length, periods: 1 }, [values]),
        true,
      );
    }
    if (isRecord(values) && !isPanel(values)) return this.push([values]);
    throw invalidInput(
      `pushPeriod takes one value per asset, as an array or a record by name, not ${describe(values)}.`,
    );
  }

  /** Adds the periods of a state with the same assets and targets. The other state stays as it is. */
  merge(given: DownsideAccumulator): this {
    // An accumulator from another copy of the package is converted through its JSON.
    const isForeign = !(given instanceof DownsideAccumulator) && typeof Object(given).pushPeriod === "function";
    const other = isForeign ? DownsideAccumulator.fromJSON(Object(given).toJSON()) : given;
    if (!(other instanceof DownsideAccumulator)) {
      throw invalidInput(
        `merge takes a DownsideAccumulator, not ${describe(other)}. Restore a stored one with fromJSON first.`,
      );
    }
    const positions = this.#locate(other.assets, other.names, false);
    for (const [i, asset] of positions.entries()) {
      const ours = fixedTarget(this.#target, asset);
      const theirs = fixedTarget(other.#target, i);
      if (ours === theirs || Object.is(ours, theirs)) continue;
      throw mismatch(
        msg`The target of asset ${quote(this.names[asset])} is ${ours} here and ${theirs} in the other state. Build both with the same ${asOption("mar")}.`,
      );
    }
    const theirs = sumColumnsOf((name) => other.#sums[name].slice());
    this.#add(theirs, positions);
    for (const name of SIZES) addAll(this.#sums[name], this.#sums[`${name}Lost`], theirs[`${name}Lost`], positions);
    return this;
  }

  /** The fields of `downsideSummary` without the `semi*` two, whose target moves with every return. */
  summary(options?: AccumulatorSummaryOptions): MergeableSummary {
    const given = readOptions(options, ["method", "periodsPerYear"], "summary");
    if (given.periodsPerYear === "auto")
      throw badOption("periodsPerYear", "auto", "a number, because an accumulator keeps no dates");
    const { observations, below, above } = this.#sums;
    const [shortfall, squares, gain] = SIZES.map((name) =>
      this.#sums[name].map((total, i) => total + this.#sums[`${name}Lost`][i]),
    );
    const excess = gain.map((total, i) => total - shortfall[i]);
    const mean = observations.map((n, i) => fixedTarget(this.#target, i) + excess[i] / n);
    const statistics = { observations, mean, below, above, shortfall, squares, gain, excess } as Statistics;
    const fields = SUMMARY_FIELDS.filter((name) => !measureNamed(name).aroundMean).map((name) => {
      const values = new Float64Array(this.assets);
      computeField(readSummaryField(name, given), statistics, 1, values, this.assets);
      return [name, values];
    });
    return Object.fromEntries(fields);
  }

  toJSON(): Stored {
    const target = this.#target;
    return store({
      assets: this.assets,
      names: toTable(this.#panel).frame.names ?? null,
      mar:
        target.kind === "perAsset"
          ? Array.from(target.values, (value) => (Number.isNaN(value) ? null : value))
          : fixedTarget(target, 0),
      sums: sumColumnsOf((name) => Array.from(this.#sums[name])),
    });
  }

  /** Where each incoming asset lies in this state. */
  #locate(assets: number, names: readonly string[] | undefined, mayLackSome: boolean): Int32Array {
    const positions = new Int32Array(assets);
    for (let i = 0; i < assets; i++) positions[i] = names ? this.#positionOf(names[i]) : i;
    if (assets === this.assets || (names && mayLackSome)) return positions;
    throw mismatch(
      `The accumulator has ${this.assets} assets, and it was given ${assets}. Give every asset, with NaN for missing returns.`,
    );
  }

  #positionOf(name: string): number {
    this.#positions ??= positionsOf(this.names);
    const asset = this.#positions.get(name);
    if (asset === undefined) throw unknownAsset(name, this.names);
    return asset;
  }

  #pushTable(table: Table, isRows: boolean): this {
    const { shape, assets, periods, names } = table.frame;
    if (isRows && shape === "series" && periods === 0) return this;
    const byName = shape === "named" || toTable(this.#panel).frame.names !== undefined;
    const isInOrder = !(byName && names) && assets === this.assets;
    if (periods === 1 && isInOrder && this.#addPeriod(table)) return this;
    const positions = this.#locate(assets, byName ? names : undefined, isRows);
    if (periods === 1 && this.#addPeriod(table, positions)) return this;
    const own = this.#target;
    const target =
      own.kind === "perAsset" ? { ...own, values: Float64Array.from(positions, (asset) => own.values[asset]) } : own;

    this.#block ??= sumColumnsOf(() => new Float64Array(this.assets));
    const block = this.#block;
    const passes = passesAgainst(target, wantsOf([{ statistics: [...COUNTS, ...SIZES] }]));
    scan(table, passes, fixedTargets(target), (banks, first, count) => {
      for (const name of [...COUNTS, ...SIZES]) block[name].set(banks[TARGET_BANK][name].subarray(0, count), first);
    });
    this.#add(block, positions);
    return this;
  }

  /** Adds one period straight to the sums. Returns false for invalid input, which the general path then refuses. */
  #addPeriod(table: Table, positions?: Int32Array): boolean {
    const { assets } = table.frame;
    if (table.evenRun(0, assets) < assets || this.#hasHugeTarget) return false;
    this.#row ??= new Float64Array(this.assets);
    table.readTile(0, assets, 0, 1, this.#row, 1);
    if (positions) {
      const given = this.#row.slice(0, assets);
      this.#row.fill(Number.NaN);
      for (let i = 0; i < assets; i++) this.#row[positions[i]] = given[i];
    }
    return addPeriod(this.#sums, this.#row, this.#target);
  }

  #add(more: SumColumns<Float64Array>, positions: Int32Array): void {
    for (const name of COUNTS) {
      const counts = this.#sums[name];
      const further = more[name];
      for (let i = 0; i < positions.length; i++) counts[positions[i]] += further[i];
    }
    for (const name of SIZES) addAll(this.#sums[name], this.#sums[`${name}Lost`], more[name], positions);
  }
}
