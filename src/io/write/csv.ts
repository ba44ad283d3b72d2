import { printable } from "../../text.js";
import { cellAt, nameOf, type ResultTable } from "./resultTable.js";

/** A CSV cell. Numbers keep full precision, NaN is empty, and text can neither run as a formula nor steer a terminal. */
function csvCell(value: string | number): string {
  if (typeof value === "number") return Number.isNaN(value) ? "" : String(value);
  const inert = printable(/^\s*[=+\-@＝＋－＠]/.test(value) ? `'${value}` : value);
  return /[",;]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function csvLine(cells: readonly (string | number)[]): string {
  return cells.map(csvCell).join(",");
}

export function* csvLines({ key, labels, columns }: ResultTable): Generator<string> {
  yield csvLine([key, ...columns.map(nameOf)]);
  for (const [row, label] of labels.entries())
    yield csvLine([label, ...columns.map((column) => cellAt(column, row) ?? "")]);
}
