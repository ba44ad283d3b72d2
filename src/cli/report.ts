/** Results as rows and columns, and their machine-readable formats. */
import { once } from "node:events";
import type { Report } from "../io/write/report.js";
import { printable } from "../text.js";
import { csvLine } from "./csv.js";
import { clearProgress } from "./progress.js";
import { tableLines } from "./terminal.js";

export const FORMATS = ["table", "csv", "json"] as const;

export type Format = (typeof FORMATS)[number];

type Tree = { [key: string]: Tree | string | number };

/** JSON has no NaN or infinity. `JSON.stringify` writes NaN as null, and infinities become strings here. */
function toJson(value: unknown): string {
  return printable(JSON.stringify(value, (_, item) => (item === Infinity || item === -Infinity ? String(item) : item)));
}

function* jsonLines({ key, labels, columns }: Report): Generator<string> {
  yield "[";
  for (const [row, label] of labels.entries()) {
    const record: Tree = { [key]: label };
    for (const { path, values } of columns) {
      let parent = record;
      for (const step of path.slice(0, -1)) {
        parent[step] ??= Object.create(null);
        parent = parent[step] as Tree;
      }
      parent[path[path.length - 1]] = values[row];
    }
    yield `  ${toJson(record)}${row + 1 < labels.length ? "," : ""}`;
  }
  yield "]";
}

function* csvLines({ key, labels, columns }: Report): Generator<string> {
  yield csvLine([key, ...columns.map(({ path }) => path.join("."))]);
  for (const [row, label] of labels.entries()) yield csvLine([label, ...columns.map(({ values }) => values[row])]);
}

export function formatReport(report: Report, format: Format): Iterable<string> {
  if (format === "table") return tableLines(report, process.stdout.columns || 80);
  return format === "csv" ? csvLines(report) : jsonLines(report);
}

/** Writes to stdout in pieces and waits for a slow reader, so output of any size takes little memory. */
export async function print(lines: Iterable<string>): Promise<void> {
  clearProgress();
  let piece = "";
  for (const line of lines) {
    piece += `${line}\n`;
    if (piece.length < 65536) continue;
    if (!process.stdout.write(piece)) await once(process.stdout, "drain");
    piece = "";
  }
  process.stdout.write(piece);
}

export function note(message: string): void {
  clearProgress();
  process.stderr.write(`${printable(message)}\n`);
}
