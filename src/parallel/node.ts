/** `downside-risk/parallel` in Node. */
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { source } from "../generated/worker.js";
import { openPool, type Pool, type PoolOptions } from "./pool.js";
import type { Spawn } from "./scheduler.js";

const spawn: Spawn = (onReply, onDeath) => {
  // Without `execArgv`, a flag such as --input-type=module would change how the script is read.
  const worker = new Worker(`${source};worker.serve(require("node:worker_threads").parentPort)`, {
    eval: true,
    execArgv: [],
  });
  worker.on("message", onReply);
  worker.on("messageerror", (error) => onDeath(error.message));
  worker.on("error", (error) => onDeath(String(error)));
  worker.on("exit", (code) => onDeath(`it exited with code ${code}`));
  return {
    post: (task, transfer) => worker.postMessage(task, transfer),
    hold: (held) => (held ? worker.ref() : worker.unref()),
    stop: () => worker.terminate(),
  };
};

/** A pool of workers, which start when there is work for them. An idle pool does not keep the process alive. */
export function createPool(options?: PoolOptions): Pool {
  return openPool(spawn, availableParallelism(), options);
}

export type { Control, Progress } from "./control.js";
export type { Pool, PoolOptions };
