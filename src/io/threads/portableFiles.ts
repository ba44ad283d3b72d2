/** Opens in a helper the files that another thread has named by their paths. */
import type { FileHandleLike } from "../decode/ranges.js";
import type { FileEntry } from "../sources.js";
import { type FilesResult, type PartResult, perform, type ReadTask } from "./tasks.js";

/** Node's `require`. A browser has none, and sends Blobs instead of paths. */
export type Require = (name: "node:fs") => typeof import("node:fs");

/** Performs a task with one file open at a time, and closes the last. */
export async function performOnPaths(task: ReadTask, require?: Require): Promise<PartResult | FilesResult> {
  let open: { path: string; descriptor: number } | undefined;

  function close(): void {
    if (open) require?.("node:fs").closeSync(open.descriptor);
    open = undefined;
  }

  function handleOf(path: string): FileHandleLike {
    const { openSync, readSync, statSync } = (require as Require)("node:fs");
    return {
      stat: async () => statSync(path),
      async read(buffer, offset, length, position) {
        if (open?.path !== path) close();
        open ??= { path, descriptor: openSync(path, "r") };
        return { bytesRead: readSync(open.descriptor, buffer, offset, length, position) };
      },
    };
  }

  const opened = ({ name, source }: FileEntry): FileEntry => ({
    name,
    source: typeof source === "string" ? handleOf(source) : source,
  });
  try {
    const before = "before" in task && { before: opened(task.before) };
    return await perform({ ...task, entries: task.entries.map(opened), ...before });
  } finally {
    close();
  }
}
