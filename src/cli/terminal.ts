/** A table for people. Columns that do not fit the terminal go on in a further block below, and in a pipe all of them fit. */
import { cellAt, type ResultColumn, type ResultTable, rowsOf } from "../io/write/resultTable.js";
import { printable } from "../text.js";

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

/** One count of decimals per column, enough for three digits of its typical value. */
function formatNumbers(given: Float64Array, { whole, isRate }: ResultColumn): string[] {
  const values = isRate ? given.map((value) => 100 * value) : given;
  const sizes = values
    .map(Math.abs)
    .filter((size) => size > 0 && size < Infinity)
    .sort();
  const needed = 2 - Math.floor(Math.log10(sizes[sizes.length >> 1] ?? 1));
  const decimals = whole ? 0 : Math.min(Math.max(needed, isRate ? 1 : 2), 10);
  return Array.from(values, (value) => {
    if (!Number.isFinite(value)) return String(value);
    const fixed = value.toFixed(decimals);
    const isExtreme = (value !== 0 && Number(fixed) === 0) || Math.abs(value) >= 1e7;
    return (isExtreme ? value.toExponential(1) : fixed) + (isRate ? "%" : "");
  });
}

function align(cells: string[], side: "left" | "right"): string[] {
  const widths = cells.map((cell) => stringWidth(cell));
  const widest = widths.reduce((a, b) => Math.max(a, b));
  return cells.map((cell, i) => {
    const space = " ".repeat(widest - widths[i]);
    return side === "left" ? cell + space : space + cell;
  });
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

const trimmed = (lines: string[]): string[] => lines.map((line) => line.trimEnd());

function* linesOf({ key, labels, columns, caption = [] }: ResultTable, width: number): Generator<string> {
  const depth = columns.reduce((deepest, { heading }) => Math.max(deepest, heading.length), 1);
  const headed = (heading: string[], cells: string[]): string[] => [
    ...Array<string>(depth - heading.length).fill(""),
    ...heading.map(shorten),
    ...cells,
  ];
  const first = align(
    headed(
      [key],
      labels.map((label) => shorten(String(label))),
    ),
    "left",
  );
  let block = first;
  for (const column of columns) {
    const texts = column.moments
      ? labels.map((_, row) => String(cellAt(column, row) ?? "none"))
      : formatNumbers(rowsOf(column, 0, labels.length), column);
    const cells = align(headed(column.heading, texts), "right");
    if (block !== first && stringWidth(block[0] + GAP + cells[0]) > width) {
      yield* trimmed(block);
      yield "";
      block = first;
    }
    block = block.map((line, row) => line + GAP + cells[row]);
  }
  yield* trimmed(block);
  if (caption.length > 0) yield "";
  for (const sentence of caption) yield* wrapped(printable(sentence), width);
}

export async function tableLines(result: ResultTable, width: number): Promise<Iterable<string>> {
  const texts = [result.labels, result.caption ?? [], result.columns.flatMap(({ heading }) => heading)];
  if (texts.some((list) => list.some((text) => /[^ -~]/.test(String(text)))))
    stringWidth = (await import("string-width")).default;
  return linesOf({ ...result, columns: [...result.columns, ...(result.terminalColumns ?? [])] }, width);
}
