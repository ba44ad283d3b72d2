import type { Files } from "../../io/sources.js";
import type { Progress } from "../../parallel/control.js";
import type { Spawn } from "../../parallel/threads.js";

/** What differs between Node and browsers. */
export interface Platform {
  /** Loads the code for workers, which only long work needs. Cloudflare Workers have none. */
  threads?(): Promise<{ spawn: Spawn; cores(): number }>;
  /** `skipped` are the files in folders that do not seem to be tables. */
  openPaths(paths: readonly (string | URL)[], onProgress?: (progress: Progress) => void): Files & { skipped: string[] };
}
