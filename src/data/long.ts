/** Tables with one value per row, as databases give them. */

import { allocateValues } from "../allocate.js";
import { invalidDates, invalidInput, invalidValue, mismatch } from "../errors.js";
import { isRecord } from "../guards.js";
import { asOption, msg } from "../message.js";
import { badOption, readOptions } from "../options.js";
import { describe, quote } from "../text.js";
import { arrowValues, isArrowTable } from "./arrow.js";
import { formatTime, ranked, readTime } from "./dates.js";
import { Encoder } from "./encoder.js";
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
  /** Some columns, in pieces of rows. */
  pieces(keys: string[]): Iterable<ArrayLike<unknown>[]>;
}

/** Row objects become columns in pieces that are too small to start a full garbage collection. */
const PIECE_ROWS = 4096;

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
      pieces: (wanted) => [wanted.map((key) => arrowValues(input, keys.indexOf(key)))],
    };
  }
  // The test of the constructor is only a shortcut, which saves a fifth of the time.
  if (Array.isArray(input) && input.every((row) => row?.constructor === Object || isRecord(row))) {
    return {
      // A row may leave out a missing value, so a key counts if any row has it.
      has: (key) => input.some((row) => key in row),
      keys: () => [...new Set(input.flatMap(Object.keys))],
      *pieces(wanted) {
        for (let first = 0; first < input.length; first += PIECE_ROWS)
          yield columnsOfRows(input.slice(first, first + PIECE_ROWS), wanted);
      },
    };
  }
  if (isRecord(input)) {
    const keys = Object.keys(input);
    return {
      has: (key) => keys.includes(key),
      keys: () => keys,
      pieces: (wanted) => [wanted.map((key) => input[key] as ArrayLike<unknown>)],
    };
  }
  throw invalidInput(`Panel.fromLong takes row objects, named columns or an Arrow table, not ${describe(input)}.`);
}

/** So many rows show what their columns hold. */
const SAMPLED_ROWS = 1000;

/** By each column's key: the first of its values that is not missing, if the first rows have one. */
export function firstValues(input: unknown): Map<string, unknown> {
  const rows = Array.isArray(input) ? input.slice(0, SAMPLED_ROWS) : undefined;
  const { keys, pieces } = inputOf(rows ?? input);
  const valuesOf = (key: string): unknown[] =>
    rows?.map((row) => row[key]) ?? Array.prototype.slice.call([...pieces([key])][0][0] ?? [], 0, SAMPLED_ROWS);
  return new Map(keys().map((key) => [key, valuesOf(key).find((value) => value !== null && value !== undefined)]));
}

function* piecesOf(input: unknown, options: LongOptions): Generator<ArrayLike<unknown>[]> {
  const { has, keys, pieces } = inputOf(input);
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
  for (const columns of pieces(wanted)) {
    const odd = columns.findIndex((values) => !Array.isArray(values) && !ArrayBuffer.isView(values));
    if (odd >= 0) throw invalidInput(`Column ${quote(wanted[odd])} is ${describe(columns[odd])}, and no array.`);
    if (columns.some(({ length }) => length !== columns[0].length))
      throw mismatch(
        `The columns have ${columns.map(({ length }) => length).join(", ")} values. Give each one per row.`,
      );
    yield columns;
  }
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

function numbersOf(values: ArrayLike<unknown>, firstRow: number): Float64Array {
  const numbers = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    numbers[i] = Number.isFinite(value) ? (value as number) : numberOf(value, firstRow + i);
  }
  return numbers;
}

export function pivot(input: unknown, given: unknown): { frame: Omit<Frame, "shape" | "layout">; data: Float64Array } {
  const options = readOptions(given, [...ROLES, "timeZone"], "Panel.fromLong");
  const local = readTimeZone(options.timeZone);
  const assets = new Encoder(nameOf);
  const dates = new Encoder((date, row) => readTime(date, `row ${row}`, local));
  const pieces = [];
  let rows = 0;
  for (const [ownAssets, ownDates, values] of piecesOf(input, options)) {
    const assetOf = assets.encode(ownAssets, rows);
    const dateOf = dates.encode(ownDates, rows);
    pieces.push({ firstRow: rows, assetOf, dateOf, numbers: numbersOf(values, rows) });
    rows += values.length;
  }
  const names = [...assets.meanings.keys()];
  const found = [...dates.meanings.keys()];
  const { times, ranks } = ranked(found);
  // Infinity marks a cell that no row has taken, since no row may hold it.
  const data = allocateValues(names.length * times.length, "The panel").fill(Infinity);
  for (const { firstRow, assetOf, dateOf, numbers } of pieces) {
    for (let i = 0; i < numbers.length; i++) {
      const cell = assetOf[i] * times.length + ranks[dateOf[i]];
      if (data[cell] !== Infinity) {
        throw invalidDates(
          `The date ${formatTime(found[dateOf[i]])} appears twice for ${quote(names[assetOf[i]])}, the second time in row ${firstRow + i}. Keep one row per asset and date.`,
        );
      }
      data[cell] = numbers[i];
    }
  }
  if (rows < data.length)
    for (let cell = 0; cell < data.length; cell++) if (data[cell] === Infinity) data[cell] = Number.NaN;
  return { frame: { assets: names.length, periods: times.length, names, times }, data };
}
