/** Runs short work on this thread, and long work on a pool. Both give the same results. */
import type { Panel } from "../../data/panel.js";
import type { Table } from "../../data/table.js";
import type { Progress } from "../../parallel/control.js";
import type { Pool } from "../../parallel/pool.js";
import type { Cohort } from "../input/cohort.js";
import type { Platform } from "../runtime/platform.js";
import { LONG_WORK } from "../runtime/thresholds.js";
import type { Study } from "../study.js";

type Call = (returns: never, options: never) => unknown;

export interface Engine {
  /** Calls a function of the main entry. That counts as one step for each of its assets. */
  run<Result>(call: Call, returns: Table | Panel, options: object): Promise<Result>;
  /** Does the work for each piece of the study, or for each cohort: for several at once on a pool. */
  eachPiece(work: (cohorts: Cohort[]) => Promise<unknown>): Promise<void>;
  eachCohort(work: (cohort: Cohort) => Promise<void>): Promise<void>;
}

/** How many pieces a pool works on at once, so that threads stay busy while one piece's last tasks end. */
const PIECES_AT_ONCE = 4;

async function poolOn(platform: Platform, threads: number | undefined): Promise<Pool | undefined> {
  if (!platform.threads) return undefined;
  const [{ spawn, cores }, { openPool }] = await Promise.all([platform.threads(), import("../../parallel/pool.js")]);
  return openPool(spawn, cores(), { threads });
}

/** Runs `work` with an engine. `cost` is the work for each value, and `calls` is how often `run` gets each asset. */
export async function withEngine<T>(
  study: Study,
  { cost, calls = 1 }: { cost: number; calls?: number },
  work: (engine: Engine) => Promise<T>,
): Promise<T> {
  const { threads, signal, onProgress } = study.settings;
  const { platform, main } = study.loaded;
  const values = (main.data.size * study.assets.length) / main.data.names.length;
  const pool = cost * values >= LONG_WORK ? await poolOn(platform, threads) : undefined;
  const total = calls * study.assets.length;
  let done = 0;

  async function run<Result>(call: Call, returns: Table | Panel, options: object): Promise<Result> {
    signal?.throwIfAborted();
    const { assets } = "frame" in returns ? returns.frame : returns;
    let counted = 0;
    const count = (progress: Progress): void => {
      const steps = Math.floor((assets * progress.done) / progress.total);
      done = done + steps - counted;
      counted = steps;
      onProgress?.({ done, total });
    };
    const compute = (pool?.[call.name as keyof Pool] ?? call) as (returns: unknown, options: object) => Result;
    const result = await compute(returns, pool ? { ...options, signal, onProgress: count } : options);
    if (counted < assets) count({ done: 1, total: 1 });
    return result;
  }

  async function eachPiece(workOn: (cohorts: Cohort[]) => Promise<unknown>): Promise<void> {
    const pieces = study.pieces(!pool);
    const takeTurns = async (): Promise<void> => {
      for (const piece of pieces) await workOn(piece);
    };
    await Promise.all(Array.from({ length: pool ? PIECES_AT_ONCE : 1 }, takeTurns));
  }

  try {
    return await work({
      run,
      eachPiece,
      eachCohort: (workOn) => eachPiece((cohorts) => Promise.all(cohorts.map(workOn))),
    });
  } finally {
    await pool?.close();
  }
}
