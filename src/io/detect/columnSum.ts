/** Reads a choice of columns such as "Profit+Commission+Swap" or "Deposits-Withdrawals". */
import type { Wording } from "../../message.js";
import { chosenColumn, type Profile } from "./profile.js";

export interface Term {
  column: number;
  sign: 1 | -1;
}

/** A heading may hold a sign itself, so each that fits is tried, the longest first. */
function termsIn(text: string, columns: Profile[]): Term[] | undefined {
  if (text === "") return [];
  if (!/^[-+]/.test(text)) return undefined;
  const rest = text.slice(1).trimStart();
  const fitting = columns.filter(({ name }) => name !== "" && rest.startsWith(name));
  for (const { name, index } of fitting.sort((a, b) => b.name.length - a.name.length)) {
    const later = termsIn(
      rest.slice(name.length).trimStart(),
      columns.filter((column) => column.index !== index),
    );
    if (later) return [{ column: index, sign: text[0] === "-" ? -1 : 1 }, ...later];
  }
  return undefined;
}

/** The columns that a flag names, if it names any. A heading that matches the whole text wins. */
export function chosenSum(columns: Profile[], text: string | undefined, flag: Wording): Term[] {
  if (text === undefined) return [];
  const isHeading = columns.some(({ name }) => name === text);
  const terms = isHeading ? undefined : (termsIn(`+${text.trim()}`, columns) ?? termsIn(text.trim(), columns));
  return terms?.length ? terms : [{ column: (chosenColumn(columns, text, flag) as Profile).index, sign: 1 }];
}

/** A sum as it is typed. */
export function spelledSum(terms: { name: string; sign: number }[]): string {
  return terms
    .map(({ name, sign }) => (sign < 0 ? "-" : "+") + name)
    .join("")
    .replace(/^\+/, "");
}
