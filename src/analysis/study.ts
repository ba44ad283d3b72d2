/** The two things that every step of an analysis speaks of. */
import type { Benchmark } from "../data/target.js";
import type { Yields } from "../series/targetFromYield.js";
import type { Cohort } from "./input/cohort.js";
import type { Loaded } from "./input/load.js";
import type { Messages } from "./messages/messages.js";
import type { Settings } from "./options/settings.js";

/** What a partner is to the assets. */
export type Role = "target" | "benchmark" | "styleIndex";

export interface Year {
  periods: number;
  /** Whether the number is a plain mean, for want of any rule. */
  isUneven: boolean;
}

/** How well some calendars have met. */
export interface Overlap {
  /** The dates on which all have a return. */
  common: Float64Array;
  /** Where prices were shared: the share of the sparsest one's dates that this kept. */
  keptShare: number;
  /** Within their common life: the share of the densest one's returns that have a partner. */
  matchedShare: number;
}

/** Returns that are ready for a function of the main entry. */
export interface Sample extends Overlap {
  /** The series below have the same dates, and NaN where they lack one. */
  returns: Cohort;
  mar: number | "mean" | Float64Array | undefined;
  benchmark: Float64Array | undefined;
  styleIndex: Benchmark | undefined;
  year: Year | undefined;
  /** What annualises the results, if they are to be. */
  periodsPerYear: number | undefined;
}

/** One command at work. */
export interface Study {
  readonly loaded: Loaded;
  /** Only those that the command takes. */
  readonly settings: Settings;
  readonly messages: Messages;
  readonly isDated: boolean;
  /** Whether the command compounds the returns into a value. */
  readonly compounds: boolean;
  /** Whether the periods per year are needed, and must come from the dates. */
  readonly infersYear: boolean;
  /** The assets that get a result. */
  readonly assets: readonly string[];
  readonly partners: Partial<Record<Role, Cohort>>;
  readonly yields: Yields | undefined;
  /** The dates of the table's prices, or with `gaps: "shared"`, those that all assets share. */
  readonly priceTimes: Float64Array;
  /** The periods of the table's returns, after cutting and resampling. */
  readonly timeline: Float64Array;
  /** For work that depends on the order of the periods. */
  requireOrder(): void;
  /** A few assets at a time, as they were read. With `reuses`, what comes of one piece lasts only until the next. */
  pieces(reuses?: boolean): Generator<Cohort[]>;
  /** All of them at once. */
  cohorts(): Cohort[];
  /** A cohort's returns on its own dates, from `from` on and before any resampling. */
  returnsOf(cohort: Cohort): Cohort;
  /** Looks for the signs of a wrong number, or only for those of a wrong target. */
  check(sample: Sample, isOnlyTarget?: boolean): void;
}
