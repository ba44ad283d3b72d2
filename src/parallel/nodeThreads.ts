import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Spawn } from "./threads.js";

export const cores = (): number => availableParallelism();

export const spawn: Spawn = (source, onReply, onDeath) => {
  // Without `execArgv`, a flag such as --input-type=module would change how the script is read.
  const worker = new Worker(`${source};worker.serve(require("node:worker_threads").parentPort,require)`, {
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
