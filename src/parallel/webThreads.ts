import type { Spawn } from "./threads.js";

export const cores = (): number => navigator.hardwareConcurrency || 4;

const scripts = new Map<string, string>();

export const spawn: Spawn = (source, onReply, onDeath) => {
  // A worker that cannot decode a task would otherwise never answer.
  const start = 'worker.serve(self);self.onmessageerror=()=>{throw new Error("a task could not be decoded")}';
  const script =
    scripts.get(source) ?? URL.createObjectURL(new Blob([source, ";", start], { type: "text/javascript" }));
  scripts.set(source, script);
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
