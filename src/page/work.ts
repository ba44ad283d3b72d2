/** One piece of heavy work at a time, with a progress bar and a way to cancel it. */
import { byId } from "./dom.js";

export interface Work {
  signal: AbortSignal;
  /** Returns the progress callback for one stage. */
  stage(label: string): (progress: { done: number; total: number }) => void;
}

let current: AbortController | undefined;
const bar = byId("work");
const progress = byId<HTMLProgressElement>("progress");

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
