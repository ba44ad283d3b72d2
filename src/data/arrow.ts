import { invalidInput } from "../errors.js";
import { quote } from "../text.js";
import { fromEpoch, isTimeKey, readDateList } from "./dates.js";
import { readNames } from "./names.js";
import { columnTable, takeDateKey } from "./shapes.js";
import type { Table } from "./table.js";
import type { WallClock } from "./timeZone.js";

interface ArrowColumn extends Iterable<unknown> {
  nullCount: number;
  toArray(): unknown;
}

export interface ArrowTable {
  numRows: number;
  schema: { fields: readonly { name: string; type: { typeId: number; scale?: number; timezone?: string | null } }[] };
  getChildAt(index: number): ArrowColumn | null;
}

// Type ids of the Arrow format.
const FLOAT = 3;
const DECIMAL = 7;
const DATE = 8;
const TIMESTAMP = 10;

export function isArrowTable(input: unknown): input is ArrowTable {
  return typeof (input as ArrowTable)?.getChildAt === "function" && Array.isArray((input as ArrowTable).schema?.fields);
}

/** One column with null for missing values and a number for each number. Only a date that has a zone is a Date. */
export function arrowValues(table: ArrowTable, index: number): ArrayLike<unknown> {
  const { name, type } = table.schema.fields[index];
  const column = table.getChildAt(index) as ArrowColumn;
  // `toArray` shows whatever lies under a null, so it serves only a column that has none.
  const direct = type.typeId === FLOAT && column.nullCount === 0 ? column.toArray() : undefined;
  if (direct instanceof Float64Array || direct instanceof Float32Array) return direct;
  const temporal = type.typeId === DATE || type.typeId === TIMESTAMP;
  return Array.from(column, (value) => {
    if (value === null || value === undefined) return null;
    if (typeof value === "bigint" && (temporal || type.typeId === DECIMAL)) {
      throw invalidInput(
        `Arrow column ${quote(name)} gives raw integers. Decode the table with its library's default options.`,
      );
    }
    if (temporal) {
      const date = new Date(value as number);
      return type.timezone || Number.isNaN(date.getTime()) ? date : date.toISOString().slice(0, -1);
    }
    // apache-arrow gives a decimal as an object that prints its digits without the scale.
    if (type.typeId === DECIMAL && typeof value === "object") return Number(`${value}e${-(type.scale ?? 0)}`);
    return typeof value === "bigint" && Number.isSafeInteger(Number(value)) ? Number(value) : value;
  });
}

/** The dates are the column named `date`, or else the first column of a date type. */
export function arrowTable(input: ArrowTable, local?: WallClock): Table {
  const { fields } = input.schema;
  const all = readNames(fields.map(({ name }) => name));
  const valuesOf = (name: string): unknown[] => Array.from(arrowValues(input, all.indexOf(name)));
  const keys = [...all];
  const dateKey =
    takeDateKey(keys, (key) => valuesOf(key).find((value) => value !== null)) ??
    fields.find(({ type }) => type.typeId === DATE || type.typeId === TIMESTAMP)?.name;
  const kept = new Set(keys);
  // pandas stores its row numbers under this name.
  const assets = [...all.keys()].filter(
    (i) => kept.has(all[i]) && all[i] !== dateKey && all[i] !== "__index_level_0__",
  );
  const table = columnTable(
    "panel",
    assets.map((i) => arrowValues(input, i)),
    assets.map((i) => all[i]),
  );
  table.frame.periods = input.numRows;
  if (dateKey !== undefined)
    table.frame.times = readDateList(
      isTimeKey(dateKey) ? valuesOf(dateKey).map(fromEpoch) : valuesOf(dateKey),
      input.numRows,
      local,
    );
  return table;
}
