/** The options of `standardErrors`, and their checks. */

import type { Table } from "../data/table.js";
import type { Mar } from "../data/target.js";
import type { Missing } from "../data/types.js";
import { overLimit } from "../errors.js";
import { measureNamed } from "../measures/catalog.js";
import { optionsOf } from "../measures/compatibility.js";
import { readField, readJob } from "../measures/job.js";
import type { MeasureJob } from "../measures/measure.js";
import { badOption, checkChoice, choice, flag, numberIn, type Options, readOptions, wholeNumber } from "../options.js";
import type { PeriodsPerYear } from "../series/frequency.js";
import { grouped } from "../text.js";
import { ERROR_MEASURES, type ErrorMeasure } from "./influence.js";

export const METHODS = ["IFiid", "IFcor", "IFcorPW", "IFcorAdapt", "BOOTiid", "BOOTcor"] as const;
const FREQUENCIES = ["all", "decimate", "truncate"] as const;
const MAX_PERIODS = 10_000_000;

export type ErrorMethod = (typeof METHODS)[number];

export interface Controls {
  /** Clips returns to three robust standard deviations first. That removes the worst losses from the estimate too. */
  cleanOutliers: boolean;
  /** Which frequencies the spectral fit uses. The default is "all". */
  frequencies: (typeof FREQUENCIES)[number];
  /** The share that "decimate" and "truncate" keep. The default is 0.5. */
  frequencyFraction: number;
  /** The autocorrelations between which IFcorAdapt moves from IFcor to IFcorPW. The default is [0.3, 0.7]. */
  adaptiveRange: readonly [number, number];
  /** The default is 1,000. */
  replicates: number;
  /** For BOOTcor. The default is the cube root of the observations, rounded up. */
  blockLength: number | undefined;
  /** The default is 1. */
  seed: number;
}

export interface ErrorOptions<Method extends ErrorMethod = ErrorMethod> extends Partial<Controls> {
  /** The default is "semiDeviation". */
  measure?: ErrorMeasure;
  /** The default is ["IFiid", "IFcor"]. */
  methods?: readonly Method[];
  mar?: Mar;
  periodsPerYear?: PeriodsPerYear;
  missing?: Missing;
}

export interface ErrorJob extends Controls {
  measure: ErrorMeasure;
  methods: ErrorMethod[];
  estimate: MeasureJob;
}

const SHARED = ["mar", "periodsPerYear", "missing"];
const OWN = [
  "measure",
  "methods",
  "cleanOutliers",
  "frequencies",
  "frequencyFraction",
  "adaptiveRange",
  "replicates",
  "blockLength",
  "seed",
];

function readMethods(methods: unknown = ["IFiid", "IFcor"]): ErrorMethod[] {
  if (!Array.isArray(methods) || methods.length === 0) {
    throw badOption("methods", methods, `an array of one or more of ${METHODS.join(", ")}`);
  }
  return [...new Set(methods)].map((method) => checkChoice("methods", method, METHODS));
}

function readAdaptiveRange(range: unknown = [0.3, 0.7]): [number, number] {
  const [low, high] = Array.isArray(range) && range.length === 2 ? range : [];
  const isShare = (value: unknown): value is number => typeof value === "number" && value >= 0 && value <= 1;
  if (isShare(low) && isShare(high) && low < high) return [low, high];
  throw badOption("adaptiveRange", range, "two numbers [a, b] with 0 ≤ a < b ≤ 1");
}

function readControls(options: Options): Controls {
  const fraction = { expected: "above 0 and at most 1", holds: (x: number) => x > 0 && x <= 1 };
  const seed = { expected: "a whole number", holds: Number.isSafeInteger };
  const { blockLength } = options;
  return {
    cleanOutliers: flag("cleanOutliers", options.cleanOutliers),
    frequencies: choice("frequencies", options.frequencies, FREQUENCIES) ?? "all",
    frequencyFraction: numberIn("frequencyFraction", options.frequencyFraction, fraction, 0.5),
    adaptiveRange: readAdaptiveRange(options.adaptiveRange),
    replicates: numberIn("replicates", options.replicates, wholeNumber(2, 10_000_000), 1000),
    blockLength: blockLength === undefined ? undefined : numberIn("blockLength", blockLength, wholeNumber(1)),
    seed: numberIn("seed", options.seed, seed, 1),
  };
}

export function readErrorJob(table: Table, given: unknown, caller = "standardErrors"): ErrorJob {
  const options = readOptions(given, [...OWN, ...SHARED], caller);
  const measure = choice("measure", options.measure, ERROR_MEASURES) ?? "semiDeviation";
  const taken = SHARED.filter((name) => optionsOf(measureNamed(measure)).includes(name));
  readOptions(options, [...OWN, ...taken], `${caller} for ${measure}`);
  const methods = readMethods(options.methods);
  const correlated = methods.find((method) => method.includes("cor"));
  if (correlated) table.requireAscending(correlated);
  if (table.frame.periods > MAX_PERIODS) {
    const message = `${caller} takes at most ${grouped(MAX_PERIODS)} periods, not ${grouped(table.frame.periods)}. Pass a shorter history.`;
    throw overLimit(message);
  }
  return {
    ...readControls(options),
    measure,
    methods,
    estimate: readJob(table, [readField(measureNamed(measure), options)], options),
  };
}
