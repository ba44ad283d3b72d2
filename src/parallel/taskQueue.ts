/** Hands tasks to threads, one at a time each, taking the open calls in turn. */
import { DownsideRiskError } from "../errors.js";
import { source } from "../generated/worker.js";
import { reserveScratch } from "../kernel/resident.js";
import { Message } from "../message.js";
import { isShared } from "./slices.js";
import type { Spawn, Thread } from "./threads.js";
import type { Reply, Task } from "./worker.js";

export interface TaskList<Found> {
  count: number;
  /** Called only when a thread is free, so at most one copy of data per thread exists at a time. */
  task(index: number): Task;
  collect(result: Found, index: number): void;
  /** Hears from a task that reports as it goes. */
  onProgress?(done: number, total: number): void;
  signal: AbortSignal | undefined;
}

interface Call extends TaskList<unknown> {
  started: number;
  finished: number;
  settled: boolean;
  resolve(): void;
  reject(reason: unknown): void;
}

interface PoolWorker {
  thread: Thread;
  /** The shared buffers that this thread has been sent. */
  known: WeakSet<object>;
  work?: { call: Call; index: number; release: (() => void) | undefined };
}

export class TaskQueue {
  readonly #spawn: Spawn;
  readonly #threads: number;
  readonly #workers = new Set<PoolWorker>();
  readonly #stopping = new Set<Promise<unknown>>();
  /** The calls that have tasks left to start. */
  #waiting: Call[] = [];

  constructor(spawn: Spawn, threads: number) {
    this.#spawn = spawn;
    this.#threads = threads;
  }

  async run<Found>(tasks: TaskList<Found>): Promise<void> {
    const { signal } = tasks;
    signal?.throwIfAborted();
    if (tasks.count === 0) return;
    let abort = (): void => {};
    try {
      await new Promise<void>((resolve, reject) => {
        const call = { ...tasks, started: 0, finished: 0, settled: false, resolve, reject } as Call;
        abort = () => {
          this.#fail(call, signal?.reason);
          this.#dispatch();
        };
        signal?.addEventListener("abort", abort);
        this.#waiting.push(call);
        this.#dispatch();
      });
    } finally {
      signal?.removeEventListener("abort", abort);
    }
  }

  async close(): Promise<void> {
    for (const worker of this.#workers) this.#stop(worker);
    await Promise.all(this.#stopping);
  }

  #dispatch(): void {
    while (this.#waiting.length > 0) {
      const idle = [...this.#workers].find((worker) => !worker.work);
      if (!idle && this.#workers.size >= this.#threads) return;
      const call = this.#waiting.shift() as Call;
      const index = call.started++;
      if (call.started < call.count) this.#waiting.push(call);
      try {
        this.#start(idle ?? this.#addWorker(), call, index);
      } catch (error) {
        this.#fail(call, error);
      }
    }
  }

  #start(worker: PoolWorker, call: Call, index: number): void {
    const task = call.task(index);
    const scratch = task.readsInPlace ? reserveScratch(task.slices[0].data) : undefined;
    const copies = task.slices.filter(({ data }) => !isShared(data)).map(({ data }) => data.buffer as ArrayBuffer);
    const { buffer } = task.slices[0].data;
    const bringsMemory = isShared(task.slices[0].data) && !worker.known.has(buffer);
    worker.known.add(buffer);
    worker.thread.post({ ...task, scratch: scratch?.shared, bringsMemory } satisfies Task, copies);
    worker.thread.hold(true);
    worker.work = { call, index, release: scratch?.release };
  }

  #addWorker(): PoolWorker {
    const died = (cause: string): Reply => ({
      code: "POOL_FAILURE",
      parts: [`A worker stopped: ${cause}. The pool has replaced it, so you can call again.`],
    });
    let thread: Thread;
    try {
      thread = this.#spawn<Reply>(
        source,
        (reply) => this.#receive(worker, reply),
        (cause) => {
          if (this.#workers.has(worker)) this.#stop(worker);
          this.#receive(worker, died(cause));
        },
      );
    } catch (cause) {
      throw new DownsideRiskError("POOL_FAILURE", `A worker could not be started: ${cause}`, { cause });
    }
    const worker: PoolWorker = { thread, known: new WeakSet() };
    thread.hold(false);
    this.#workers.add(worker);
    return worker;
  }

  /** Stops a thread. The next task that needs one starts another. */
  #stop(worker: PoolWorker): void {
    this.#workers.delete(worker);
    worker.thread.hold(true);
    const stopped = worker.thread.stop().finally(() => this.#stopping.delete(stopped));
    this.#stopping.add(stopped);
  }

  #receive(worker: PoolWorker, reply: Reply): void {
    const { work } = worker;
    if (!work) return;
    const { call, index, release } = work;
    if ("done" in reply) {
      this.#passOn(call, reply);
      return;
    }
    worker.work = undefined;
    if (this.#workers.has(worker)) worker.thread.hold(false);
    release?.();
    try {
      if ("code" in reply) throw new DownsideRiskError(reply.code, new Message(reply.parts));
      if (!call.settled) call.collect(reply.result, index);
      if (++call.finished === call.count) call.resolve();
    } catch (error) {
      this.#fail(call, error);
    }
    this.#dispatch();
  }

  #passOn(call: Call, { done, total }: { done: number; total: number }): void {
    try {
      if (!call.settled) call.onProgress?.(done, total);
    } catch (error) {
      this.#fail(call, error);
      this.#dispatch();
    }
  }

  #fail(call: Call, reason: unknown): void {
    if (call.settled) return;
    call.settled = true;
    call.reject(reason);
    this.#waiting = this.#waiting.filter((other) => other !== call);
    // A task with shared scratch memory is short, and is left to end, since only then can that memory be reused.
    for (const worker of this.#workers) if (worker.work?.call === call && !worker.work.release) this.#stop(worker);
  }
}
