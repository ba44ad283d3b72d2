import type { Files } from "../io/sources.js";
import type { Progress } from "../parallel/control.js";
import type { Pool, PoolOptions } from "../parallel/pool.js";

/** What differs between Node and browsers. */
export interface Platform {
  createPool(options: PoolOptions): Promise<Pool>;
  /** `skipped` are the files in folders that do not seem to be tables. */
  openPaths(paths: readonly (string | URL)[], onProgress?: (progress: Progress) => void): Files & { skipped: string[] };
}
