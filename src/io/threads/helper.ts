import { DownsideRiskError } from "../../errors.js";
import { source } from "../../generated/reader.js";
import { asFlag, msg } from "../../message.js";
import type { Spawn, Thread } from "../../parallel/threads.js";
import type { ReadTask } from "./tasks.js";
import type { ReadReply } from "./worker.js";

/** A worker for one task. It starts at once, so that it is ready by the time the task is known. */
export class Helper {
  readonly #thread: Thread | undefined;
  readonly #reply: Promise<unknown>;
  readonly #signal: AbortSignal | undefined;
  #onAbort = (): void => {};

  constructor(spawn: Spawn, signal: AbortSignal | undefined) {
    let thread: Thread | undefined;
    let hasStarted: boolean = false;
    this.#reply = new Promise((resolve, reject) => {
      const onReply = (reply: ReadReply): void => {
        if (reply === "started") hasStarted = true;
        else resolve(reply);
      };
      // Where workers are not allowed, reading goes on without them.
      const onDeath = (cause: string): void =>
        hasStarted
          ? reject(
              new DownsideRiskError(
                "POOL_FAILURE",
                msg`A worker stopped while it was reading: ${cause}. Try again with ${asFlag("threads")} 1.`,
              ),
            )
          : resolve(null);
      this.#onAbort = () => reject(signal?.reason);
      signal?.addEventListener("abort", this.#onAbort);
      try {
        thread = spawn(source, onReply, onDeath);
      } catch {
        resolve(null);
      }
    });
    this.#reply.catch(() => {});
    this.#thread = thread;
    this.#signal = signal;
  }

  /** Null where the caller must read it itself. */
  run<Result>(task: ReadTask): Promise<Result | null> {
    this.#thread?.post(task, []);
    return this.#reply as Promise<Result | null>;
  }

  stop(): void {
    this.#signal?.removeEventListener("abort", this.#onAbort);
    void this.#thread?.stop();
  }
}
