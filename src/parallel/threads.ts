/** A worker of either platform. */
export interface Thread {
  post(task: unknown, transfer: ArrayBuffer[]): void;
  /** Whether the thread keeps the process alive. */
  hold(held: boolean): void;
  stop(): Promise<unknown>;
}

/** `source` is a script that defines `worker.serve`. That gets the worker's port, and in Node, `require`. */
export type Spawn = <Reply>(
  source: string,
  onReply: (reply: Reply) => void,
  onDeath: (cause: string) => void,
) => Thread;
