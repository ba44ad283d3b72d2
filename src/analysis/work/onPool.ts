/** Work that needs all assets at once. Short work runs on this thread, and long work on a pool. */

import type { Panel } from "../../data/panel.js";
import { DownsideRiskError } from "../../errors.js";
import type { Progress } from "../../parallel/control.js";
import type { Pool } from "../../parallel/pool.js";
import { LONG_WORK } from "../runtime/thresholds.js";
import type { Study } from "../study.js";

async function poolFor({ loaded: { platform }, settings: { threads } }: Study): Promise<Pool | undefined> {
  if (!platform.threads || threads === 1) return undefined;
  const [{ spawn, cores }, { openPool }] = await Promise.all([platform.threads(), import("../../parallel/pool.js")]);
  return openPool(spawn, cores(), { threads });
}

/** Calls a function of the main entry. `cost` is about how many nanoseconds it takes for each value. */
export async function callOnPool<Result>(
  study: Study,
  cost: number,
  call: (returns: never, options: never) => unknown,
  panel: Panel,
  options: object,
): Promise<Result> {
  const { signal, onProgress } = study.settings;
  const total = study.assets.length;
  let done = 0;
  const count = (progress: Progress): void => {
    done = Math.floor((total * progress.done) / progress.total);
    onProgress?.({ done, total });
  };
  signal?.throwIfAborted();
  const pool = cost * panel.data.length >= LONG_WORK ? await poolFor(study) : undefined;
  const here = (): Result => call(panel as never, options as never) as Result;
  // Where workers are not allowed, a pool fails before it has done anything.
  const hereUnlessBegun = (error: unknown): Result => {
    if (done === 0 && error instanceof DownsideRiskError && error.code === "POOL_FAILURE") return here();
    throw error;
  };
  try {
    const onPool = pool?.[call.name as keyof Pool] as
      | ((returns: Panel, options: object) => Promise<Result>)
      | undefined;
    const result = onPool
      ? await onPool(panel, { ...options, signal, onProgress: count }).catch(hereUnlessBegun)
      : here();
    if (done < total) count({ done: 1, total: 1 });
    return result;
  } finally {
    await pool?.close();
  }
}
