/** How an operation splits into tasks, and how their results come together. */

import type { Table } from "../data/table.js";
import type { ByAsset, Operation } from "../operation.js";
import { type AssetRange, BLOCK, placeBlock, sideOf, spans, upperBlocks } from "../portfolio/blocks.js";
import type { Centres } from "../portfolio/exposure.js";
import { allocateMatrix, type MatrixJob } from "../portfolio/semiCovariance.js";
import { pack } from "./jobs.js";
import { shareable, sharedData, sliceOf } from "./slices.js";
import type { TaskQueue } from "./taskQueue.js";

/** One call on the pool. */
export interface PoolContext {
  table: Table;
  scheduler: TaskQueue;
  threads: number;
  signal: AbortSignal | undefined;
  report(done: number, total: number): void;
}

/** Work per task, in units of one return summed. It keeps tasks short, so that progress moves and the load evens out. */
const TASK_COST = 2 ** 25;
/** The most values copied for one task. The copy runs on the caller's thread and must not hold it up. */
const TASK_COPY = 2 ** 20;

async function splitByAsset(
  context: PoolContext,
  operation: ByAsset<unknown>,
  job: unknown,
  options: unknown,
): Promise<Float64Array[]> {
  const { table, scheduler, threads, signal, report } = context;
  const { assets, periods } = table.frame;
  const results = operation.allocate(table, job, options);
  const values = Math.min(TASK_COST / operation.cost(job), sharedData(table) ? Infinity : TASK_COPY);
  const parts = spans(assets, Math.max(1, Math.min(Math.floor(values / periods), Math.ceil(assets / (4 * threads)))));
  let done = 0;
  await scheduler.run<Float64Array[]>({
    count: parts.length,
    signal,
    task: (i) => ({
      name: operation.name,
      slices: [sliceOf(table, parts[i])],
      job: pack(job, parts[i]),
      readsInPlace: operation.readsInPlace,
    }),
    collect: (arrays, i) => {
      for (const [field, result] of results.entries())
        result.set(arrays[field], parts[i].first * (result.length / assets));
      done += parts[i].count;
      report(done, assets);
    },
  });
  return results;
}

/** Runs a job that needs all assets at once on one worker. */
async function onOneWorker<Found>(
  { table, scheduler, signal, report }: PoolContext,
  name: string,
  job: unknown,
): Promise<Found> {
  const all = { first: 0, count: table.frame.assets };
  const results: Found[] = [];
  await scheduler.run<Found>({
    count: 1,
    signal,
    task: () => ({ name, slices: [sliceOf(table, all)], job: pack(job, all) }),
    onProgress: report,
    collect: (result) => results.push(result),
  });
  return results[0];
}

async function byBlock(context: PoolContext, job: MatrixJob): Promise<Float64Array> {
  const { scheduler, threads, signal, report } = context;
  const table = shareable(context.table);
  const { assets, layout } = table.frame;
  // The means must be summed in the caller's layout. The products do not depend on it.
  const forMeans = context.table.frame.layout === layout ? table : context.table;
  const centres = await onOneWorker<Centres>({ ...context, table: forMeans }, "centres", job);
  const matrix = allocateMatrix(table);

  // Enough blocks that each thread gets several and all end together; a lone thread needs no split.
  const side = Math.ceil(assets / Math.ceil(Math.sqrt(12 * threads - 11)));
  const onDiagonal = ([rows, columns]: AssetRange[]): number => +(rows === columns);
  // Diagonal blocks are half the work. Last in line, they even out the finish.
  const blocks = upperBlocks(assets, Math.min(BLOCK, Math.max(side, 16))).sort((a, b) => onDiagonal(a) - onDiagonal(b));
  let done = 0;
  await scheduler.run<Float64Array[]>({
    count: blocks.length,
    signal,
    task: (i) => {
      const distinct = [...new Set(blocks[i])];
      const sides = distinct
        .map((span) => sideOf(table, centres, span))
        .map(({ targets, tolerances }) => ({ targets, tolerances }));
      return {
        name: "block",
        slices: distinct.map((span) => sliceOf(table, span)),
        job: { sides, series: centres.series, scale: job.scale, ddof: job.ddof },
      };
    },
    collect: ([values], i) => {
      placeBlock(values, blocks[i], matrix, assets);
      report(++done, blocks.length);
    },
  });
  return matrix;
}

/** What the direct call would have found, before it is shaped. */
export async function computeOnPool(
  context: PoolContext,
  operation: Operation,
  job: unknown,
  options: unknown,
): Promise<unknown> {
  if ("fill" in operation) return splitByAsset(context, operation, job, options);
  if (operation.name === "semiCovariance" && !(job as MatrixJob).weights) return byBlock(context, job as MatrixJob);
  let isReported = false;
  const report: PoolContext["report"] = (done, total) => {
    isReported = true;
    context.report(done, total);
  };
  const found = await onOneWorker({ ...context, report }, operation.name, job);
  if (!isReported) context.report(1, 1);
  return found;
}
