import { invalidDates, invalidInput } from "../errors.js";
import { isRecord, isSeries, type Series } from "../guards.js";
import { describe, quote } from "../text.js";
import { ColumnTable } from "./columnTable.js";
import { fromEpoch, isTimeKey, looksLikeTime, readDateList, readTimes } from "./dates.js";
import { RowTable } from "./rowTable.js";
import type { Shape, Table } from "./table.js";
import type { WallClock } from "./timeZone.js";

const SERIES_TYPES = "an array of numbers, a Float64Array or a Float32Array";

/** Takes the key that holds the dates, if any, out of `keys`. `firstOf` gives the first value under a key. */
export function takeDateKey(keys: string[], firstOf: (key: string) => unknown): string | undefined {
  const found = keys.filter((key) => key.length === 4 && key.toLowerCase() === "date");
  if (found.length > 1) {
    throw invalidDates(`Both ${quote(found[0])} and ${quote(found[1])} would hold the dates. Keep one.`);
  }
  if (found.length === 0) found.push(...keys.filter((key) => isTimeKey(key) && looksLikeTime(firstOf(key))));
  for (const key of found) keys.splice(keys.indexOf(key), 1);
  return found[0];
}

export function columnTable(shape: Shape, columns: readonly unknown[], names?: readonly string[]): Table {
  let periods = 0;
  for (let asset = 0; asset < columns.length; asset++) {
    const column = columns[asset];
    if (!isSeries(column)) {
      const name = quote(names?.[asset] ?? String(asset));
      throw invalidInput(`Column ${name} is ${describe(column)}. A column is ${SERIES_TYPES}.`);
    }
    periods = Math.max(periods, column.length);
  }
  const frame = { shape, layout: "asset-major" as const, assets: columns.length, periods, names, times: undefined };
  return new ColumnTable(frame, columns as Series[]);
}

/** `dated` holds the dates where no key's name does. */
export function namedColumns(
  names: string[],
  columnOf: (name: string) => unknown,
  local?: WallClock,
  dated?: string,
): Table {
  const firstOf = (key: string): unknown =>
    Array.from(Object(columnOf(key))).find((value) => value !== null && value !== undefined);
  const dateKey =
    takeDateKey(names, firstOf) ?? (dated === undefined ? undefined : names.splice(names.indexOf(dated), 1)[0]);
  const table = columnTable("named", names.map(columnOf), names);
  if (dateKey !== undefined) {
    const dates = isTimeKey(dateKey) ? Array.from(Object(columnOf(dateKey)), fromEpoch) : columnOf(dateKey);
    table.requireAligned("dates");
    if (names.length === 0 && Array.isArray(dates)) table.frame.periods = dates.length;
    table.frame.times = readDateList(dates, table.frame.periods, local);
  }
  return table;
}

function matrix(rows: readonly unknown[], assets: number): Table {
  const period = rows.findIndex((row) => !Array.isArray(row) || row.length !== assets);
  if (period >= 0) {
    const row = rows[period];
    const found = Array.isArray(row) ? `has ${row.length} values` : `is ${describe(row)}`;
    throw invalidInput(
      `The matrix is ragged: row ${period} ${found}, not an array of ${assets}. Give each period one value per asset, with NaN for missing ones.`,
    );
  }
  return new RowTable({ shape: "matrix", layout: "period-major", assets, periods: rows.length }, rows as object[]);
}

function rowObjects(input: readonly unknown[], local?: WallClock): Table {
  const keys = new Set<string>();
  let known: string[] = [];
  for (let period = 0; period < input.length; period++) {
    const row = input[period];
    if (!isRecord(row)) {
      throw invalidInput(`Row ${period} is ${describe(row)}. Each row must be an object of returns by name.`);
    }
    const own = Object.keys(row);
    for (let i = 0; i < own.length; i++) if (own[i] !== known[i]) keys.add(own[i]);
    known = own;
  }
  const rows = input as Record<string, unknown>[];
  const names = [...keys];
  const dateKey = takeDateKey(names, (key) => rows.find((row) => row[key] !== null && row[key] !== undefined)?.[key]);
  const read = isTimeKey(dateKey ?? "") ? fromEpoch : (value: unknown): unknown => value;
  const times =
    dateKey === undefined ? undefined : readTimes(rows.length, (period) => read(rows[period][dateKey]), local);
  return new RowTable(
    { shape: "named", layout: "period-major", assets: names.length, periods: rows.length, names, times },
    rows,
  );
}

export function plainTable(input: unknown, local?: WallClock): Table {
  if (Array.isArray(input)) {
    const sample: unknown = input.find((value) => value !== null && value !== undefined);
    if (Array.isArray(sample)) return matrix(input, sample.length);
    if (ArrayBuffer.isView(sample)) {
      throw invalidInput(
        "An array of typed arrays could hold periods or assets. For one series per asset, use Panel.fromColumns(columns).",
      );
    }
    if (isRecord(sample)) return rowObjects(input, local);
  }
  if (isSeries(input)) return columnTable("series", [input]);
  if (isRecord(input)) return namedColumns(Object.keys(input), (name) => input[name], local);
  throw invalidInput(
    `The returns are ${describe(input)}. Pass a series (${SERIES_TYPES}), named columns, row objects, a matrix or a Panel.`,
  );
}
