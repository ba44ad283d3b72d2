/** A worker that reads files or measures assets for an analysis. The caller's thread does whatever a helper cannot. */
import { DownsideRiskError } from "../errors.js";
import { source } from "../generated/helper.js";
import { asFlag, msg } from "../message.js";
import type { Spawn, Thread } from "./threads.js";

/** A helper waits this many milliseconds for further work, since measuring usually follows reading at once. */
const IDLE_TIME = 1000;

const IDLE = new WeakMap<Spawn, Set<Helper>>();

export class Helper {
  readonly #spawn: Spawn;
  readonly #thread: Thread | undefined;
  /** The tasks that have no reply yet, oldest first. */
  readonly #waiting: { resolve(result: unknown): void; reject(reason: unknown): void }[] = [];
  #hasStarted = false;
  #causeOfDeath: string | undefined;
  #signal: AbortSignal | undefined;
  #idleTimer: ReturnType<typeof setTimeout> | undefined;

  /** An idle helper, or a new one. It starts at once, so that it is ready by the time its task is known. */
  static hire(spawn: Spawn, signal: AbortSignal | undefined): Helper {
    const [helper = new Helper(spawn)] = IDLE.get(spawn) ?? [];
    IDLE.get(spawn)?.delete(helper);
    clearTimeout(helper.#idleTimer);
    helper.#thread?.hold(true);
    helper.#signal = signal;
    signal?.addEventListener("abort", helper.#onAbort);
    return helper;
  }

  private constructor(spawn: Spawn) {
    this.#spawn = spawn;
    try {
      this.#thread = spawn(source, this.#onReply, this.#onDeath);
    } catch (error) {
      this.#onDeath(String(error));
    }
  }

  readonly #onReply = (reply: unknown): void => {
    if (reply === "started") this.#hasStarted = true;
    else this.#waiting.shift()?.resolve(reply);
  };

  /** Where workers are not allowed, the work goes on without them. One that dies at work is an error. */
  readonly #onDeath = (cause: string): void => {
    this.#causeOfDeath ??= cause;
    IDLE.get(this.#spawn)?.delete(this);
    const message = msg`A worker stopped before it had finished: ${this.#causeOfDeath}. Try again with ${asFlag("threads")} 1.`;
    for (const { resolve, reject } of this.#waiting.splice(0)) {
      if (this.#hasStarted) reject(new DownsideRiskError("POOL_FAILURE", message));
      else resolve(null);
    }
  };

  readonly #onAbort = (): void => {
    for (const { reject } of this.#waiting.splice(0)) reject(this.#signal?.reason);
    this.#stop();
  };

  /** Resolves to null where the caller must do the task itself. Tasks are done in order. */
  run<Result>(task: unknown): Promise<Result | null> {
    try {
      if (this.#causeOfDeath === undefined) this.#thread?.post(task, []);
    } catch {
      // Not everything can be sent. Node keeps the Blob of a file to itself.
      return Promise.resolve(null);
    }
    const reply = new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
    // The caller may be busy with its own part when this one fails.
    reply.catch(() => {});
    if (this.#signal?.aborted) this.#onAbort();
    else if (this.#causeOfDeath !== undefined) this.#onDeath(this.#causeOfDeath);
    return reply as Promise<Result | null>;
  }

  /** Ends the hire. A helper that is still at work is stopped, and any other is kept for a moment. */
  release(): void {
    this.#signal?.removeEventListener("abort", this.#onAbort);
    if (this.#waiting.length > 0 || this.#causeOfDeath !== undefined) {
      this.#stop();
      return;
    }
    IDLE.set(this.#spawn, (IDLE.get(this.#spawn) ?? new Set()).add(this));
    this.#thread?.hold(false);
    this.#idleTimer = setTimeout(() => this.#stop(), IDLE_TIME);
    this.#idleTimer.unref?.();
  }

  #stop(): void {
    this.#onDeath("it was stopped");
    void this.#thread?.stop();
  }
}
