/** Keeps long work from blocking a page or a server. */

/** Work gives way to other events after so many milliseconds. */
const LONGEST_TURN = 20;

/** Resolves once the event loop has had a turn. A timer would do, but browsers delay those, and most in a hidden tab. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof MessageChannel !== "function") {
      setTimeout(resolve);
      return;
    }
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

/** Await this between two steps of work. It rejects once the work has been aborted. */
export type Pacer = () => Promise<void>;

export function pacer(signal?: AbortSignal): Pacer {
  let turnStart = performance.now();
  return async () => {
    if (performance.now() - turnStart > LONGEST_TURN) {
      // A browser queues a timer that has fallen due behind the first message, so that timer needs a second turn.
      await nextTurn();
      await nextTurn();
      turnStart = performance.now();
    }
    signal?.throwIfAborted();
  };
}
