import { invalidInput } from "../errors.js";
import { isRecord } from "../guards.js";
import { describe } from "../text.js";
import type { ReadSource } from "./decode/ranges.js";
import type { FileOpener } from "./fileOpener.js";

/** Several files as one table. A name may be a path, in which a folder such as ticker=X is a column. */
export interface ReadFiles {
  files: Iterable<ReadSource | { name: string; source: ReadSource }> | ArrayLike<Blob>;
}

export interface FileEntry {
  /** Its path, if it has one. */
  name?: string;
  source: unknown;
  /** Whether it is a pipe or a device, which gives its bytes only once. */
  isPipe?: boolean;
  portable?: PortableFile;
}

/** Where another thread can read a file too. */
export interface PortableFile {
  /** Its path, or a Blob. */
  source: string | Blob;
  size: number;
  /** For a path: when the file was last changed. */
  modified?: number;
}

export interface Files {
  entries: FileEntry[];
  /** Whether it is one file, which came neither in a list nor in a folder. */
  isSingle: boolean;
  /** What opens them, where they came as paths. */
  opener?: FileOpener;
  /** Frees what reading has left open. */
  close(): void;
}

export const isStream = (source: unknown): boolean =>
  ["getReader", Symbol.asyncIterator].some((method) => method in Object(source));

/** Whether the files can be read twice, which a stream cannot. */
export const canReread = ({ entries }: Files): boolean =>
  !entries.some(({ source, isPipe }) => isPipe || isStream(source));

const PATH = /^[^\n\r]*\.(csv|tsv|txt|xlsx?|jsonl?|ndjson|parquet|arrows?|feather|gz)$/i;

const portableOf = (source: unknown): FileEntry["portable"] =>
  typeof Blob === "function" && source instanceof Blob ? { source, size: source.size } : undefined;

/** `ifPath` is the message for a string that is a path, and not a file's content. */
export function filesOf(given: unknown, ifPath: string): Files {
  const checked = (source: unknown): unknown => {
    if (typeof source !== "string" || !PATH.test(source.slice(0, 4096))) return source;
    throw invalidInput(ifPath);
  };
  const entryOf = (item: unknown): FileEntry => {
    const { name, source = item, webkitRelativePath: inFolder, path } = Object(item);
    // A Node stream that waits for its turn must not take the process down if its file is absent.
    source?.on?.("error", () => {});
    return {
      name: [inFolder, name, path].find((each) => typeof each === "string" && each !== ""),
      source: checked(source),
      portable: portableOf(source),
    };
  };
  if (!isRecord(given) || !("files" in given))
    return { entries: [{ source: checked(given), portable: portableOf(given) }], isSingle: true, close() {} };

  const entries = typeof given.files === "object" ? Array.from((given.files ?? []) as unknown[], entryOf) : [];
  if (entries.length === 0) {
    throw invalidInput(`\`files\` must list at least one file, and is ${describe(given.files)} without any.`);
  }
  const close = (): void => {
    for (const { source } of entries) Object(source).destroy?.();
  };
  return { entries, isSingle: false, close };
}
