/** Checks the name of a measure, and suggests ours for one that is known by another. */

import { invalidOption } from "../errors.js";
import { asOption, msg } from "../message.js";
import { nearlyEqual } from "../options.js";
import { quote } from "../text.js";
import type { FieldName } from "./catalog.js";

/** What other libraries and fact sheets call our measures, in small letters. A beginning such as "sharpe" needs no row. */
const OTHER_NAMES: Record<string, FieldName | undefined> = {
  cagr: "compoundReturn",
  return: "compoundReturn",
  annualreturn: "compoundReturn",
  annualizedreturn: "compoundReturn",
  cumulativereturn: "totalReturn",
  std: "volatility",
  stdev: "volatility",
  stddev: "volatility",
  sd: "volatility",
  var: "valueAtRisk",
  cvar: "expectedShortfall",
  es: "expectedShortfall",
  etl: "expectedShortfall",
  cdar: "conditionalDrawdown",
  drawdown: "maxDrawdown",
  maxdd: "maxDrawdown",
  mdd: "maxDrawdown",
  downsiderisk: "downsideDeviation",
  kurtosis: "excessKurtosis",
  r2: "rSquared",
  te: "trackingError",
  ir: "informationRatio",
  count: "observations",
};

const SHORTEST_BEGINNING = 3;

function namesMeantBy(text: string, names: readonly string[]): string[] {
  const plain = text.toLowerCase().replace(/[^a-z\d]/g, "");
  const tests: ((name: string) => boolean)[] = [
    (name) => name === OTHER_NAMES[plain] || name.toLowerCase() === plain,
    (name) => plain.length >= SHORTEST_BEGINNING && name.toLowerCase().startsWith(plain),
    (name) =>
      plain.length > SHORTEST_BEGINNING &&
      [name, name.replace(/Ratio$/, "")].some((each) => nearlyEqual(plain, each.toLowerCase())),
  ];
  return tests.map((test) => names.filter(test)).find((found) => found.length > 0) ?? [];
}

export function checkMeasure<Name extends string>(option: string, value: unknown, names: readonly Name[]): Name {
  if (names.includes(value as Name)) return value as Name;
  const meant = namesMeantBy(String(value), names);
  const wayOut = meant.length > 0 ? `Did you mean ${meant.join(" or ")}?` : `It takes ${names.join(", ")}.`;
  throw invalidOption(msg`${asOption(option)} does not know ${quote(String(value))}. ${wayOut}`);
}
