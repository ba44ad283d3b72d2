import { mismatch } from "../../errors.js";
import { msg, type Wording } from "../../message.js";
import { quote } from "../../text.js";
import { isNumeric, type Kind } from "../cells/kinds.js";
import { someNames } from "../problems.js";
import { bareName } from "./fields.js";
import type { SampleRow } from "./sample.js";

/** What a sample shows of one column. */
export class Profile {
  readonly index: number;
  readonly name: string;
  /** Its heading without a vendor's decoration, which the rules match. */
  readonly word: string;
  /** The cells that are neither empty nor missing. */
  readonly texts: string[] = [];
  readonly kinds: Kind[] = [];

  constructor(index: number, name: string, body: SampleRow[], word = bareName(name)) {
    this.index = index;
    this.word = word;
    this.name = name;
    for (const { kinds, texts } of body) {
      if (!kinds[index] || kinds[index] === "empty" || kinds[index] === "missing") continue;
      this.texts.push(texts[index]);
      this.kinds.push(kinds[index]);
    }
  }

  get isEmpty(): boolean {
    return this.texts.length === 0;
  }

  get repeats(): boolean {
    return new Set(this.texts).size < this.texts.length;
  }

  has(kind: Kind): boolean {
    return this.kinds.includes(kind);
  }

  mostly(test: Kind | ((kind: Kind) => boolean)): boolean {
    return 2 * this.kinds.filter(typeof test === "string" ? (kind) => kind === test : test).length > this.kinds.length;
  }

  always(pattern: RegExp): boolean {
    return !this.isEmpty && this.texts.every((text) => pattern.test(text));
  }

  numbers(): number[] {
    return this.texts.filter((_, i) => isNumeric(this.kinds[i])).map((text) => Number(text.replace(",", ".")));
  }

  steps(): number[] {
    const numbers = this.numbers();
    return numbers.slice(1).map((value, i) => value - numbers[i]);
  }

  /** Whether it counts up or down, one by one. */
  counts(): boolean {
    const steps = this.steps();
    return (
      this.mostly(isNumeric) &&
      this.numbers().every((value) => Number.isInteger(value) && value >= 0) &&
      steps.every((step) => step === steps[0] && Math.abs(step) === 1)
    );
  }
}

export function indicesOf(columns: Profile[]): number[] {
  return columns.map(({ index }) => index);
}

/** The first column with a name of the first pattern, or else of the second, and so on. */
export function firstNamed(columns: Profile[], patterns: RegExp[]): Profile | undefined {
  return patterns.flatMap((pattern) => columns.filter(({ word }) => pattern.test(word)))[0];
}

/** The column that a flag names, if it names one. */
export function chosenColumn(columns: Profile[], name: string | undefined, flag: Wording): Profile | undefined {
  const found = columns.find((column) => column.name === name);
  if (found || name === undefined) return found;
  const known = someNames(columns.map((column) => column.name));
  throw mismatch(msg`${flag} names ${quote(name)}, which is no column of the file. Its columns are ${known}.`);
}
