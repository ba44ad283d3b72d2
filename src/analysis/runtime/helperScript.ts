/** What runs in a helper. The build bundles this file into a string, as it does the pool's worker. */
import { FileOpener, type FileSystem } from "../../io/fileOpener.js";
import { perform, type ReadTask } from "../../io/threads/tasks.js";
import { typeTag } from "../../text.js";
import { type ChunkMeasurer, type ChunkTask, openWork, type WorkTask } from "../work/portable.js";

type Task = ReadTask | WorkTask | ChunkTask;

interface Port {
  addEventListener(type: "message", listener: (event: { data: Task }) => void): void;
  postMessage(reply: unknown, transfer?: ArrayBufferLike[]): void;
}

/** The memory of some arrays that must move to the caller. Shared memory is there already. */
function buffersOf(arrays: unknown[]): ArrayBufferLike[] {
  const buffers = new Set(arrays.flatMap((array) => (ArrayBuffer.isView(array) ? [array.buffer] : [])));
  return [...buffers].filter((buffer) => typeTag(buffer) === "ArrayBuffer");
}

/** Says that it has started, and then answers each task in turn with its result, or with null after any trouble. */
export function serve(port: Port, require?: (name: "node:fs") => FileSystem): void {
  const opener = require && new FileOpener(require("node:fs"));
  let measureChunk: ChunkMeasurer | undefined;

  async function answer(task: Task): Promise<[reply: unknown, arrays: unknown[]]> {
    if ("work" in task) {
      measureChunk = undefined;
      measureChunk = openWork(task, opener);
      return [true, []];
    }
    if ("assets" in task) {
      const result = await (measureChunk as ChunkMeasurer)(task);
      return [result, result.parts.flatMap(({ arrays }) => arrays)];
    }
    const result = await perform(task, opener).finally(() => opener?.close());
    const { slabs, blocks } = result.packed.strips;
    return [result, [...slabs, ...blocks.flatMap(({ labels, rows }) => [labels, rows?.slots])]];
  }

  let latest = Promise.resolve();
  port.addEventListener("message", ({ data: task }) => {
    latest = latest
      .then(() => answer(task))
      .then(([reply, arrays]) => port.postMessage(reply, buffersOf(arrays)))
      // The caller then does the task itself, and so meets the same error at its true place.
      .catch(() => port.postMessage(null));
  });
  port.postMessage("started");
}
