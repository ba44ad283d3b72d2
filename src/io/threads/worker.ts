/** What runs in a reading worker. The build bundles this file into a string, as it does the pool's worker. */
import type { FileHandleLike } from "../decode/ranges.js";
import type { FileEntry } from "../sources.js";
import { type FilesResult, type PartResult, perform, type ReadTask } from "./tasks.js";

/** A worker says that it has started, and then gives its result, or null where reading met any trouble. */
export type ReadReply = "started" | PartResult | FilesResult | null;

interface Port {
  addEventListener(type: "message", listener: (event: { data: ReadTask }) => void): void;
  postMessage(reply: ReadReply, transfer?: ArrayBufferLike[]): void;
}

type Require = (name: "node:fs") => typeof import("node:fs");

export function serve(port: Port, require?: Require): void {
  let open: { path: string; descriptor: number } | undefined;

  function handleOf(path: string): FileHandleLike {
    const { closeSync, openSync, readSync, statSync } = (require as Require)("node:fs");
    return {
      stat: async () => statSync(path),
      async read(buffer, offset, length, position) {
        if (open && open.path !== path) closeSync(open.descriptor);
        if (open?.path !== path) open = { path, descriptor: openSync(path, "r") };
        return { bytesRead: readSync(open.descriptor, buffer, offset, length, position) };
      },
    };
  }
  const opened = ({ name, source }: FileEntry): FileEntry => ({
    name,
    source: typeof source === "string" ? handleOf(source) : source,
  });

  port.addEventListener("message", async ({ data: task }) => {
    const own = {
      ...task,
      entries: task.entries.map(opened),
      ...("before" in task && { before: opened(task.before) }),
    };
    // The caller then reads it itself, and so meets the same error at its true place.
    const result = await perform(own).catch(() => null);
    const { slabs = [], blocks = [] } = result?.packed.strips ?? {};
    const arrays = [...slabs, ...blocks.flatMap(({ labels, rows }) => [labels, rows?.order])];
    port.postMessage(result, [
      ...new Set(arrays.flatMap((array) => (ArrayBuffer.isView(array) ? [array.buffer] : []))),
    ]);
  });
  port.postMessage("started");
}
