/** What a row of a table of options is, and the kinds of value that an option can have. */
import { readNames } from "./data/names.js";
import { badOption, checkChoice, FINITE, flag, LEVEL, numberIn, POSITIVE, type Range, wholeNumber } from "./options.js";

/** How the value of a flag is written. cli/flags.ts reads each. */
export type Syntax =
  | "switch"
  | "text"
  | "measure"
  | "file"
  | "date"
  | "names"
  | "token"
  | "delimiter"
  | "number"
  | "positive"
  | "count"
  | "window"
  | "ddof"
  | "rate"
  | "bound"
  | "target"
  | "level";

export interface OptionKind<Value> {
  /** Without one, the option has no flag. */
  syntax?: Syntax;
  choices?: readonly string[];
  /** The least that a count may be. */
  least?: number;
  /** Refuses a bad value, and returns a good one as the settings hold it. */
  check(name: string, value: unknown): Value | undefined;
}

export interface OptionRow<Value = unknown> {
  kind: OptionKind<Value>;
  /** What `--help` says. */
  help?: string;
}

/** A switch that is off counts as not given. */
export const SWITCH: OptionKind<boolean> = { syntax: "switch", check: (name, value) => flag(name, value) || undefined };

export function ofType<Value>(type: string, syntax?: Syntax): OptionKind<Value> {
  function check(name: string, value: unknown): Value {
    if (typeof value === type) return value as Value;
    throw badOption(name, value, `a ${type}`);
  }
  return { syntax, check };
}

/** Text that passes a test. `expected` describes such text. */
export function textThat(
  isValid: (text: string) => boolean,
  expected: string,
  syntax: Syntax = "text",
): OptionKind<string> {
  function check(name: string, value: unknown): string {
    if (typeof value === "string" && isValid(value)) return value;
    throw badOption(name, value, typeof value === "string" ? expected : "a string");
  }
  return { syntax, check };
}

export function oneOf<const Choice extends string>(choices: readonly Choice[]): OptionKind<Choice> {
  return { syntax: "text", choices, check: (name, value) => checkChoice(name, value, choices) };
}

export function numberWithin(range: Range, syntax: Syntax): OptionKind<number> {
  return { syntax, check: (name, value) => numberIn(name, value, range) };
}

export function countFrom(least: number, most?: number): OptionKind<number> {
  return { ...numberWithin(wholeNumber(least, most), "count"), least };
}

export const TEXT = ofType<string>("string", "text");
export const NAMES: OptionKind<readonly string[]> = {
  syntax: "names",
  check: (name, value) => readNames(value, undefined, name),
};
export const RATE = numberWithin(FINITE, "rate");
export const AMOUNT = numberWithin(POSITIVE, "positive");
export const CONFIDENCE = numberWithin(LEVEL, "level");

/** Checks each option by its row. One that is `undefined` stays in the result. */
export function checkEach(options: object, rows: Record<string, OptionRow>): Record<string, unknown> {
  const entries = Object.entries(options);
  return Object.fromEntries(
    entries.map(([name, value]) => [name, value === undefined ? value : rows[name].kind.check(name, value)]),
  );
}
