/** Tells files from values in memory, and opens the files. */

import { isRecord } from "../../guards.js";
import { some } from "../../io/problems.js";
import { type Files, filesOf, isStream } from "../../io/sources.js";
import { asFile, msg } from "../../message.js";
import { badOption } from "../../options.js";
import type { Control } from "../../parallel/control.js";
import { typeTag } from "../../text.js";
import type { Messages } from "../messages/messages.js";
import type { Platform } from "../runtime/platform.js";

/** What opening any input needs. */
export interface Opener extends Pick<Control, "onProgress"> {
  platform: Platform;
  messages: Messages;
  /** Whether the values may stay in their file, because one command takes the assets one by one, and only once. */
  defersValues?: boolean;
}

const IF_PATH = "A string is a file's content, not its path. In Node, pass { paths: [path] }.";

const isPath = (value: unknown): value is string | URL => typeof value === "string" || typeTag(value) === "URL";

/** Whether the input lists files under this key, rather than having a column of returns with that name. */
function lists(input: unknown, key: string): input is Record<string, unknown> {
  return (
    isRecord(input) &&
    key in input &&
    !Array.from(Object(input[key])?.slice?.(0, 1) ?? []).some((item) => typeof (item ?? 0) === "number")
  );
}

function isContent(input: unknown): boolean {
  const isBytes = ["Uint8Array", "ArrayBuffer"].includes(typeTag(input));
  const isFile = ["arrayBuffer", "stat"].some((method) => typeof Object(input)[method] === "function");
  const isInMemory = typeof input === "string" || isBytes;
  return isInMemory || isFile || isStream(input);
}

export function openFiles(input: unknown, { platform, messages, onProgress }: Opener): Files | undefined {
  if (!lists(input, "paths")) return lists(input, "files") || isContent(input) ? filesOf(input, IF_PATH) : undefined;
  const paths = [input.paths].flat();
  if (paths.length === 0 || !paths.every(isPath))
    throw badOption("paths", input.paths, "an array of one or more paths");
  const { skipped, ...files } = platform.openPaths(paths, onProgress);
  if (skipped.length > 0)
    messages.warn(
      "SKIPPED_FILES",
      msg`Skipped files that do not seem to be tables, or that no writer has committed: ${some(skipped.map(asFile))}.`,
    );
  return files;
}
