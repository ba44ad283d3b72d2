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

interface Seat {
  thread: Thread;
  /** The buffers that it has been sent. */
  known: WeakSet<object>;
  work?: { call: Call; index: number; release: (() => void) | undefined };
}

export class TaskQueue {
  readonly #spawn: Spawn;
  readonly #threads: number;
  readonly #seats = new Set<Seat>();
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
    for (const seat of this.#seats) this.#dismiss(seat);
    await Promise.all(this.#stopping);
  }

  #dispatch(): void {
    while (this.#waiting.length > 0) {
      const idle = [...this.#seats].find((seat) => !seat.work);
      if (!idle && this.#seats.size >= this.#threads) return;
      const call = this.#waiting.shift() as Call;
      const index = call.started++;
      if (call.started < call.count) this.#waiting.push(call);
      try {
        this.#start(idle ?? this.#hire(), call, index);
      } catch (error) {
        this.#fail(call, error);
      }
    }
  }

  #start(seat: Seat, call: Call, index: number): void {
    const task = call.task(index);
    const lent = task.readsInPlace ? reserveScratch(task.slices[0].data) : undefined;
    const copies = task.slices.filter(({ data }) => !isShared(data)).map(({ data }) => data.buffer as ArrayBuffer);
    const { buffer } = task.slices[0].data;
    const bringsMemory = isShared(task.slices[0].data) && !seat.known.has(buffer);
    seat.known.add(buffer);
    seat.thread.post({ ...task, loan: lent?.shared, bringsMemory }, copies);
    seat.thread.hold(true);
    seat.work = { call, index, release: lent?.release };
  }

  #hire(): Seat {
    const died = (cause: string): Reply => ({
      code: "POOL_FAILURE",
      parts: [`A worker stopped: ${cause}. The pool has replaced it, so you can call again.`],
    });
    let thread: Thread;
    try {
      thread = this.#spawn<Reply>(
        source,
        (reply) => this.#receive(seat, reply),
        (cause) => {
          if (this.#seats.has(seat)) this.#dismiss(seat);
          this.#receive(seat, died(cause));
        },
      );
    } catch (cause) {
      throw new DownsideRiskError("POOL_FAILURE", `A worker could not be started: ${cause}`, { cause });
    }
    const seat: Seat = { thread, known: new WeakSet() };
    thread.hold(false);
    this.#seats.add(seat);
    return seat;
  }

  /** The next task that needs a thread starts a new one. */
  #dismiss(seat: Seat): void {
    this.#seats.delete(seat);
    seat.thread.hold(true);
    const stopped = seat.thread.stop().finally(() => this.#stopping.delete(stopped));
    this.#stopping.add(stopped);
  }

  #receive(seat: Seat, reply: Reply): void {
    const { work } = seat;
    if (!work) return;
    const { call, index, release } = work;
    if ("done" in reply) {
      this.#passOn(call, reply);
      return;
    }
    seat.work = undefined;
    if (this.#seats.has(seat)) seat.thread.hold(false);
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
    // A task with lent scratch memory is short, and is left to end: only then is that memory safe to lend again.
    for (const seat of this.#seats) if (seat.work?.call === call && !seat.work.release) this.#dismiss(seat);
  }
}
