/** Takes what was read through --from, --to and --resample, and gives each asset the target and the year of its own calendar. */
import { formatTime } from "../data/dates.js";
import { toTable } from "../data/input.js";
import { Panel } from "../data/panel.js";
import { PeriodSlice } from "../data/periodSlice.js";
import { readTarget } from "../data/target.js";
import { DownsideRiskError } from "../errors.js";
import { type Dataset, PANEL_VALUES } from "../io/fill/dataset.js";
import { matrixFrequency } from "../portfolio/semiCovariance.js";
import { assetFrequencies, ownFrequencies } from "../series/frequency.js";
import { resample } from "../series/resample.js";
import { ratePerPeriod, targetFromYield } from "../series/targetFromYield.js";
import { Doubts } from "./doubts.js";
import type { Flags } from "./program.js";
import type { Benchmark } from "./rates.js";

/** Some assets that share their options. */
export interface Part {
  panel: Panel;
  /** Where they lie among all assets. */
  positions: number[];
  mar: number | "mean" | Float64Array | undefined;
  styleIndex: Float64Array | undefined;
  benchmark: Float64Array | undefined;
  periodsPerYear: number | undefined;
}

interface Series {
  mar?: Benchmark;
  styleIndex?: Panel;
  benchmark?: Panel;
  yields?: Panel;
}

export class Parts {
  /** The assets that get a result. */
  readonly assets: readonly string[];
  readonly periods: number;
  readonly times: Float64Array | undefined;
  readonly doubts: Doubts;
  readonly #dataset: Dataset;
  readonly #series: Series;
  readonly #flags: Flags;
  /** Whether the periods per year are needed, and must come from the dates. */
  readonly #infers: boolean;

  constructor(dataset: Dataset, assets: readonly string[], series: Series, flags: Flags) {
    this.assets = assets;
    this.#dataset = dataset;
    this.#series = series;
    this.#flags = flags;
    this.#infers =
      flags.periodsPerYear === undefined && (flags.annualize ?? flags.annualMar ?? series.yields) !== undefined;
    const { periods, times } = toTable(this.#shaped(dataset.panel([]))).frame;
    this.periods = periods;
    this.times = times;
    this.doubts = new Doubts(flags, times);
  }

  #shaped(panel: Panel): Panel {
    const { from = -Infinity, to = Infinity, resample: unit, log } = this.#flags;
    const table = toTable(panel);
    const { times = [] } = table.frame;
    const [start, end] = [times.findIndex((time) => time >= from), times.findLastIndex((time) => time <= to) + 1];
    if (times.length > 0 && (start < 0 || start >= end)) {
      const span = [times[0], times[times.length - 1]].map(formatTime).join(" to ");
      throw new DownsideRiskError("MISMATCH", `--from and --to leave no date. The returns run from ${span}.`);
    }
    const slice = times.length > 0 && end - start < times.length ? new PeriodSlice(table, start, end) : undefined;
    const kept = slice ? Panel.of(slice.frame, slice.copyAssets(0, panel.assets)) : panel;
    return unit ? resample(kept, { to: unit, log }) : kept;
  }

  #marOf(panel: Panel, periodsPerYear: number): Part["mar"] {
    const { annualMar, compounding, mar } = this.#flags;
    const { yields, mar: benchmark } = this.#series;
    if (annualMar !== undefined) return ratePerPeriod(annualMar, periodsPerYear, compounding);
    if (yields) return targetFromYield(yields, panel, { periodsPerYear, compounding }).data;
    return benchmark ? this.#shaped(benchmark.panel).data : mar;
  }

  #partOf(panel: Panel, positions: number[], perYear: number | undefined): Part {
    const [styleIndex, benchmark] = [this.#series.styleIndex, this.#series.benchmark].map(
      (series) => series && this.#shaped(series).data,
    );
    const mar = this.#marOf(panel, perYear ?? 1);
    this.doubts.checkTarget(mar, perYear);
    const bridged =
      this.#flags.prices && this.#flags.gaps !== "missing" ? [this.#series.mar?.isPriced && mar, benchmark] : [];
    for (const other of bridged) if (other instanceof Float64Array) this.doubts.checkCalendars(panel, other);
    if (this.#infers && perYear) this.doubts.noteFrequency(panel, perYear);
    const periodsPerYear = this.#flags.annualize ? perYear : this.#flags.periodsPerYear;
    return { panel, positions, mar, styleIndex, benchmark, periodsPerYear };
  }

  /** The positions of a panel's assets, by their periods per year. Those without returns join any others. */
  #groupsOf(panel: Panel): Map<number | undefined, number[]> {
    const [table, given] = [toTable(panel), this.#flags.periodsPerYear];
    const all = [...panel.names.keys()];
    if (given && this.times) this.doubts.checkFrequencies(panel, ownFrequencies(table, this.times));
    if (!this.#infers) return new Map([[given, all]]);
    const groups = new Map<number | undefined, number[]>();
    const frequencies = assetFrequencies(table);
    const usual = frequencies.find((each) => each > 1);
    for (const asset of all) {
      const isEmpty = frequencies[asset] === 1 && table.find(asset, Number.isFinite) < 0;
      const perYear = isEmpty ? usual : frequencies[asset];
      if (!groups.has(perYear)) groups.set(perYear, []);
      groups.get(perYear)?.push(asset);
    }
    return groups;
  }

  /** For work that is per asset. */
  *each(): Generator<Part> {
    let first = 0;
    for (const read of this.#dataset.panels(PANEL_VALUES, this.assets)) {
      const panel = this.#shaped(read);
      for (const [perYear, members] of this.#groupsOf(panel)) {
        const own = members.length < panel.assets ? panel.select(members.map((asset) => panel.names[asset])) : panel;
        yield this.#partOf(
          own,
          members.map((asset) => first + asset),
          perYear,
        );
      }
      first += panel.assets;
    }
  }

  /** All assets in one part, with one year: that of the periods which they all have, or unless `complete`, which any has. */
  whole(complete: boolean, assets = this.assets): Part {
    const [read] = this.#dataset.panels(Number.MAX_SAFE_INTEGER, assets);
    const panel = this.#shaped(read);
    const [table, given, benchmark] = [toTable(panel), this.#flags.periodsPerYear, this.#series.mar];
    const target = benchmark && readTarget(this.#shaped(benchmark.panel).data, table);
    if (given && this.times && !complete) this.doubts.checkFrequencies(panel, ownFrequencies(table, this.times));
    return this.#partOf(panel, [...assets.keys()], this.#infers ? matrixFrequency(table, complete, target) : given);
  }
}
