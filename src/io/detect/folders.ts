/** What a file's path says: the columns that its folders stand for, and a name for its one series. */
import { tidy } from "../cells/numbers.js";
import { DATE_NAME } from "./headings.js";

export interface FolderColumn {
  name: string;
  text: string;
}

/** Hive's folder for rows whose value is null. */
const NULL_FOLDER = "__HIVE_DEFAULT_PARTITION__";

function unescaped(text: string): string {
  try {
    return tidy(decodeURIComponent(text));
  } catch {
    return tidy(text);
  }
}

/** A folder such as ticker=X gives a column. Of two with one name, the inner counts. */
export function folderColumns(path: string): FolderColumn[] {
  const pairs = path
    .split(/[\\/]/)
    .slice(0, -1)
    .flatMap((folder): [string, string][] => {
      const [, name, text] = /^([^=]+)=(.*)$/.exec(folder) ?? [];
      return name ? [[unescaped(name), text === NULL_FOLDER ? "" : unescaped(text)]] : [];
    });
  return Array.from(new Map(pairs), ([name, text]) => ({ name, text }));
}

/** The file's name less its extension. Where a tool has numbered the files, the folder that they were split by. */
export function seriesName(path: string): string {
  const stem = (path.split(/[\\/]/).at(-1) ?? "")
    .replace(/\.gz$/i, "")
    .replace(/(?<=.)(\.(snappy|zstd))?\.[a-z]+$/i, "");
  const isNumbered = /^(data(_\d+)?|part[-.]\d.*|\d+(_\d+)?|[\da-f-]{32,})$/i.test(stem);
  const folder = folderColumns(path).findLast(({ name }) => !DATE_NAME.test(name));
  if (isNumbered && folder) return folder.text;
  return /^(data_\d+|part[-.]\d.*)$/.test(stem) ? "0" : tidy(stem);
}
