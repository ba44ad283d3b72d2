/** Runs short work on this thread, and long work on a pool with a progress bar. Both give the same results. */

import type { Panel } from "../data/panel.js";
import * as library from "../index.js";
import type { Pool } from "../parallel/pool.js";
import { progressBar } from "./progress.js";

type Name = Exclude<keyof Pool, "close">;

export type Engine = <Result>(name: Name, panel: Panel, options: object, label: string) => Promise<Result>;

/** About half a second, in units of one return summed. Starting workers takes a tenth of that. */
const LONG_WORK = 5e8;

export async function withEngine<T>(
  threads: number | undefined,
  cost: number,
  work: (run: Engine) => Promise<T>,
): Promise<T> {
  const pool =
    threads === undefined && cost < LONG_WORK
      ? undefined
      : (await import("../parallel/node.js")).createPool({ threads });
  const functions: Pick<Pool | typeof library, Name> = pool ?? library;
  try {
    return await work(async (name, panel, options, label) => {
      const compute = functions[name] as (returns: Panel, given: object) => never;
      return compute(panel, pool ? { ...options, onProgress: progressBar(label) } : options);
    });
  } finally {
    await pool?.close();
  }
}
