/** One piece of heavy work at a time, with a progress bar and a way to cancel it. */
import { byId } from "./dom.js";
import type { Message, Request } from "./worker.js";

export interface Work {
  signal: AbortSignal;
  /** Returns the progress callback for one stage. */
  stage(label: string): (progress: { done: number; total: number }) => void;
}

let current: AbortController | undefined;
const [bar, progress] = [byId("work"), byId<HTMLProgressElement>("progress")];

function cancel(): void {
  if (!current) return;
  current.abort();
  byId("status").textContent = "Cancelled. Change a setting to start again.";
}

byId("cancel").addEventListener("click", cancel);
document.addEventListener("keydown", ({ key }) => key === "Escape" && cancel());

/** Starts `task`, and aborts the one before it. */
export async function startWork(task: (work: Work) => Promise<void>): Promise<void> {
  current?.abort();
  const controller = new AbortController();
  const { signal } = controller;
  current = controller;
  // Short work ends before the bar would flash up.
  const timer = setTimeout(() => bar.removeAttribute("hidden"), 200);
  const stage: Work["stage"] = (label) => {
    byId("work-label").textContent = label;
    progress.removeAttribute("value");
    return ({ done, total }) => progress.setAttribute("value", String(done / total));
  };
  try {
    await task({ signal, stage });
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    clearTimeout(timer);
    if (current === controller) {
      bar.hidden = true;
      current = undefined;
    }
  }
}

/** Runs a request in a worker of its own, which an abort ends at once. */
export function inWorker(
  request: Request,
  label: string,
  { signal, stage }: Work,
): Promise<Extract<Message, { kind: "done" }>> {
  const onProgress = stage(label);
  const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  return new Promise<Extract<Message, { kind: "done" }>>((resolve, reject) => {
    signal.addEventListener("abort", () => reject(signal.reason));
    worker.onerror = ({ message }) => reject(new Error(message ?? "The worker could not start."));
    worker.onmessage = ({ data }: MessageEvent<Message>) => {
      if (data.kind === "progress") onProgress(data);
      else if (data.kind === "done") resolve(data);
      else reject(new Error(data.message));
    };
    worker.postMessage(request);
  }).finally(() => worker.terminate());
}
