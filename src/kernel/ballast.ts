/**
 * An engine collects garbage when ordinary memory grows, and does not count shared memory. So each shared buffer keeps
 * an ordinary one of its size alive. Nothing touches that one, so it takes no physical memory.
 */

/** The most ballast for one buffer. More would not bring a collection sooner. */
const MOST_BYTES = 128 << 20;

const ballasts = /* @__PURE__ */ new WeakMap<object, ArrayBuffer>();

export function addBallast(buffer: ArrayBufferLike): void {
  try {
    ballasts.set(buffer, new ArrayBuffer(Math.min(buffer.byteLength, MOST_BYTES)));
  } catch {
    // Running short of memory starts a collection too.
  }
}
