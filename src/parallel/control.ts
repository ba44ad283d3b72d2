/** The two options of any call that runs in the background. */
import { isRecord } from "../guards.js";
import { badOption } from "../options.js";

export interface Progress {
  done: number;
  total: number;
}

export interface Control {
  /** An abort rejects the call with `signal.reason`. */
  signal?: AbortSignal;
  /** Called after each finished task. The last call has `done === total`. */
  onProgress?: (progress: Progress) => void;
}

export function splitControl(given: unknown): Control & { options: unknown } {
  if (!isRecord(given)) return { options: given };
  const { signal, onProgress, ...options } = given as Control;
  if (signal !== undefined && typeof signal?.throwIfAborted !== "function")
    throw badOption("signal", signal, "an AbortSignal");
  if (onProgress !== undefined && typeof onProgress !== "function")
    throw badOption("onProgress", onProgress, "a function");
  return { signal, onProgress, options };
}
