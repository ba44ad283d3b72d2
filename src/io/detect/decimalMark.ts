import { markOf, spellingOf } from "../cells/numbers.js";
import type { DecimalMark, ReadSettings } from "../options.js";
import type { SampleRow } from "./sample.js";

/** The mark that most cells of the sample prove. `usual` serves where none does and no cell has a comma. */
export function findMark(
  body: SampleRow[],
  columns: number[],
  { decimal, na }: ReadSettings,
  usual?: DecimalMark,
): DecimalMark | undefined {
  if (decimal) return decimal;
  const isValue = new Set(columns);
  let lead = 0;
  let hasComma = false;
  for (const { texts, kinds, stored } of body) {
    for (let column = 0; column < texts.length && Math.abs(lead) <= 100; column++) {
      const isSpelled = kinds[column] === "number" && !stored[column];
      const isEvidence = isSpelled && isValue.has(column) && !na.includes(texts[column]);
      const spelling = isEvidence ? spellingOf(texts[column]) : undefined;
      const mark = spelling && markOf(spelling);
      // The fraction breaks a tie in favour of the first.
      if (mark) lead += (mark === "." ? 1 : -1) * (lead === 0 ? 1.5 : 1);
      hasComma ||= Boolean(spelling) && texts[column].includes(",");
    }
  }
  if (lead !== 0) return lead > 0 ? "." : ",";
  return hasComma ? undefined : usual;
}
