/** Reads files by their paths, on any of Node's threads. */
import type { FileHandleLike } from "./decode/ranges.js";

/** What is used of node:fs. It is passed in, because a helper's script has no imports. */
export interface FileSystem {
  openSync(path: string, flags: "r"): number;
  readSync(descriptor: number, buffer: Uint8Array, offset: number, length: number, position: number | null): number;
  closeSync(descriptor: number): void;
  statSync(path: string, options: { throwIfNoEntry: false }): { size: number; mtimeMs: number } | undefined;
}

/** Only one file is open at a time, so there may be any number. */
export class FileOpener {
  readonly fs: FileSystem;
  #open: { path: string; descriptor: number } | undefined;

  constructor(fs: FileSystem) {
    this.fs = fs;
  }

  /** It reads synchronously, since a trip through Node's thread pool costs more than a small file does. */
  handleOf(path: string, size: number | undefined, onRead?: (bytes: number) => void): FileHandleLike {
    return {
      stat: async () => ({ size: size ?? 0, isFile: () => size !== undefined }),
      read: async (buffer, offset, length, position) => {
        if (this.#open?.path !== path) this.close();
        this.#open ??= { path, descriptor: this.fs.openSync(path, "r") };
        const bytesRead = this.fs.readSync(this.#open.descriptor, buffer, offset, length, position);
        onRead?.(bytesRead);
        return { bytesRead };
      },
    };
  }

  /** Closes the open file. Its handle opens it again when it is next read. */
  close(): void {
    if (this.#open) this.fs.closeSync(this.#open.descriptor);
    this.#open = undefined;
  }
}
