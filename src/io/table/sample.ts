/** The first rows of a file, from which its layout is judged. */
import { type Kind, kindOf, type Row, textsOf } from "../cells/row.js";

export interface SampleRow {
  line: number;
  texts: string[];
  kinds: Kind[];
  /** Whether any cell holds something. */
  filled: boolean;
}

export function sampleRow(row: Pick<Row, "line">, texts: string[], na: readonly string[]): SampleRow {
  const kinds = texts.map((text) => kindOf(text, na));
  return { line: row.line, texts, kinds, filled: kinds.some((kind) => kind !== "empty") };
}

export function sampleOf(row: Row, na: readonly string[]): SampleRow {
  return sampleRow(row, textsOf(row), na);
}

export function countKinds({ kinds }: SampleRow, test: (kind: Kind) => boolean): number {
  return kinds.reduce((count, kind) => count + +test(kind), 0);
}
