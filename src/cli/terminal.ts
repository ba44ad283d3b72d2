/** A table for people. Columns that do not fit the terminal go on in a further block below, and in a pipe all of them fit. */

import { countBefore } from "../data/dates.js";
import { cellAt, type ResultColumn, type ResultTable, valueAt } from "../io/write/resultTable.js";
import { printable } from "../text.js";
import { asFactSheet } from "./factSheet.js";

const WIDEST_NAME = 34;
const GAP = "  ";

/** The width of plain text. Other text loads a library, which is too slow to load for every run. */
let stringWidth = (text: string): number => text.length;

/** Cuts from the middle, because long fund names tend to differ at their ends. */
function shorten(name: string): string {
  const text = printable(name);
  if (stringWidth(text) <= WIDEST_NAME) return text;
  const characters = [...text];
  for (let keep = WIDEST_NAME / 2 - 1; ; keep--) {
    const short = `${characters.slice(0, keep).join("")}…${characters.slice(-keep).join("")}`;
    if (stringWidth(short) <= WIDEST_NAME) return short;
  }
}

/** A column as it is printed. Its cells are made a row at a time, so a table of any size takes little memory. */
interface Printed {
  heading: string[];
  width: number;
  cellOf(row: number): string;
}

/** What spells a column's cells, and some of them among which is the widest. */
interface Cells extends Pick<Printed, "cellOf"> {
  widest: string[];
}

/** From here on, a number has an exponent. */
const LARGE = 1e7;

/** One count of decimals per column, enough for three digits of its typical value. */
function numberCells(column: ResultColumn, rows: number): Cells {
  const { values, whole, isRate } = column;
  const scale = isRate ? 100 : 1;
  const sorted = values.slice().sort();
  const sizes = sorted.map(Math.abs).sort();
  const finite = sizes.subarray(countBefore(sizes, Number.MIN_VALUE), countBefore(sizes, Infinity));
  const needed = 2 - Math.floor(Math.log10(finite.length > 0 ? scale * finite[finite.length >> 1] : 1));
  const decimals = whole ? 0 : Math.min(Math.max(needed, isRate ? 1 : 2), 10);
  function spell(given: number): string {
    const value = scale * given;
    if (!Number.isFinite(value)) return String(value);
    const fixed = value.toFixed(decimals);
    const isExtreme = (value !== 0 && Number(fixed) === 0) || Math.abs(value) >= LARGE;
    return (isExtreme ? value.toExponential(1) : fixed) + (isRate ? "%" : "");
  }
  // The widest cell lies at an end, or beside a point at which the spelling changes.
  const points = [-Number.MAX_VALUE, -LARGE / scale, 0, Number.MIN_VALUE, LARGE / scale, Infinity];
  const places = [sorted.length, ...points.map((point) => countBefore(sorted, point))];
  const extremes = places.flatMap((place) => [...sorted.subarray(Math.max(place - 1, 0), place + 1)]);
  if (values.length < rows) extremes.push(Number.NaN);
  return { widest: extremes.map(spell), cellOf: (row) => spell(valueAt(column, row)) };
}

const widthOf = (texts: string[]): number => texts.reduce((widest, text) => Math.max(widest, stringWidth(text)), 0);
const spaceFor = (text: string, width: number): string => " ".repeat(width - stringWidth(text));

/** `depth` is the count of lines in the deepest heading. */
const headingOf = (heading: string[], depth: number): string[] => [
  ...Array<string>(depth - heading.length).fill(""),
  ...heading.map(shorten),
];

function cellsOf(column: ResultColumn, rows: number): Cells {
  if (!column.moments && !column.texts) return numberCells(column, rows);
  const texts = Array.from({ length: rows }, (_, row) => String(cellAt(column, row) ?? "none"));
  return { widest: texts, cellOf: (row) => texts[row] };
}

function printed(column: ResultColumn, rows: number, depth: number): Printed {
  const heading = headingOf(column.heading, depth);
  const { widest, cellOf } = cellsOf(column, rows);
  const width = Math.max(widthOf(heading), widthOf(widest));
  return {
    heading: heading.map((line) => spaceFor(line, width) + line),
    width,
    cellOf: (row) => cellOf(row).padStart(width),
  };
}

function wrapped(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    if (lines.length > 0 && stringWidth(`${lines[lines.length - 1]} ${word}`) <= width)
      lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** As many columns in each block as fit into `room`, and at least one. */
function blocksOf(columns: Printed[], room: number): Printed[][] {
  const blocks: Printed[][] = [[]];
  let used = 0;
  for (const column of columns) {
    if (used > 0 && used + GAP.length + column.width > room) {
      blocks.push([]);
      used = 0;
    }
    blocks[blocks.length - 1].push(column);
    used += GAP.length + column.width;
  }
  return blocks;
}

function* linesOf({ key, labels, columns, caption = [] }: ResultTable, width: number): Generator<string> {
  const depth = columns.reduce((deepest, { heading }) => Math.max(deepest, heading.length), 1);
  const names = [...headingOf([key], depth), ...labels.map((label) => shorten(String(label)))];
  const nameWidth = widthOf(names);
  const all = columns.map((column) => printed(column, labels.length, depth));
  for (const [i, block] of blocksOf(all, width - nameWidth).entries()) {
    if (i > 0) yield "";
    for (const [line, name] of names.entries()) {
      const cells = block.map(({ heading, cellOf }) => (line < depth ? heading[line] : cellOf(line - depth)));
      yield [name + spaceFor(name, nameWidth), ...cells].join(GAP).trimEnd();
    }
  }
  if (caption.length > 0) yield "";
  for (const sentence of caption) yield* wrapped(printable(sentence), width);
}

function withTotal(result: ResultTable): ResultTable {
  const { labels, columns, total } = result;
  if (!total) return result;
  return {
    ...result,
    labels: [...labels, total.label],
    columns: columns.map((column, i) => ({
      ...column,
      values: Float64Array.from([...column.values, total.values[i]]),
    })),
  };
}

export async function tableLines(result: ResultTable, width: number): Promise<Iterable<string>> {
  const texts = [result.labels, result.caption ?? [], result.columns.flatMap(({ heading }) => heading)];
  if (texts.some((list) => list.some((text) => /[^ -~]/.test(String(text)))))
    stringWidth = (await import("string-width")).default;
  const whole = withTotal({ ...result, columns: [...result.columns, ...(result.terminalColumns ?? [])] });
  return linesOf(asFactSheet(whole, (column) => cellsOf(column, result.labels.length).cellOf) ?? whole, width);
}
