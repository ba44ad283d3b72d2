import Papa from "papaparse";
import { DownsideRiskError } from "../errors.js";
import { Panel } from "../input/panel.js";
import { quote } from "../text.js";

/** A clean CSV: a header, ISO dates in the first column, one asset in each further column, empty cells missing. */
export function readCsv(text: string): Panel {
  const [header = [], ...rows] = Papa.parse<string[]>(text, { delimiter: ",", skipEmptyLines: true }).data;
  const values = rows.map((row, i) => {
    if (row.length !== header.length) {
      throw new DownsideRiskError(
        "UNREADABLE_FILE",
        `Line ${i + 2} has ${row.length} cells, and the header has ${header.length}.`,
      );
    }
    return row.slice(1).map((cell) => {
      if (cell.trim() === "") return Number.NaN;
      if (/^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(cell)) return Number(cell);
      throw new DownsideRiskError("INVALID_VALUE", `Line ${i + 2} has ${quote(cell)} where a number belongs.`);
    });
  });
  return Panel.from(values, { names: header.slice(1).map((name) => name.trim()), dates: rows.map((row) => row[0]) });
}
