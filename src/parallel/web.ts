/** `downside-risk/parallel` wherever there are Web Workers. */
import { source } from "../generated/worker.js";
import { openPool, type Pool, type PoolOptions } from "./pool.js";
import type { Spawn } from "./scheduler.js";

let script: string | undefined;

const spawn: Spawn = (onReply, onDeath) => {
  // A worker that cannot decode a task would otherwise never answer.
  const start = 'worker.serve(self);self.onmessageerror=()=>{throw new Error("a task could not be decoded")}';
  script ??= URL.createObjectURL(new Blob([source, ";", start], { type: "text/javascript" }));
  const worker = new Worker(script);
  worker.onmessage = ({ data }) => onReply(data);
  worker.onmessageerror = () => onDeath("its reply could not be decoded");
  worker.onerror = (event) => {
    event.preventDefault();
    onDeath(event.message ?? "it could not load; a Content-Security-Policy must allow `worker-src blob:`");
  };
  return {
    post: (task, transfer) => worker.postMessage(task, transfer),
    hold: () => {},
    stop: async () => worker.terminate(),
  };
};

/** A pool of workers, which start when there is work for them. */
export function createPool(options?: PoolOptions): Pool {
  return openPool(spawn, navigator.hardwareConcurrency || 4, options);
}

export type { Control, Progress } from "./control.js";
export type { Pool, PoolOptions };
