import { invalidInput, mismatch } from "../errors.js";
import { DenseTable } from "./denseTable.js";
import { plainTable } from "./shapes.js";
import { type Frame, Table } from "./table.js";

/** The property that a Panel has in every copy of the package. */
export interface PanelLike {
  readonly "downside-risk/table": { frame: Frame; data: Float64Array };
}

export function isPanel(input: unknown): input is PanelLike {
  return typeof input === "object" && input !== null && "downside-risk/table" in input;
}

/** A Panel's table. Its length is checked on every use, since a buffer can be transferred or resized. */
export function tableOf(panel: PanelLike): DenseTable {
  const { frame, data } = panel["downside-risk/table"];
  const { assets, periods } = frame;
  if (data.length === assets * periods) return new DenseTable(frame, data);
  throw mismatch(
    `A panel of ${assets} assets × ${periods} periods needs ${assets * periods} values, but its data has ${data.length}.${data.length === 0 ? " Was its buffer transferred?" : ""}`,
  );
}

/** Other libraries' tables, by a method that each has, with the call that takes them. */
const FOREIGN = [
  ["getChildAt", "an Arrow table", "table"],
  ["columnNames", "an Arquero table", "table"],
  ["getColumn", "a Polars frame", "frame"],
  ["entries", "a Map", "map"],
];

export function refuseQueryResult(input: unknown): void {
  if (typeof Object(input).getRowObjectsJS !== "function") return;
  throw invalidInput(
    "The returns are a DuckDB result. Pass await result.getRowObjectsJS() to Panel.from, or for one value per row, to Panel.fromLong.",
  );
}

export function toTable(input: unknown): Table {
  if (input instanceof Table) return input;
  if (isPanel(input)) return tableOf(input);
  const isList = Array.isArray(input) || ArrayBuffer.isView(input);
  if (typeof input === "object" && input !== null && !isList) {
    refuseQueryResult(input);
    const [, what, name] =
      FOREIGN.find(([method]) => typeof Object(input)[method] === "function" && !("add" in input && "size" in input)) ??
      [];
    if (what) throw invalidInput(`The returns are ${what}. Pass Panel.from(${name}).`);
  }
  return plainTable(input);
}
