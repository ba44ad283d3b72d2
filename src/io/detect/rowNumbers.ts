/** Columns of whole numbers that number or identify the rows, and are no asset. */
import { COUNTER_NAME, DATE_NAME, NO_NAME } from "./headings.js";
import type { Profile } from "./profile.js";

function holdsIds(column: Profile): boolean {
  const numbers = column.numbers();
  return column.mostly("whole") && !column.has("number") && new Set(numbers).size === numbers.length;
}

function countsFromStart(column: Profile): boolean {
  return column.counts() && column.numbers().length >= 3 && Math.min(...column.numbers()) <= 1;
}

/** The first rule whose name fits decides. `leads` says that no column to the left holds anything. */
const RULES: [name: RegExp, holds: (column: Profile, leads: boolean) => boolean][] = [
  [DATE_NAME, (column) => column.mostly("whole")],
  [NO_NAME, (column) => column.mostly("whole")],
  // An index may also be the level of a market.
  [/^index$/i, (column) => column.counts()],
  [COUNTER_NAME, holdsIds],
  [/^$/, (column, leads) => (leads && holdsIds(column)) || countsFromStart(column)],
  [/(?:)/, (column, leads) => leads && countsFromStart(column)],
];

export function isRowNumbers(column: Profile, leads: boolean): boolean {
  return !column.isEmpty && RULES.find(([name]) => name.test(column.word))?.[1](column, leads) === true;
}

/** Hashes and 64-bit keys. No return or price is a whole number that a double cannot hold. */
export function isIdentifier(column: Profile): boolean {
  return column.always(/^-?\d+$/) && column.texts.some((text) => !Number.isSafeInteger(Number(text)));
}
