/** From any input to a table. It knows a Panel by a property and not by its class, so one from another copy of the package works too. */
import { DownsideRiskError } from "../errors.js";
import { DenseTable } from "./denseTable.js";
import { plainTable } from "./shapes.js";
import { type Frame, Table } from "./table.js";

/** What any copy's Panel has. */
export interface PanelLike {
  readonly "downside-risk/table": { frame: Frame; data: Float64Array };
}

export function isPanel(input: unknown): input is PanelLike {
  return typeof input === "object" && input !== null && "downside-risk/table" in input;
}

/** The length is checked on every use, because a buffer can be transferred or resized after it was wrapped. */
export function tableOf(panel: PanelLike): DenseTable {
  const { frame, data } = panel["downside-risk/table"];
  const { assets, periods } = frame;
  if (data.length === assets * periods) return new DenseTable(frame, data);
  throw new DownsideRiskError(
    "MISMATCH",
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
  throw new DownsideRiskError(
    "INVALID_INPUT",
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
    if (what) throw new DownsideRiskError("INVALID_INPUT", `The returns are ${what}. Pass Panel.from(${name}).`);
  }
  return plainTable(input);
}
