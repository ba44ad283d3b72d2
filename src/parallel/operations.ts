/** How each function splits into tasks, and how their results come together. */

import { perAsset, perAssetFields, timeSeries } from "../data/results.js";
import type { Table } from "../data/table.js";
import { INTERVAL_FIELDS, readIntervalJob } from "../inference/confidenceInterval.js";
import { readErrorJob } from "../inference/controls.js";
import { MEASURE_NAMES } from "../measures/catalog.js";
import { readBetaJob } from "../measures/downsideBeta.js";
import { readSummaryJob, SUMMARY_FIELDS } from "../measures/downsideSummary.js";
import { resultCount } from "../measures/evaluate.js";
import type { MeasureJob } from "../measures/job.js";
import { readMeasureJob } from "../measures/measures.js";
import { shapeOptimum } from "../optimiser/optimalPortfolio.js";
import { type Problem, readFrontierProblem, readOptimalProblem } from "../optimiser/problem.js";
import { BLOCK, placeBlock, type Span, sideOf, spans, upperBlocks } from "../portfolio/blocks.js";
import { readPortfolioJob, shapePortfolio } from "../portfolio/portfolioDownside.js";
import { matrixOf, readMatrixJob } from "../portfolio/semiCovariance.js";
import type { Calendar } from "../series/calendar.js";
import { allocateByCalendar, panelByCalendar, readResampleJob } from "../series/resample.js";
import { type PriceOptions, readPriceRules, returnsArray } from "../series/returnsFromPrices.js";
import { readPeriodicJob } from "../windows/periodic.js";
import { readRollingJob, rollingArray } from "../windows/rolling.js";
import type { Scheduler } from "./scheduler.js";
import { jobFor, shareable, sharedData, sliceOf } from "./slices.js";
import type { Kind, ResultOf, Task } from "./worker.js";

/** One call on the pool. */
export interface Context {
  table: Table;
  scheduler: Scheduler;
  threads: number;
  signal: AbortSignal | undefined;
  report(done: number, total: number): void;
}

/** Work per task, in units of one return summed. It keeps tasks short, so that progress moves and the load evens out. */
const TASK_COST = 2 ** 25;
/** The most values copied for one task. The copy runs on the caller's thread and must not hold it up. */
const TASK_COPY = 2 ** 20;

/** Runs a job over spans of assets. Each of `results` gets `width` values per asset. `cost` is per return. */
async function byAsset<
  K extends "measures" | "rolling" | "periodic" | "resample" | "prices" | "errors" | "intervals" | "beta",
>(
  { table, scheduler, threads, signal, report }: Context,
  kind: K,
  jobOf: (span: Span) => Task<K>["job"],
  cost: number,
  results: Float64Array[],
  width = 1,
): Promise<Float64Array[]> {
  const { assets, periods } = table.frame;
  const values = Math.min(TASK_COST / cost, sharedData(table) ? Infinity : TASK_COPY);
  const parts = spans(assets, Math.max(1, Math.min(Math.floor(values / periods), Math.ceil(assets / (4 * threads)))));
  let done = 0;
  await scheduler.run<K>({
    count: parts.length,
    signal,
    task: (i) => ({ kind, slices: [sliceOf(table, parts[i])], job: jobOf(parts[i]) }),
    collect: (arrays, i) => {
      for (const [field, result] of results.entries()) result.set(arrays[field], parts[i].first * width);
      done += parts[i].count;
      report(done, assets);
    },
  });
  return results;
}

/** Runs a job that needs all assets at once on one worker. */
async function whole<K extends Kind>(
  { table, scheduler, signal }: Context,
  kind: K,
  jobOf: (span: Span) => Task<K>["job"],
  onProgress?: (done: number) => void,
): Promise<ResultOf<K>> {
  const all = { first: 0, count: table.frame.assets };
  const results: ResultOf<K>[] = [];
  const task = (): Task<K> => ({ kind, slices: [sliceOf(table, all)], job: jobOf(all) });
  await scheduler.run<K>({ count: 1, signal, task, onProgress, collect: (result) => results.push(result) });
  return results[0];
}

function fieldsFor({ table }: Context, count: number): Float64Array[] {
  return Array.from({ length: count }, () => new Float64Array(table.frame.assets));
}

function measures(context: Context, job: MeasureJob): Promise<Float64Array[]> {
  return byAsset(
    context,
    "measures",
    (span) => jobFor(job, span),
    job.fields.length,
    fieldsFor(context, resultCount(job)),
  );
}

async function byCalendar<K extends "periodic" | "resample">(
  context: Context,
  kind: K,
  calendar: Calendar,
  jobOf: (span: Span) => Task<K>["job"],
): Promise<unknown> {
  const result = allocateByCalendar(context.table, calendar);
  await byAsset(context, kind, jobOf, 3, [result], calendar.ends.length);
  return panelByCalendar(context.table, calendar, result);
}

async function semiCovariance(context: Context, options: unknown): Promise<unknown> {
  const { scheduler, threads, signal, report } = context;
  const job = readMatrixJob(context.table, options);
  const { weights } = job;
  if (weights) {
    const [data] = await whole(context, "weightedMatrix", (span) => ({ ...jobFor(job, span), weights }));
    report(1, 1);
    return matrixOf(context.table, data);
  }
  const table = shareable(context.table);
  // The means must be summed in the caller's layout. The products do not depend on it.
  const forMeans = context.table.frame.layout === table.frame.layout ? table : context.table;
  const centres = await whole({ ...context, table: forMeans }, "centres", (span) => jobFor(job, span));
  const matrix = matrixOf(table);

  // Enough blocks that each thread gets several and all end together; a lone thread needs no split.
  const side = Math.ceil(matrix.assets / Math.ceil(Math.sqrt(12 * threads - 11)));
  const onDiagonal = ([rows, columns]: Span[]): number => +(rows === columns);
  // Diagonal blocks are half the work. Last in line, they even out the finish.
  const blocks = upperBlocks(matrix.assets, Math.min(BLOCK, Math.max(side, 16))).sort(
    (a, b) => onDiagonal(a) - onDiagonal(b),
  );
  let done = 0;
  await scheduler.run<"block">({
    count: blocks.length,
    signal,
    task: (i) => {
      const distinct = [...new Set(blocks[i])];
      const sides = distinct
        .map((span) => sideOf(table, centres, span))
        .map(({ targets, tolerances }) => ({ targets, tolerances }));
      return {
        kind: "block",
        slices: distinct.map((span) => sliceOf(table, span)),
        job: { sides, series: centres.series, scale: job.scale, ddof: job.ddof },
      };
    },
    collect: ([values], i) => {
      placeBlock(values, blocks[i], matrix.data, matrix.assets);
      report(++done, blocks.length);
    },
  });
  return matrix;
}

/** Each point of a frontier starts from the one before it, so one worker takes them all. */
async function optimise(context: Context, problem: Problem): Promise<unknown[]> {
  const total = problem.goal.kind === "frontier" ? problem.goal.points : 1;
  const { portfolios } = await whole(
    context,
    "optimise",
    (span) => jobFor(problem, span),
    (done) => context.report(done, total),
  );
  return portfolios.map((found) => shapeOptimum(context.table, found));
}

type Operation = (context: Context, options: unknown, second?: unknown) => Promise<unknown>;

const eachMeasure = MEASURE_NAMES.map((name): [string, Operation] => [
  name,
  async (context, options) =>
    perAsset(context.table, (await measures(context, readMeasureJob(name, context.table, options)))[0]),
]);

export const OPERATIONS: Record<string, Operation> = {
  ...Object.fromEntries(eachMeasure),

  semiCovariance,

  optimalPortfolio: async (context, options) =>
    (await optimise(context, readOptimalProblem(context.table, options)))[0],

  efficientFrontier: async (context, options) => optimise(context, readFrontierProblem(context.table, options)),

  async downsideSummary(context, options) {
    return perAssetFields(
      context.table,
      SUMMARY_FIELDS,
      await measures(context, readSummaryJob(context.table, options)),
    );
  },

  async rolling(context, options) {
    const { table } = context;
    const { periods } = table.frame;
    const job = readRollingJob(table, options);
    const cost = job.target.kind === "mean" ? 64 : 16;
    const [data] = await byAsset(
      context,
      "rolling",
      (span) => jobFor(job, span),
      cost,
      [rollingArray(table, options)],
      periods,
    );
    return timeSeries(table, data);
  },

  async periodic(context, options) {
    const job = readPeriodicJob(context.table, options);
    return byCalendar(context, "periodic", job.calendar, (span) => jobFor(job, span));
  },

  async resample(context, options) {
    const job = readResampleJob(context.table, options);
    return byCalendar(context, "resample", job.calendar, () => job);
  },

  async returnsFromPrices(context, options) {
    const { table } = context;
    const rules = readPriceRules(table, options);
    const result = returnsArray(table, (options as PriceOptions | undefined)?.out);
    await byAsset(context, "prices", () => rules, 8, [result], Math.max(table.frame.periods - 1, 0));
    return timeSeries(table, result, 1);
  },

  async standardErrors(context, options) {
    const job = readErrorJob(context.table, options);
    const costOf = (method: string): number =>
      method === "IFiid" ? 40 : method.startsWith("BOOT") ? 2 * job.replicates : 2000;
    const cost = job.methods.reduce((sum, method) => sum + costOf(method), 0);
    const jobOf = (span: Span): typeof job => ({ ...job, estimate: jobFor(job.estimate, span) });
    const results = await byAsset(context, "errors", jobOf, cost, fieldsFor(context, 1 + job.methods.length));
    return perAssetFields(context.table, ["estimate", ...job.methods], results);
  },

  async confidenceInterval(context, options) {
    const job = readIntervalJob(context.table, options);
    const jobOf = (span: Span): typeof job => ({ ...job, estimate: jobFor(job.estimate, span) });
    return perAssetFields(
      context.table,
      INTERVAL_FIELDS,
      await byAsset(context, "intervals", jobOf, 4 * job.replicates, fieldsFor(context, 3)),
    );
  },

  async downsideBeta(context, options, benchmark) {
    const job = readBetaJob(context.table, benchmark, options);
    const [values] = await byAsset(context, "beta", (span) => jobFor(job, span), 3, fieldsFor(context, 1));
    return perAsset(context.table, values);
  },

  async portfolioDownside(context, options, weights) {
    const job = readPortfolioJob(context.table, weights, options);
    const result = await whole(context, "portfolio", (span) => ({
      ...jobFor(job, span),
      weights: job.weights.slice(),
    }));
    context.report(1, 1);
    return shapePortfolio(context.table, result);
  },
};
