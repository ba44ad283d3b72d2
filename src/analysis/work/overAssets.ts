/**
 * Runs a command's work over all assets, in chunks. This thread and its helpers each take a chunk that is left.
 * The chunks do not depend on the threads, so neither do results, warnings and errors.
 */

import { nextTurn, pacer } from "../../pacer.js";
import type { Helper } from "../../parallel/helper.js";
import { CHUNK_WORK, LONG_WORK, WORTH_A_COPY } from "../runtime/thresholds.js";
import { PORTFOLIO } from "../samples/heldPortfolio.js";
import type { Study } from "../study.js";
import { type AssetWork, type Part, partsOfChunk, runsOfAssets, valuesPerAsset } from "./assetWork.js";
import { ChunkQueue } from "./chunkQueue.js";
import { type ChunkResult, chunkTask, type WorkTask, workTask } from "./portable.js";

/** The size of some work. */
export interface Load {
  /** About how many nanoseconds it takes for each value. */
  cost: number;
  /** The steps of progress that each asset counts for. */
  steps?: number;
}

/** A helper has this many chunks in hand, so that it need not wait while this thread is busy. */
const CHUNKS_IN_HAND = 2;

/** About how many nanoseconds it takes to decode a value that was left in its file. */
const DECODING = 10;

/** The helpers that have read the assets stay to measure them. Any further one must be worth its start. */
async function hireHelpers(study: Study, cost: number, chunks: number): Promise<Helper[]> {
  const { threads, signal } = study.settings;
  const { platform, main } = study.loaded;
  const work = cost * valuesPerAsset(study) * study.ownAssets.length;
  const worthwhile = Math.min(Math.max(main.data.readers - 1, Math.floor(work / LONG_WORK)), chunks - 1);
  const canSend = main.data.shared !== undefined || (cost >= WORTH_A_COPY && !main.data.fetch);
  if (!platform.threads || threads === 1 || worthwhile < 1 || !canSend) return [];
  const [{ spawn, cores }, { Helper }] = await Promise.all([platform.threads(), import("../../parallel/helper.js")]);
  const count = Math.min((threads ?? cores()) - 1, worthwhile);
  return Array.from({ length: count }, () => Helper.hire(spawn, signal));
}

/** The parts of all assets, in their order. */
export async function overAssets<Plan, Found extends Part>(
  study: Study,
  work: AssetWork<Plan, Found>,
  plan: Plan,
  load: Load,
): Promise<Found[]> {
  const { signal, onProgress } = study.settings;
  const { steps = 1 } = load;
  const cost = load.cost + (study.loaded.main.data.fetch ? DECODING : 0);
  const measure = work.open(study, plan);
  const chunks = runsOfAssets(study, study.ownAssets, CHUNK_WORK / cost);
  const ownChunks = chunks.length;
  const queue = new ChunkQueue(ownChunks);
  // A held portfolio needs all its holdings, so it is a last chunk that no helper gets.
  if (study.purpose.held) chunks.push([PORTFOLIO]);
  const results: Found[][] = [];
  const inHelpers: Promise<void>[] = [];
  let done = 0;

  function keep(chunk: number, parts: Found[]): void {
    results[chunk] = parts;
    done += steps * chunks[chunk].length;
    onProgress?.({ done, total: steps * study.assets.length });
  }

  /** Keeps a helper busy for as long as chunks are left. It starts at `first` if that is free. */
  async function employ(helper: Helper, task: WorkTask, first: number): Promise<void> {
    if (!(await helper.run(task))) return;
    let latest: number | undefined = first - 1;
    async function handOut(): Promise<void> {
      latest = queue.take(latest);
      if (latest === undefined) return;
      const chunk = latest;
      const own = orUndefined(() => chunkTask(study, chunks[chunk]));
      const result = own && (await helper.run<ChunkResult<Found>>(own));
      if (!result) return;
      study.addFindings(result.findings);
      keep(chunk, result.parts);
      return handOut();
    }
    inHelpers.push(quiet(Promise.all(Array.from({ length: CHUNKS_IN_HAND }, handOut)).then()));
  }

  const helpers = await hireHelpers(study, cost, ownChunks);
  try {
    const task = helpers.length > 0 ? workTask(study, work, plan) : undefined;
    // Each starts among the assets that it has read, where the files are sorted by asset.
    for (const [i, helper] of helpers.entries())
      quiet(employ(helper, task as WorkTask, Math.floor((ownChunks * (i + 1)) / (helpers.length + 1))));
    const pace = pacer(signal);
    for (let chunk = queue.take(-1); chunk !== undefined; chunk = queue.take(chunk)) {
      const parts = await partsOfChunk(study, measure, chunks[chunk]).catch(() => queue.close());
      if (parts) keep(chunk, parts);
      if (helpers.length > 0) await nextTurn();
      await pace();
    }
    await Promise.all(inHelpers);
    // Does in order what is left or has failed on any thread, so that the error is that of the first asset which has one.
    for (const [chunk, assets] of chunks.entries()) {
      if (!results[chunk]) keep(chunk, await partsOfChunk(study, measure, assets));
      await pace();
    }
    return results.flat();
  } finally {
    queue.close();
    for (const helper of helpers) helper.release();
  }
}

function orUndefined<Result>(attempt: () => Result): Result | undefined {
  try {
    return attempt();
  } catch {
    return undefined;
  }
}

/** Lets a promise fail before anything awaits it. */
function quiet(promise: Promise<void>): Promise<void> {
  promise.catch(() => {});
  return promise;
}
