/** `downside-risk/parallel` wherever there are Web Workers. */

import { openPool, type Pool, type PoolOptions } from "./pool.js";
import { cores, spawn } from "./webThreads.js";

/** A pool of workers, which start when there is work for them. */
export function createPool(options?: PoolOptions): Pool {
  return openPool(spawn, cores(), options);
}

export type { Control, Progress } from "./control.js";
export type { Pool, PoolOptions };
