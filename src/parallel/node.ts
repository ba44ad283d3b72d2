/** `downside-risk/parallel` in Node. */
import { cores, spawn } from "./nodeThreads.js";
import { openPool, type Pool, type PoolOptions } from "./pool.js";

/** A pool of workers, which start when there is work for them. An idle pool does not keep the process alive. */
export function createPool(options?: PoolOptions): Pool {
  return openPool(spawn, cores(), options);
}

export type { Control, Progress } from "./control.js";
export type { Pool, PoolOptions };
