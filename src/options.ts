/** Checks on options. An option that is `undefined` counts as not given. */
import { type DownsideRiskError, invalidOption } from "./errors.js";
import { isRecord, isSeries } from "./guards.js";
import { asOption, msg, type Wording } from "./message.js";
import { describe, quote } from "./text.js";

export type Options = Readonly<Record<string, unknown>>;

const NO_OPTIONS: Options = {};

/** What R and empyrical call our options, in lower case without punctuation. */
const FOREIGN_NAMES = new Map([
  ["target", "mar"],
  ["threshold", "mar"],
  ["requiredreturn", "mar"],
  ["scale", "periodsPerYear"],
  ["annualization", "periodsPerYear"],
  ["annualize", "periodsPerYear"],
  ["narm", "missing"],
  ["width", "window"],
]);

/** Whether one edit, or one swap of neighbours, turns `a` into `b`. */
export function nearlyEqual(a: string, b: string): boolean {
  let i = 0;
  while (i < a.length && a[i] === b[i]) i++;
  const restA = a.slice(i + 1);
  const restB = b.slice(i + 1);
  const swapped = a[i] === b[i + 1] && a[i + 1] === b[i] && a.slice(i + 2) === b.slice(i + 2);
  const inserted = restA === b.slice(i) || a.slice(i) === restB;
  return restA === restB || inserted || swapped;
}

function unknownOption(key: string, allowed: readonly string[], caller: string): DownsideRiskError {
  const plain = key.toLowerCase().replace(/[^a-z]/g, "");
  const meant = allowed.find((name) => name === FOREIGN_NAMES.get(plain) || nearlyEqual(plain, name.toLowerCase()));
  const wayOut = meant ? msg`: did you mean ${asOption(meant)}?` : `. It takes ${allowed.join(", ")}.`;
  return invalidOption(msg`${caller} does not take the option ${quote(key)}${wayOut}`);
}

/** Checks that the options are an object that holds only `allowed` keys. */
export function readOptions(options: unknown, allowed: readonly string[], caller: string): Options {
  if (options === undefined) return NO_OPTIONS;
  if (!isRecord(options)) {
    const likeTarget = typeof options === "number" || isSeries(options);
    const name = likeTarget && allowed.includes("mar") && !allowed.includes("window") ? "mar" : allowed[0];
    const example = typeof options === "number" && /^(mar|window|threads)$/.test(name) ? options : "…";
    throw invalidOption(
      `The options of ${caller} must be an object, not ${describe(options)}. Write { ${name}: ${example} }.`,
    );
  }
  for (const key in options) {
    if (options[key] !== undefined && !allowed.includes(key)) throw unknownOption(key, allowed, caller);
  }
  return options;
}

export function badOption(name: string, value: unknown, expected: Wording): DownsideRiskError {
  const found =
    value === undefined ? msg`is required. It must be ${expected}` : msg`must be ${expected}, not ${describe(value)}`;
  return invalidOption(msg`The option ${asOption(name)} ${found}.`);
}

export function checkChoice<Choice extends string>(name: string, value: unknown, choices: readonly Choice[]): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  throw badOption(name, value, `one of ${choices.map(quote).join(", ")}`);
}

export function choice<Choice extends string>(
  name: string,
  value: unknown,
  choices: readonly Choice[],
): Choice | undefined {
  return value === undefined ? undefined : checkChoice(name, value, choices);
}

export function flag(name: string, value: unknown): boolean {
  if (value === undefined || typeof value === "boolean") return value === true;
  throw badOption(name, value, "true or false");
}

/** A range of numbers, with the words that describe it. */
export interface Range {
  expected: string;
  holds(value: number): boolean;
}

export const POSITIVE: Range = { expected: "a finite number above 0", holds: (x) => x > 0 && x < Infinity };
export const FINITE: Range = { expected: "a finite number", holds: (x) => Number.isFinite(x) };
export const LEVEL: Range = { expected: "above 0 and below 1, such as 0.95", holds: (x) => x > 0 && x < 1 };
export const NOT_NEGATIVE: Range = { expected: "a finite number, 0 or more", holds: (x) => x >= 0 && x < Infinity };

export function wholeNumber(least: number, most?: number): Range {
  return {
    expected: most === undefined ? `a whole number, ${least} or more` : `a whole number from ${least} to ${most}`,
    holds: (x) => Number.isSafeInteger(x) && x >= least && x <= (most ?? x),
  };
}

/** A number in `range`. Without a `fallback` the option is required. */
export function numberIn(name: string, value: unknown, range: Range, fallback?: number): number {
  if (value === undefined && fallback !== undefined) return fallback;
  if (typeof value === "number" && range.holds(value)) return value;
  throw badOption(name, value, range.expected);
}
