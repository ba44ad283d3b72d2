/** The statistics of samples: moments, the path of the value, tails, and those beside a benchmark. */
import { asDoubles } from "../../data/series.js";
import type { Series } from "../../guards.js";
import { type RiskPass, riskKernel } from "../../kernel/risk.js";
import type { Field, MeasureJob, Reading, Source } from "../measure.js";
import { loop, type Pass, sample, TARGET_BANK } from "../scan.js";
import type { Statistic } from "../statistics.js";

/** What comes off the returns, and whether the benchmark lies beside them. Each kind of sample has a bank. */
const KINDS = [
  { less: undefined, isPaired: false },
  { less: "target", isPaired: false },
  { less: "benchmark", isPaired: false },
  { less: undefined, isPaired: true },
  { less: "target", isPaired: true },
] as const;
const FIRST_BANK = 3;

/** A target per period comes off the returns of a measure that takes one, unless `riskFree` stands in for it. */
function kindOf({ measure, riskFree, source }: Field, { target }: MeasureJob): number {
  const takes = (option: "mar" | "benchmark"): boolean => measure.options.includes(option);
  const isPaired = takes("benchmark") && source !== ACTIVE;
  const lessTarget = takes("mar") && target.kind === "perPeriod" && riskFree === undefined;
  const less = source === ACTIVE ? "benchmark" : lessTarget ? "target" : undefined;
  return KINDS.findIndex((kind) => kind.less === less && kind.isPaired === isPaired);
}

/** The series that comes off a field's returns, and the one beside them. */
export function seriesOf(field: Field, job: MeasureJob): { less: Series | undefined; beside: Series | undefined } {
  const kind = KINDS[kindOf(field, job)];
  const subtracted = kind.less && job[kind.less];
  const less = subtracted?.kind === "perPeriod" ? subtracted.values : undefined;
  const benchmark = kind.isPaired ? job.benchmark?.values : undefined;
  if (!less || !benchmark) return { less, beside: benchmark };
  const targets = asDoubles(less);
  return { less, beside: asDoubles(benchmark).map((value, period) => value - targets[period]) };
}

function risk(name: RiskPass, bank: number, ...own: number[]): Pass {
  // A sample that needs room to work in has nothing beside it, which leaves that array free.
  const run: Pass["run"] = (workspace, row, assets) =>
    riskKernel(workspace)[name](row, assets, ...own, workspace.spareBeside.byteOffset);
  return { name, bank, run };
}

function downsideSlopes(bank: number, definition: number, aroundMeans: boolean): Pass {
  const run: Pass["run"] = (workspace, row, assets) => {
    const targets = workspace.banks[TARGET_BANK].target.byteOffset + (row - workspace.banks[bank].address);
    return riskKernel(workspace).downsideSlopes(row, assets, definition, +aroundMeans, targets);
  };
  return { name: "downsideSlopes", bank, run };
}

/** The pass that gives each statistic, after those before it here. */
const PASSES: [Statistic[], (bank: number, field: Field, job: MeasureJob) => Pass][] = [
  [["squares", "cubes", "fourths"], (bank, { weighted }) => risk(weighted ? "weightedSpread" : "spread", bank)],
  [["reduced"], (bank) => loop("weightedDivisors", bank)],
  [["cubes", "fourths"], (bank) => risk("shape", bank)],
  [["growth", "trough"], (bank, { log }) => risk(log ? "logPath" : "path", bank)],
  [["fallSquares"], (bank, { log = false }) => risk("ulcers", bank, +log)],
  [["quantile", "tailMean"], (bank, { share = 0 }) => risk("tails", bank, share)],
  [["rangeRatio"], (bank) => risk("rangeRatios", bank)],
  [["cross"], (bank) => risk("coMoments", bank)],
  [["upCapture", "downCapture"], (bank) => risk("captures", bank)],
  [
    ["downsideSlope"],
    (bank, { definition = 0 }, { target }) => downsideSlopes(bank, definition, target.kind === "mean"),
  ],
];

const bankOf: Source["bankOf"] = (field, job) => FIRST_BANK + kindOf(field, job);

const passes: Source["passes"] = (fields, job, bank) => {
  const [{ less, beside }, { weights }] = [seriesOf(fields[0], job), job];
  const first = weights
    ? [sample(bank, less, weights.values, weights.decays), loop("weightedMean", bank)]
    : [sample(bank, less, beside)];
  const rest = PASSES.flatMap(([gives, passOf]) => {
    const field = fields.find(({ statistics }) => statistics.some((each) => gives.includes(each)));
    return field ? [passOf(bank, field, job)] : [];
  });
  return [...first, ...rest];
};

const finish: Source["finish"] = (fields, _job, banks, bank, count) => {
  const { growth, doublings } = banks[bank];
  if (!fields.some(({ statistics, log }) => statistics.includes("growth") && !log)) return;
  for (let i = 0; i < count; i++) {
    // Near 1, a whole product has the more exact logarithm.
    growth[i] =
      Math.abs(doublings[i]) < 1000
        ? Math.log(growth[i] * 2 ** doublings[i])
        : Math.log(growth[i]) + doublings[i] * Math.LN2;
  }
};

const SAMPLES: Source = { bankOf, passes, finish };
/** The returns less the benchmark. */
const ACTIVE: Source = { bankOf, passes };

export const fromSample = (...statistics: Statistic[]): Reading => ({ source: SAMPLES, statistics });

export const fromActive = (...statistics: Statistic[]): Reading => ({ source: ACTIVE, statistics });
