import { printable } from "../../text.js";
import { cellAt, nameOf, type ResultTable, valueAt } from "./resultTable.js";

/** A CSV cell. Numbers keep full precision, NaN is empty, and text can neither run as a formula nor steer a terminal. */
function csvCell(value: string | number): string {
  if (typeof value === "number") return Number.isNaN(value) ? "" : String(value);
  const inert = printable(/^\s*[=+\-@＝＋－＠]/.test(value) ? `'${value}` : value);
  return /[",;]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function csvLine(cells: readonly (string | number)[]): string {
  return cells.map(csvCell).join(",");
}

/** Joins numbers into cells through JSON, which spells them as `String` does in half the time. */
function numberCells(values: number[]): string {
  if (values.includes(Infinity) || values.includes(-Infinity)) return csvLine(values);
  return JSON.stringify(values).slice(1, -1).replaceAll("null", "");
}

export function* csvLines({ key, labels, columns }: ResultTable): Generator<string> {
  yield csvLine([key, ...columns.map(nameOf)]);
  const hasMoments = columns.some(({ moments }) => moments);
  const values = columns.map(() => Number.NaN);
  for (let row = 0; row < labels.length; row++) {
    for (let i = 0; i < columns.length; i++) values[i] = valueAt(columns[i], row);
    const rest = hasMoments ? csvLine(columns.map((column) => cellAt(column, row) ?? "")) : numberCells(values);
    yield `${csvCell(labels[row])},${rest}`;
  }
}
