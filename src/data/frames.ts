import { invalidInput } from "../errors.js";
import { describe, typeTag } from "../text.js";

interface ArqueroTable {
  columnNames(): string[];
  array(name: string): ArrayLike<unknown>;
}

interface PolarsFrame {
  columns: string[];
  getColumn(name: string): { toArray(): ArrayLike<unknown> };
}

export type ForeignFrame = ReadonlyMap<string | number, ArrayLike<unknown>> | ArqueroTable | PolarsFrame;

/** 64-bit integers become numbers where that is exact. */
function plainColumn(column: ArrayLike<unknown>): unknown {
  const isIntegers = Array.isArray(column)
    ? column.some((value) => typeof value === "bigint")
    : /^(Big|Int|Uint)/.test(typeTag(column));
  if (!isIntegers) return column;
  return Array.from(column, (value) =>
    typeof value === "bigint" && Number.isSafeInteger(Number(value)) ? Number(value) : value,
  );
}

/** The columns by name, in their order. Undefined for any other input. */
export function columnsOfFrame(input: unknown): Map<string, unknown> | undefined {
  const frame = Object(input);
  let entries: [unknown, ArrayLike<unknown>][];
  if (typeTag(input) === "Map") entries = [...frame];
  else if (typeof frame.columnNames === "function" && typeof frame.array === "function")
    entries = frame.columnNames().map((name: string) => [name, frame.array(name)]);
  else if (typeof frame.getColumn === "function" && Array.isArray(frame.columns))
    entries = frame.columns.map((name: string) => [name, frame.getColumn(name).toArray()]);
  else return undefined;
  const columns = new Map<string, unknown>();
  for (const [name, column] of entries) {
    if (!/^(string|number)$/.test(typeof name) || columns.has(String(name))) {
      throw invalidInput(`A key of the Map is ${describe(name)}. Each must be a different name.`);
    }
    columns.set(String(name), plainColumn(column));
  }
  return columns;
}
