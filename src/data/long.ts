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
export const DECIMAL = /^([-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?|NaN)$/i;

interface LongInput {
  has(key: string): boolean;
  keys(): string[];
  columns(keys: string[]): ArrayLike<unknown>[];
}

/** One loop takes all three, since fetching a row from memory costs more than reading its keys. */
function columnsOfRows(rows: Record<string, unknown>[], [assetKey, dateKey, valueKey]: string[]): unknown[][] {
  const assets = new Array(rows.length);
  const dates = new Array(rows.length);
  const values = new Array(rows.length);
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    assets[i] = row[assetKey];
    dates[i] = row[dateKey];
    values[i] = row[valueKey];
  }
  return [assets, dates, values];
}

function inputOf(given: unknown): LongInput {
  refuseQueryResult(given);
  const frame = columnsOfFrame(given);
  const input = frame ? Object.fromEntries(frame) : given;
  if (isArrowTable(input)) {
    const keys = input.schema.fields.map(({ name }) => name);
    return {
      has: (key) => keys.includes(key),
      keys: () => keys,
      columns: (wanted) => wanted.map((key) => arrowValues(input, keys.indexOf(key))),
    };
  }
  // The test of the constructor is only a shortcut, which saves a fifth of the time.
  if (Array.isArray(input) && input.every((row) => row?.constructor === Object || isRecord(row))) {
    return {
      // A row may leave out a missing value, so a key counts if any row has it.
      has: (key) => input.some((row) => key in row),
      keys: () => [...new Set(input.flatMap(Object.keys))],
      columns: (wanted) => columnsOfRows(input, wanted),
    };
  }
  if (isRecord(input)) {
    const keys = Object.keys(input);
    return {
      has: (key) => keys.includes(key),
      keys: () => keys,
      columns: (wanted) => wanted.map((key) => input[key] as ArrayLike<unknown>),
    };
  }
  throw invalidInput(`Panel.fromLong takes row objects, named columns or an Arrow table, not ${describe(input)}.`);
}

/** So many rows show what their columns hold. */
const SAMPLED_ROWS = 1000;

/** By each column's key: the first of its values that is not missing, if the first rows have one. */
export function firstValues(input: unknown): Map<string, unknown> {
  const rows = Array.isArray(input) ? input.slice(0, SAMPLED_ROWS) : undefined;
  const { keys, columns } = inputOf(rows ?? input);
  const valuesOf = (key: string): unknown[] =>
    rows?.map((row) => row[key]) ?? Array.prototype.slice.call(columns([key])[0] ?? [], 0, SAMPLED_ROWS);
  return new Map(keys().map((key) => [key, valuesOf(key).find((value) => value !== null && value !== undefined)]));
}

function columnsOf(input: unknown, options: LongOptions): ArrayLike<unknown>[] {
  const { has, keys, columns: take } = inputOf(input);
  const isEmpty = Array.isArray(input) && input.length === 0;
  const wanted = ROLES.map((role) => {
    const { [role]: key = role } = options;
    if (typeof key !== "string") throw badOption(role, key, "a string");
    if (!isEmpty && !has(key)) {
      const known = keys().slice(0, 12).map(quote).join(", ");
      throw mismatch(
        msg`There is no column ${quote(key)}, only ${known}. Name the right one with the option ${asOption(role)}.`,
      );
    }
    return key;
  });
  const columns = take(wanted);
  const odd = columns.findIndex((values) => !Array.isArray(values) && !ArrayBuffer.isView(values));
  if (odd >= 0) throw invalidInput(`Column ${quote(wanted[odd])} is ${describe(columns[odd])}, and no array.`);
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
  // A Date is known by its time, apart from the numbers.
  const byTime = new Map<unknown, number>();
  /** An item of each code. In a sorted table a row nearly always has the code of the row before, or the next one. */
  const itemOf: unknown[] = [];
  const codes = new Int32Array(items.length);
  for (let row = 0; row < items.length; row++) {
    const item = items[row];
    const latest = row > 0 ? codes[row - 1] : 0;
    const guess = row > 0 && item === items[row - 1] ? latest : latest + 1;
    if (guess === latest || (guess < itemOf.length && item === itemOf[guess])) {
      codes[row] = guess;
      continue;
    }
    const isDate = typeof item === "object" && item instanceof Date;
    const known = isDate ? byTime : byItem;
    const key = isDate ? item.getTime() : item;
    let code = known.get(key);
    if (code === undefined) {
      const meaning = interpret(item, row);
      code = byMeaning.get(meaning) ?? byMeaning.size;
      byMeaning.set(meaning, code);
      known.set(key, code);
      itemOf[code] = item;
    }
    codes[row] = code;
  }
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
  // Infinity marks a cell that no row has taken, since no row may hold it.
  const data = allocateValues(names.length * times.length, "The panel").fill(Infinity);
  for (let row = 0; row < values.length; row++) {
    const cell = assetOf[row] * times.length + ranks[dateOf[row]];
    if (data[cell] !== Infinity) {
      throw invalidDates(
        `The date ${formatTime(found[dateOf[row]])} appears twice for ${quote(names[assetOf[row]])}, the second time in row ${row}. Keep one row per asset and date.`,
      );
    }
    const value = values[row];
    data[cell] = Number.isFinite(value) ? (value as number) : numberOf(value, row);
  }
  if (values.length < data.length)
    for (let cell = 0; cell < data.length; cell++) if (data[cell] === Infinity) data[cell] = Number.NaN;
  return { frame: { assets: names.length, periods: times.length, names, times }, data };
}
