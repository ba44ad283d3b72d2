/** The options of `optimalPortfolio` and `efficientFrontier`, and their checks. */
import { readAssetValues } from "../data/assetValues.js";
import type { Table } from "../data/table.js";
import { type Mar, readTarget, type Target } from "../data/target.js";
import type { AssetValues } from "../data/types.js";
import { invalidInput, invalidOption, invalidValue, overLimit } from "../errors.js";
import { isRecord, isSeries } from "../guards.js";
import { readPeriodsPerYear } from "../measures/job.js";
import { asOption, msg, type Wording } from "../message.js";
import {
  badOption,
  choice,
  NOT_NEGATIVE,
  numberIn,
  type Options,
  type Range,
  readOptions,
  wholeNumber,
} from "../options.js";
import { isScaleFree } from "../portfolio/portfolioDownside.js";
import type { PeriodsPerYear } from "../series/frequency.js";
import { grouped } from "../text.js";

export const OBJECTIVES = ["minRisk", "maxReturn", "maxSortino"] as const;

export interface Constraint {
  /** An asset that it leaves out counts 0. */
  weights: AssetValues;
  min?: number;
  max?: number;
}

/** All but `mar` are in the units of the result: per year where `periodsPerYear` is given. */
export interface ProblemOptions {
  /** The target per period. The default is 0. */
  mar?: Exclude<Mar, { perAsset: unknown }>;
  periodsPerYear?: PeriodsPerYear;
  /** The default is each asset's mean. */
  expectedReturns?: AssetValues;
  /** The default is the mean target, and 0 for "mean". */
  riskFree?: number;
  /** The defaults are 0 and 1. They may be infinite. */
  minWeight?: number | AssetValues;
  maxWeight?: number | AssetValues;
  /** The sum of the weights. The default is 1. */
  budget?: number;
  /** Each bounds a weighted sum of the holdings. */
  constraints?: readonly Constraint[];
  /** The weights that are held now, for `maxTurnover`. An asset that it leaves out counts 0. */
  current?: AssetValues;
  /** The most that Σ |weight − current| may be. */
  maxTurnover?: number;
  /** The most that Σ |weight| may be. */
  maxGross?: number;
}

export interface OptimalOptions extends ProblemOptions {
  /** The default is "minRisk". */
  objective?: (typeof OBJECTIVES)[number];
  /** With "minRisk": the least expected return. */
  minReturn?: number;
  /** For "maxReturn": the most downside deviation. */
  maxRisk?: number;
}

export interface FrontierOptions extends ProblemOptions {
  /** The default is 25. */
  points?: number;
}

export type Goal =
  | { kind: "minRisk"; minReturn?: number }
  | { kind: "maxReturn"; maxRisk: number }
  | { kind: "maxSortino" }
  | { kind: "frontier"; points: number };

/** Σ |weight − from| may be `most` at the most. */
export interface Limit {
  option: "maxTurnover" | "maxGross";
  from: Float64Array;
  most: number;
}

/** A checked call. It is plain data, so it can be sent to a worker. */
export interface Problem {
  goal: Goal;
  target: Target;
  periodsPerYear: PeriodsPerYear;
  expectedReturns: Float64Array | undefined;
  riskFree: number | undefined;
  minWeights: Float64Array;
  maxWeights: Float64Array;
  budget: number;
  constraints: { weights: Float64Array; min: number; max: number }[];
  limits: Limit[];
}

const LIMITS = { assets: 20_000, returns: 300_000_000, constraints: 1000 };
const SHARED = [
  "mar",
  "periodsPerYear",
  "expectedReturns",
  "riskFree",
  "minWeight",
  "maxWeight",
  "budget",
  "constraints",
  "current",
  "maxTurnover",
  "maxGross",
];
const FINITE: Range = { expected: "a finite number", holds: Number.isFinite };

const optional = (name: string, value: unknown): number | undefined =>
  value === undefined ? undefined : numberIn(name, value, FINITE);

function checkLimit(what: keyof typeof LIMITS, count: number): void {
  if (count <= LIMITS[what]) return;
  throw overLimit(`The optimiser takes at most ${grouped(LIMITS[what])} ${what}, not ${grouped(count)}. Select fewer.`);
}

function readComplete(given: unknown, table: Table, what: Wording, absent?: number): Float64Array {
  const values = readAssetValues(given, table, what, absent).slice();
  const missing = values.findIndex(Number.isNaN);
  if (missing < 0) return values;
  throw invalidValue(msg`${what} is missing for ${table.describeAsset(missing)}. Give a number.`);
}

const finiteOr = (open: number): Range => ({
  expected: `a finite number or ${open}`,
  holds: (value) => Number.isFinite(value) || value === open,
});

/** `open` is the infinity that stands for no bound. */
function readBound(name: string, given: unknown, table: Table, fallback: number, open: number): Float64Array {
  if (typeof given !== "object")
    return new Float64Array(table.frame.assets).fill(numberIn(name, given, finiteOr(open), fallback));
  // Values per asset must be finite, so the largest double stands in for a moment.
  const standIn = Math.sign(open) * Number.MAX_VALUE;
  const closed = (value: unknown): unknown => (value === open ? standIn : value);
  let values: unknown = given;
  if (isSeries(given)) values = Array.from(given, closed);
  else if (isRecord(given))
    values = Object.fromEntries(Object.entries(given).map(([asset, value]) => [asset, closed(value)]));
  return readComplete(values, table, msg`${asOption(name)}`).map((value) => (value === standIn ? open : value));
}

const SIZE: Range = { expected: "a number, 0 or more", holds: (value) => value >= 0 };

function readLimits(table: Table, options: Options): Limit[] {
  if ((options.current === undefined) !== (options.maxTurnover === undefined))
    throw invalidOption(msg`${asOption("current")} and ${asOption("maxTurnover")} go together. Give both, or neither.`);
  const nothing = new Float64Array(table.frame.assets);
  const current =
    options.current === undefined ? nothing : readComplete(options.current, table, asOption("current"), 0);
  return (["maxTurnover", "maxGross"] as const)
    .map((option) => ({
      option,
      from: option === "maxGross" ? nothing : current,
      most: numberIn(option, options[option], SIZE, Infinity),
    }))
    .filter(({ most }) => most < Infinity);
}

function readConstraints(table: Table, given: unknown = []): Problem["constraints"] {
  if (!Array.isArray(given) || !given.every(isRecord))
    throw badOption("constraints", given, "an array of { weights, min, max }");
  checkLimit("constraints", given.length);
  return given.map((constraint, i) => {
    const name = `constraints[${i}]`;
    const { weights, min, max } = readOptions(constraint, ["weights", "min", "max"], name);
    if (min === undefined && max === undefined)
      throw invalidOption(msg`${asOption(name)} bounds nothing. Give it \`min\`, \`max\` or both.`);
    return {
      weights: readComplete(weights, table, `\`${name}.weights\``, 0),
      min: numberIn(`${name}.min`, min, finiteOr(-Infinity), -Infinity),
      max: numberIn(`${name}.max`, max, finiteOr(Infinity), Infinity),
    };
  });
}

function readProblem(table: Table, options: Options, goal: Goal): Problem {
  const { assets, periods } = table.frame;
  checkLimit("assets", assets);
  checkLimit("returns", assets * periods);
  if (assets === 0) throw invalidInput("There is no asset to choose from.");
  table.requireAligned("a portfolio");
  const target = readTarget(options.mar, table);
  const budget = numberIn("budget", options.budget, FINITE, 1);
  if (target.kind === "perAsset")
    throw badOption("mar", options.mar, 'a number, a series or "mean", because a portfolio has one target');
  if (budget !== 1 && !isScaleFree(target)) {
    throw invalidOption(
      msg`A ${asOption("budget")} of ${budget} would scale the target. Leave it at 1, or use a ${asOption("mar")} of 0 or "mean".`,
    );
  }
  return {
    goal,
    target,
    budget,
    periodsPerYear: options.periodsPerYear === "auto" ? "auto" : readPeriodsPerYear(options),
    expectedReturns:
      options.expectedReturns === undefined
        ? undefined
        : readComplete(options.expectedReturns, table, "`expectedReturns`"),
    riskFree: optional("riskFree", options.riskFree),
    minWeights: readBound("minWeight", options.minWeight, table, 0, -Infinity),
    maxWeights: readBound("maxWeight", options.maxWeight, table, 1, Infinity),
    constraints: readConstraints(table, options.constraints),
    limits: readLimits(table, options),
  };
}

export function readGoal(options: Options): Goal {
  const kind = choice("objective", options.objective, OBJECTIVES) ?? "minRisk";
  for (const [name, objective] of Object.entries({ minReturn: "minRisk", maxRisk: "maxReturn" })) {
    if (options[name] === undefined || kind === objective) continue;
    throw invalidOption(msg`${asOption(name)} goes with the objective "${objective}", and not with "${kind}".`);
  }
  if (kind === "maxReturn") return { kind, maxRisk: numberIn("maxRisk", options.maxRisk, NOT_NEGATIVE) };
  return kind === "minRisk" ? { kind, minReturn: optional("minReturn", options.minReturn) } : { kind };
}

export function readOptimalProblem(table: Table, given: unknown): Problem {
  const options = readOptions(given, [...SHARED, "objective", "minReturn", "maxRisk"], "optimalPortfolio");
  return readProblem(table, options, readGoal(options));
}

export function readFrontierProblem(table: Table, given: unknown): Problem {
  const options = readOptions(given, [...SHARED, "points"], "efficientFrontier");
  return readProblem(table, options, {
    kind: "frontier",
    points: numberIn("points", options.points, wholeNumber(2, 10_000), 25),
  });
}
