/** Turns a few assets' trailing spans into a fact sheet: the spans side by side, and under each asset, its measures. */
import type { ResultColumn, ResultTable } from "../io/write/resultTable.js";

const MOST = { assets: 12, spans: 10 };

const NO_FIGURE = "n/a";

/** Undefined for any other result. `cellsOf` gives what spells the cells of a column. */
export function asFactSheet(
  result: ResultTable,
  cellsOf: (column: ResultColumn) => (row: number) => string,
): ResultTable | undefined {
  const { labels } = result;
  const [spanColumn, ...measures] = result.columns;
  const spans = spanColumn?.texts;
  if (!spans || spans.length > MOST.spans || labels.length > MOST.assets * spans.length) return undefined;
  const isInTurn = (place: number, row: number): boolean =>
    place === row % spans.length && labels[row] === labels[row - place];
  const hasAllSpans = labels.length % spans.length === 0 && spanColumn.values.every(isInTurn);
  if (!hasAllSpans || labels.length === 0) return undefined;

  const spelled = measures.map(cellsOf);
  const lines: string[][] = [];
  for (let first = 0; first < labels.length; first += spans.length) {
    if (first > 0) lines.push([""]);
    lines.push([String(labels[first])]);
    for (const [i, { heading, values }] of measures.entries()) {
      const cells = spans.map((_, span) => (Number.isNaN(values[first + span]) ? NO_FIGURE : spelled[i](first + span)));
      lines.push([`  ${heading.join(" ").replace("- ", "-").trim()}`, ...cells]);
    }
  }
  const values = Float64Array.from(lines.keys());
  const columnOf = (span: string, i: number): ResultColumn => ({
    path: [span],
    heading: [span],
    values,
    texts: lines.map((cells) => cells[i + 1] ?? ""),
  });
  return { key: "", labels: lines.map(([label]) => label), columns: spans.map(columnOf), caption: result.caption };
}
