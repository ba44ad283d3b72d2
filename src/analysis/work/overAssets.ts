/**
 * Runs a command's work over all assets, in chunks. This thread and its helpers each take the next chunk that is left.
 * The chunks do not depend on the threads, so neither do results, warnings and errors.
 */
import { nextTurn, pacer } from "../../pacer.js";
import type { Helper } from "../../parallel/helper.js";
import { ASSET_VALUES } from "../input/histories.js";
import { CHUNK_WORK, LONG_WORK } from "../runtime/thresholds.js";
import { PORTFOLIO } from "../samples/heldPortfolio.js";
import type { Study } from "../study.js";
import { type AssetWork, type Part, partsOfChunk } from "./assetWork.js";
import { type ChunkResult, chunkTask, workTask } from "./portable.js";

/** The size of some work. */
export interface Load {
  /** About how many nanoseconds it takes for each value. */
  cost: number;
  /** The steps of progress that each asset counts for. */
  steps?: number;
}

/** Below this cost, sending a copy of the values to a helper takes about as long as the work does. */
const WORTH_A_COPY = 40;

/** A helper has this many chunks in hand, so that it need not wait while this thread is busy. */
const CHUNKS_IN_HAND = 2;

const valuesPerAsset = ({ loaded: { main } }: Study): number => main.data.size / main.data.names.length + ASSET_VALUES;

/** Runs of the study's assets. A held portfolio needs all its holdings, and is a chunk of its own. */
function chunksOf(study: Study, cost: number): (readonly string[])[] {
  const { ownAssets, assets } = study;
  const size = Math.max(1, Math.floor(CHUNK_WORK / cost / valuesPerAsset(study)));
  const chunks: (readonly string[])[] = [];
  for (let first = 0; first < ownAssets.length; first += size) chunks.push(ownAssets.slice(first, first + size));
  return assets.length > ownAssets.length ? [...chunks, [PORTFOLIO]] : chunks;
}

async function hireHelpers(study: Study, cost: number): Promise<Helper[]> {
  const { threads, signal } = study.settings;
  const { platform, main } = study.loaded;
  const worthwhile = Math.floor((cost * valuesPerAsset(study) * study.ownAssets.length) / LONG_WORK);
  const canSend = main.data.shared !== undefined || cost >= WORTH_A_COPY || worthwhile === Infinity;
  if (!platform.threads || threads === 1 || worthwhile === 0 || !canSend) return [];
  const [{ spawn, cores }, { Helper }] = await Promise.all([platform.threads(), import("../../parallel/helper.js")]);
  const count = Math.min((threads ?? cores()) - 1, worthwhile, study.ownAssets.length);
  return Array.from({ length: count }, () => Helper.hire(spawn, signal));
}

/** The parts of all assets, in their order. */
export async function overAssets<Plan, Found extends Part>(
  study: Study,
  work: AssetWork<Plan, Found>,
  plan: Plan,
  { cost, steps = 1 }: Load,
): Promise<Found[]> {
  const { signal, onProgress } = study.settings;
  const measure = work.open(study, plan);
  const chunks = chunksOf(study, cost);
  const results: Found[][] = [];
  const inHelpers: Promise<void>[] = [];
  let next = 0;
  let done = 0;

  function keep(chunk: number, parts: Found[]): void {
    results[chunk] = parts;
    done += steps * chunks[chunk].length;
    onProgress?.({ done, total: steps * study.assets.length });
  }

  /** Gives a helper the next chunk, and another each time that it has finished one. */
  function handOut(helper: Helper): void {
    if (next >= chunks.length || chunks[next][0] === study.assets[study.ownAssets.length]) return;
    const chunk = next++;
    const send = async (): Promise<void> => {
      const task = orUndefined(() => chunkTask(study, chunks[chunk]));
      const result = task && (await helper.run<ChunkResult<Found>>(task));
      if (!result) return;
      study.addFindings(result.findings);
      keep(chunk, result.parts);
      handOut(helper);
    };
    inHelpers.push(quiet(send()));
  }

  const helpers = await hireHelpers(study, cost);
  try {
    const task = helpers.length > 0 ? workTask(study, work, plan) : undefined;
    for (const helper of helpers) {
      const start = async (): Promise<void> => {
        if (await helper.run(task)) for (let i = 0; i < CHUNKS_IN_HAND; i++) handOut(helper);
      };
      quiet(start());
    }
    const pace = pacer(signal);
    while (next < chunks.length) {
      const chunk = next++;
      const parts = orUndefined(() => partsOfChunk(study, measure, chunks[chunk]));
      if (parts) keep(chunk, parts);
      else next = chunks.length;
      if (helpers.length > 0) await nextTurn();
      await pace();
    }
    await Promise.all(inHelpers);
    // Repeats in order what failed on any thread, so that the error is that of the first asset which has one.
    for (const [chunk, assets] of chunks.entries()) {
      if (!results[chunk]) keep(chunk, partsOfChunk(study, measure, assets));
      await pace();
    }
    return results.flat();
  } finally {
    next = chunks.length;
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
