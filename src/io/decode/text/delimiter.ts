import Papa from "papaparse";
import { asFlag, msg } from "../../../message.js";
import { kindOf } from "../../cells/kinds.js";
import { tidy } from "../../cells/numbers.js";
import { ambiguous } from "../../problems.js";

/** Excel's way to name the delimiter, on a first line of its own. */
export const SEP_LINE = /^"?sep=(.)"?[,;\t]*$/i;

/** The delimiters to try. In a tie the earlier wins. */
const CANDIDATES = [",", "\t", ";", "|"];

/** How much of the lines is numbers, dates and missing values. */
function scoreOf(lines: string[], delimiter: string): number {
  const cellsOf = (line: string): string[] =>
    line.includes('"') ? (Papa.parse<string[]>(line, { delimiter }).data[0] ?? []) : line.split(delimiter);
  return lines.flatMap(cellsOf).reduce((sum, cell) => sum + (kindOf(tidy(cell), []) === "text" ? 0 : cell.length), 0);
}

/** The delimiter under which most of the text is numbers, dates and missing values. */
export function findDelimiter(head: string): string {
  const lines = head.split(/\r\n?|\n/).filter((line) => line.trim() !== "");
  const named = SEP_LINE.exec(lines[0]?.replace("\ufeff", "") ?? "")?.[1];
  if (named && CANDIDATES.includes(named)) return named;

  const sample = lines.slice(0, 300).map((line) => line.slice(0, 400));
  const present = CANDIDATES.filter((each) => sample.some((line) => line.includes(each)));
  // All delimiters that the text lacks have the same score, which is computed once.
  let ofWholeLines: number | undefined;
  const scores = CANDIDATES.map((delimiter) => {
    if (present.includes(delimiter)) return scoreOf(sample, delimiter);
    ofWholeLines ??= scoreOf(sample, delimiter);
    return ofWholeLines;
  });
  const onEveryLine = CANDIDATES.find((each) => sample.every((line) => line.includes(each)));
  if (Math.max(...scores) === 0 && onEveryLine && !sample.some((line) => /\d \S*\d|" [\d"-]/.test(line)))
    return onEveryLine;
  // Single spaces, as R's write.table has them. Columns that are lined up with runs of spaces hide their empty cells.
  if (Math.max(...scores) === 0 && sample.every((line) => /^\S+( \S+)*$/.test(line))) return " ";
  const best = CANDIDATES[scores.indexOf(Math.max(...scores))];
  if (present.includes(best) || !present.includes(",")) return best;

  // One column with commas in its numbers. A header with a comma suggests two columns, unless a number rules that out.
  const firstNumber = sample.findIndex((line) => kindOf(tidy(line), []) === "number");
  if (sample[firstNumber - 1]?.includes(",") && !sample.some((line) => /^-0,|,0\d|\./.test(line.trim()))) {
    throw ambiguous(
      msg`The commas could part two columns or be decimal marks. Use ${asFlag("delimiter")} , for two columns, or ${asFlag("delimiter")} ";" for one.`,
    );
  }
  return best;
}
