/** The statistics of samples: moments, the path of the value, tails, and those beside a benchmark. */

import { asDoubles } from "../../data/series.js";
import type { Series } from "../../guards.js";
import { riskKernel } from "../../kernel/risk.js";
import { difference } from "../../kernel/series.js";
import { takes } from "../compatibility.js";
import type { Field, MeasureJob, Reading, Source } from "../measure.js";
import { loop, type Pass, sample, TARGET_BANK } from "../scan.js";
import { SAMPLE_PASSES, type SampleCall, type Statistic } from "../statistics.js";
import { wantsOf } from "./shortfalls.js";

/** What comes off the returns, and whether the benchmark lies beside them. Each kind of sample has a bank. */
const KINDS = [
  { less: undefined, isPaired: false },
  { less: "target", isPaired: false },
  { less: "benchmark", isPaired: false },
  { less: undefined, isPaired: true },
  { less: "target", isPaired: true },
] as const;
const FIRST_BANK = 3;

/** The kind of sample that a field needs. A target per period comes off its returns, unless `riskFree` replaces it. */
function kindOf({ measure, riskFree, source }: Field, { target }: MeasureJob): number {
  const isPaired = takes(measure, "benchmark") && source !== ACTIVE;
  const lessTarget = takes(measure, "mar") && target.kind === "perPeriod" && riskFree === undefined;
  const ofOwnReturns = lessTarget ? "target" : undefined;
  const less = source === ACTIVE ? "benchmark" : ofOwnReturns;
  return KINDS.findIndex((kind) => kind.less === less && kind.isPaired === isPaired);
}

/** The series that comes off a field's returns, and the one beside them. */
export function sampleSeriesOf(
  field: Field,
  job: MeasureJob,
): { less: Series | undefined; beside: Series | undefined } {
  const kind = KINDS[kindOf(field, job)];
  const subtracted = kind.less && job[kind.less];
  const less = subtracted?.kind === "perPeriod" ? subtracted.values : undefined;
  const benchmark = kind.isPaired ? job.benchmark?.values : undefined;
  return { less, beside: less && benchmark ? difference(asDoubles(benchmark), asDoubles(less)) : benchmark };
}

/** The passes that give what these fields read, each under the options of the fields that need it. */
function passesFor(fields: Field[], { target }: MeasureJob, bank: number): Pass[] {
  const wants = wantsOf(fields) as SampleCall["wants"];
  return SAMPLE_PASSES.flatMap((pass) => {
    const serves: readonly string[] = "precedes" in pass ? [...pass.gives, ...pass.precedes] : pass.gives;
    const served = fields.filter(({ statistics }) => statistics.some((each) => serves.includes(each)));
    // All have the same options, but only some take the level of a tail.
    const field = served.find(({ share }) => share) ?? served[0];
    if (!field) return [];
    const run: Pass["run"] = (workspace, row, assets) => {
      const { kernel: sums, banks, spareBeside } = workspace;
      const targets = banks[TARGET_BANK].target.byteOffset + (row - banks[bank].address);
      const aroundMeans = target.kind === "mean";
      const work = spareBeside.byteOffset;
      return pass.run({ risk: riskKernel(workspace), sums, row, assets, work, targets, aroundMeans, wants }, field);
    };
    return { name: `sample ${pass.gives[0]}`, bank, run };
  });
}

const bankOf: Source["bankOf"] = (field, job) => FIRST_BANK + kindOf(field, job);

const passes: Source["passes"] = (fields, job, bank) => {
  const { less, beside } = sampleSeriesOf(fields[0], job);
  const { weights } = job;
  const first = weights
    ? [sample(bank, less, weights.values, weights.decays), loop("weightedMean", bank)]
    : [sample(bank, less, beside)];
  return [...first, ...passesFor(fields, job, bank)];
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
