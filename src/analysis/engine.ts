/** Runs short work on this thread, and long work on a pool. Both give the same results. */
import type { Panel } from "../data/panel.js";
import type { Table } from "../data/table.js";
import type { Progress } from "../parallel/control.js";
import type { Pool } from "../parallel/pool.js";
import type { Cohort } from "./cohort.js";
import type { Study } from "./study.js";

type Call = (returns: never, options: never) => unknown;

export interface Engine {
  /** Calls a function of the main entry. That counts as one step for each of its assets. */
  run<Result>(call: Call, returns: Table | Panel, options: object): Promise<Result>;
  /** Does the work for each cohort of the study, for several at once on a pool. */
  eachCohort(work: (cohort: Cohort) => Promise<void>): Promise<void>;
}

/** About half a second, in units of one return summed. Starting workers takes a tenth of that. */
const LONG_WORK = 5e8;
/** A small cohort is one task, so several must be under way to keep all threads busy. */
const COHORTS_AT_ONCE = 16;

/** `cost` is the work for each value, and `calls` says how often `run` gets each asset. */
export async function withEngine<T>(
  study: Study,
  { cost, calls = 1 }: { cost: number; calls?: number },
  work: (engine: Engine) => Promise<T>,
): Promise<T> {
  const [{ threads, signal, onProgress }, { platform, main }] = [study.settings, study.loaded];
  const values = (main.data.size * study.assets.length) / main.data.names.length;
  const pool = threads !== undefined || cost * values >= LONG_WORK ? await platform.createPool({ threads }) : undefined;
  const total = calls * study.assets.length;
  let done = 0;

  async function run<Result>(call: Call, returns: Table | Panel, options: object): Promise<Result> {
    signal?.throwIfAborted();
    const { assets } = "frame" in returns ? returns.frame : returns;
    let counted = 0;
    const count = (progress: Progress): void => {
      const steps = Math.floor((assets * progress.done) / progress.total);
      [done, counted] = [done + steps - counted, steps];
      onProgress?.({ done, total });
    };
    const compute = (pool?.[call.name as keyof Pool] ?? call) as (returns: unknown, options: object) => Result;
    const result = await compute(returns, pool ? { ...options, signal, onProgress: count } : options);
    if (counted < assets) count({ done: 1, total: 1 });
    return result;
  }

  async function eachCohort(workOn: (cohort: Cohort) => Promise<void>): Promise<void> {
    const cohorts = study.cohorts();
    const takeTurns = async (): Promise<void> => {
      for (const cohort of cohorts) await workOn(cohort);
    };
    await Promise.all(Array.from({ length: pool ? COHORTS_AT_ONCE : 1 }, takeTurns));
  }

  try {
    return await work({ run, eachCohort });
  } finally {
    await pool?.close();
  }
}
