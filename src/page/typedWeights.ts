/** Weights as a reader types them: on each line a name, and then 60%, 60 or 0.6. */

import { invalidValue } from "../errors.js";
import { csvText } from "../io/write/csv.js";
import { quote } from "../text.js";
import { fractionOf, percentageOf } from "./dom.js";

const NUMBER = String.raw`([-+]?(?:\d*[.,])?\d+(?:e[-+]?\d+)?)\s*(%?)$`;

/** "S&P 500,60" needs the longest name, and "Equity 0,6" the shortest. */
const READINGS = [".*[^\\s,;:=]", ".+?"].map((name) => new RegExp(`^(${name})[\\s,;:=]+${NUMBER}`, "i"));

/** No fraction of a portfolio is this large, so numbers without a sign are then percentages. */
const LEAST_PERCENTAGE = 5;

interface Typed {
  name: string;
  number: number;
  hasSign: boolean;
}

function readLine(line: string, assets: Set<string>): Typed | undefined {
  const readings = READINGS.flatMap((pattern) => {
    const [, name, number, sign] = pattern.exec(line) ?? [];
    return name
      ? { name: name.replace(/^"(.*)"$/, "$1"), number: Number(number.replace(",", ".")), hasSign: sign === "%" }
      : [];
  });
  return assets.has(line) ? undefined : (readings.find(({ name }) => assets.has(name)) ?? readings[0]);
}

export function weightsAsCsv(text: string, assets: Set<string>): string {
  const lines = text.split("\n").map((line) => line.trim());
  const typed = lines
    .filter((line, i) => line !== "" && !(i === 0 && /weight\W*$/i.test(line)))
    .map((line) => {
      const found = readLine(line, assets);
      if (found) return found;
      const example = `${assets.has(line) ? line : [...assets][0]} 60%`;
      throw invalidValue(
        `The weights need a name and a number on each line, such as ${quote(example)}. One line is just ${quote(line)}.`,
      );
    });
  const arePercentages = typed.some(({ number, hasSign }) => !hasSign && Math.abs(number) >= LEAST_PERCENTAGE);
  const values = Float64Array.from(typed, ({ number, hasSign }) =>
    hasSign || arePercentages ? fractionOf(number) : number,
  );
  return csvText({
    key: "asset",
    labels: typed.map(({ name }) => name),
    columns: [{ path: ["weight"], heading: [], values }],
  });
}

export const weightsAsTyped = (held: { asset: string; weight: number }[]): string =>
  held.map(({ asset, weight }) => `${asset} ${percentageOf(weight)}%`).join("\n");
