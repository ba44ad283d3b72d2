/** What runs in a worker. The build bundles this file into a string, so there is no worker file to serve or locate. */
import { DownsideRiskError, type DownsideRiskErrorCode } from "../errors.js";
import { evaluateIntervals, type IntervalJob } from "../inference/confidenceInterval.js";
import type { ErrorJob } from "../inference/controls.js";
import { evaluateErrors } from "../inference/standardErrors.js";
import { addBallast } from "../kernel/ballast.js";
import { type Loan, withScratch } from "../kernel/resident.js";
import { type BetaJob, evaluateBeta } from "../measures/downsideBeta.js";
import { evaluate } from "../measures/evaluate.js";
import type { MeasureJob } from "../measures/job.js";
import type { Weights } from "../measures/periodWeights.js";
import { solve } from "../optimiser/optimalPortfolio.js";
import type { Problem } from "../optimiser/problem.js";
import { multiplyBlock, type Side } from "../portfolio/blocks.js";
import { evaluatePortfolio, type PortfolioJob } from "../portfolio/portfolioDownside.js";
import { type MatrixJob, matrixCentres, weightedEntries } from "../portfolio/semiCovariance.js";
import type { PriceRules } from "../series/priceConverter.js";
import { evaluateResample, type ResampleJob } from "../series/resample.js";
import { evaluatePrices } from "../series/returnsFromPrices.js";
import { evaluatePeriodic, type PeriodicJob } from "../windows/periodic.js";
import { evaluateRolling } from "../windows/rolling.js";
import type { RollingJob } from "../windows/windowJob.js";
import { type Slice, tableOf } from "./slices.js";

export interface BlockJob {
  /** One side for a block on the diagonal, and two for any other. */
  sides: Pick<Side, "targets" | "tolerances">[];
  series: Float64Array;
  scale: number;
  ddof: number;
}

const TASKS = {
  measures: ([slice]: Slice[], job: MeasureJob) => evaluate(tableOf(slice), job),
  rolling: ([slice]: Slice[], job: RollingJob) => [evaluateRolling(tableOf(slice), job)],
  periodic: ([slice]: Slice[], job: PeriodicJob) => [evaluatePeriodic(tableOf(slice), job)],
  resample: ([slice]: Slice[], job: ResampleJob) => [evaluateResample(tableOf(slice), job)],
  prices: ([slice]: Slice[], job: PriceRules) => [evaluatePrices(tableOf(slice), job)],
  errors: ([slice]: Slice[], job: ErrorJob) => evaluateErrors(tableOf(slice), job),
  portfolio: ([slice]: Slice[], job: PortfolioJob) => evaluatePortfolio(tableOf(slice), job),
  optimise: ([slice]: Slice[], job: Problem, report: (done: number) => void) => ({
    portfolios: solve(tableOf(slice), job, report),
  }),
  intervals: ([slice]: Slice[], job: IntervalJob) => evaluateIntervals(tableOf(slice), job),
  beta: ([slice]: Slice[], job: BetaJob) => [evaluateBeta(tableOf(slice), job)],
  weightedMatrix: ([slice]: Slice[], job: MatrixJob & { weights: Weights }) => [
    weightedEntries(tableOf(slice), job, job.weights),
  ],
  centres: ([slice]: Slice[], job: MatrixJob) => matrixCentres(tableOf(slice), job),
  block: (slices: Slice[], { sides, series, scale, ddof }: BlockJob) => {
    const [rows, columns = rows] = slices.map((slice, i) => ({ ...sides[i], table: tableOf(slice), first: 0 }));
    return [multiplyBlock(rows, columns, series, scale, ddof).slice()];
  },
};

export type Kind = keyof typeof TASKS;
export type ResultOf<K extends Kind> = ReturnType<(typeof TASKS)[K]>;

export interface Task<K extends Kind = Kind> {
  kind: K;
  slices: Slice[];
  job: Parameters<(typeof TASKS)[K]>[1];
  loan?: Loan;
  /** Whether its data lies in shared memory that is new to this worker. */
  bringsMemory?: boolean;
}

/** A task ends with a result or an error. Before that it may say how much it has `done`. */
export type Reply = { done: number } | { result: unknown } | { code: DownsideRiskErrorCode; message: string };

interface Port {
  addEventListener(type: "message", listener: (event: { data: Task }) => void): void;
  postMessage(reply: Reply, transfer?: ArrayBufferLike[]): void;
}

export function serve(port: Port): void {
  port.addEventListener("message", ({ data: { kind, slices, job, loan, bringsMemory } }) => {
    try {
      if (bringsMemory) addBallast(slices[0].data.buffer);
      const work = (): ResultOf<Kind> => TASKS[kind](slices, job as never, (done) => port.postMessage({ done }));
      const result = loan ? withScratch(slices[0].data, loan, work) : work();
      port.postMessage({ result }, Array.isArray(result) ? result.map(({ buffer }) => buffer) : []);
    } catch (error) {
      const known = error instanceof DownsideRiskError;
      port.postMessage(
        known
          ? { code: error.code, message: error.message }
          : { code: "POOL_FAILURE", message: `A worker failed: ${error}` },
      );
    }
  });
}
