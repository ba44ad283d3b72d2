import type { Panel } from "../../data/panel.js";
import type { ReportColumn } from "../../io/write/report.js";

/** A column of the report for each asset. */
export function assetColumns(panel: Panel): ReportColumn[] {
  return panel.names.map((name, asset) => ({ path: [name], heading: [name], values: panel.column(asset) }));
}
