/** Tables with one value per row, as databases give them. */
import { allocateValues } from "../allocate.js";
import { invalidDates, invalidInput, invalidValue, mismatch } from "../errors.js";
import { isRecord } from "../guards.js";
import { asOption, msg } from "../message.js";
import { badOption, readOptions } from "../options.js";
import { describe, quote } from "../text.js";
import { arrowValues, isArrowTable } from "./arrow.js";
import { formatTime, ranked, readTime } from "./dates.js";
import { columnsOfFrame } from "./frames.js";
import { refuseQueryResult } from "./input.js";
import { infinite, missingOrNothing, notANumber } from "./series.js";
import type { Frame } from "./table.js";
import { readTimeZone } from "./timeZone.js";

export interface LongOptions {
  /** The keys of the three columns. They default to "asset", "date" and "value". */
  asset?: string;
  date?: string;
  value?: string;
  /** An IANA name. Instants become wall-clock times there. */
  timeZone?: string;
}

const ROLES = ["asset", "date", "value"] as const;
const DECIMAL = /^([-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?|NaN)$/i;

interface LongInput {
  keys: string[];
  column(key: string): ArrayLike<unknown>;
}

function inputOf(given: unknown): LongInput {
  refuseQueryResult(given);
  const frame = columnsOfFrame(given);
  const input = frame ? Object.fromEntries(frame) : given;
  if (isArrowTable(input)) {
    const keys = input.schema.fields.map(({ name }) => name);
    return { keys, column: (key) => arrowValues(input, keys.indexOf(key)) };
  }
  if (Array.isArray(input) && input.every(isRecord)) {
    // A row may leave out a missing value, so a key counts if any row has it.
    const keys = new Set<string>();
    for (let row = 0; row < input.length; row++) for (const key in input[row]) keys.add(key);
    return { keys: [...keys], column: (key) => input.map((row) => row[key]) };
  }
  if (isRecord(input)) return { keys: Object.keys(input), column: (key) => input[key] as ArrayLike<unknown> };
  throw invalidInput(`Panel.fromLong takes row objects, named columns or an Arrow table, not ${describe(input)}.`);
}

function columnsOf(input: unknown, options: LongOptions): ArrayLike<unknown>[] {
  const { keys, column } = inputOf(input);
  const columns = ROLES.map((role) => {
    const { [role]: key = role } = options;
    if (typeof key !== "string") throw badOption(role, key, "a string");
    if (Array.isArray(input) && input.length === 0) return [];
    if (!keys.includes(key)) {
      const known = keys.slice(0, 12).map(quote).join(", ");
      throw mismatch(
        msg`There is no column ${quote(key)}, only ${known}. Name the right one with the option ${asOption(role)}.`,
      );
    }
    const values = column(key);
    if (Array.isArray(values) || ArrayBuffer.isView(values)) return values;
    throw invalidInput(`Column ${quote(key)} is ${describe(values)}, and no array.`);
  });
  if (columns.every(({ length }) => length === columns[0].length)) return columns;
  throw mismatch(`The columns have ${columns.map(({ length }) => length).join(", ")} values. Give each one per row.`);
}

/** A code for each row, and what each code means. Each distinct item is interpreted once. */
function encode<Meaning>(
  items: ArrayLike<unknown>,
  interpret: (item: unknown, row: number) => Meaning,
): [Int32Array, Meaning[]] {
  const byItem = new Map<unknown, number>();
  const byMeaning = new Map<Meaning, number>();
  const codes = new Int32Array(items.length).map((_, row) => {
    const item = items[row];
    // Keys a Date by its time, as a bigint, so that it cannot collide with a number.
    const key = item instanceof Date && !Number.isNaN(item.getTime()) ? BigInt(item.getTime()) : item;
    if (!byItem.has(key)) {
      const meaning = interpret(item, row);
      if (!byMeaning.has(meaning)) byMeaning.set(meaning, byMeaning.size);
      byItem.set(key, byMeaning.get(meaning) as number);
    }
    return byItem.get(key) as number;
  });
  return [codes, [...byMeaning.keys()]];
}

function nameOf(asset: unknown, row: number): string {
  const isId = typeof asset === "bigint" || Number.isFinite(asset);
  if (isId || (typeof asset === "string" && asset !== "")) return String(asset);
  throw invalidValue(`The asset of row ${row} is ${describe(asset)}. Give each row a name or an id.`);
}

function numberOf(value: unknown, row: number): number {
  const isDecimalText = typeof value === "string" && DECIMAL.test(value);
  const isNumber = typeof value === "number" || typeof value === "bigint" || isDecimalText;
  const number = isNumber ? Number(value) : missingOrNothing(value);
  if (number === undefined) throw notANumber(value, `row ${row}`);
  if (Math.abs(number) === Infinity) throw infinite(number, `row ${row}`);
  return number;
}

export function pivot(input: unknown, given: unknown): { frame: Omit<Frame, "shape" | "layout">; data: Float64Array } {
  const options = readOptions(given, [...ROLES, "timeZone"], "Panel.fromLong");
  const local = readTimeZone(options.timeZone);
  const [assets, dates, values] = columnsOf(input, options);
  const [assetOf, names] = encode(assets, nameOf);
  const [dateOf, found] = encode(dates, (date, row) => readTime(date, `row ${row}`, local));
  const { times, ranks } = ranked(found);
  const data = allocateValues(names.length * times.length, "The panel").fill(Number.NaN);
  const taken = new Uint8Array(data.length);
  for (let row = 0; row < values.length; row++) {
    const cell = assetOf[row] * times.length + ranks[dateOf[row]];
    if (taken[cell]++) {
      throw invalidDates(
        `The date ${formatTime(found[dateOf[row]])} appears twice for ${quote(names[assetOf[row]])}, the second time in row ${row}. Keep one row per asset and date.`,
      );
    }
    data[cell] = numberOf(values[row], row);
  }
  return { frame: { assets: names.length, periods: times.length, names, times }, data };
}
