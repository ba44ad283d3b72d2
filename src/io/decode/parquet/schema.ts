/** What the columns of a Parquet file hold. */
import type { FileMetaData, SchemaElement } from "hyparquet";
import { pandasTypes } from "../typed/pandas.js";
import type { TypedColumn } from "../typed/typedFile.js";
import {
  DAYS,
  decimals,
  floats,
  integers,
  JULIAN_TIMESTAMPS,
  OPAQUE,
  texts,
  timesOfDay,
  timestamps,
  UUIDS,
  type ValueType,
} from "../typed/valueTypes.js";

export interface ParquetColumn extends TypedColumn {
  element: SchemaElement;
  /** Its place among the chunks of a row group. */
  leaf: number;
}

const WIDTHS: Record<string, number> = { INT32: 4, INT64: 8, INT96: 12, FLOAT: 4, DOUBLE: 8, BYTE_ARRAY: 0 };
const PER_SECOND: Record<string, number> = { MILLIS: 1e3, MICROS: 1e6, NANOS: 1e9 };

interface Annotation {
  width: number;
  isBytes: boolean;
  perSecond: number;
  scale: number;
  signed: boolean;
}

/** The type for each logical type, and for the converted type that older writers give in its place. */
const ANNOTATED: [name: RegExp, type: (annotation: Annotation) => ValueType][] = [
  [/^DECIMAL$/, ({ width, scale, isBytes }) => decimals(width, scale, isBytes)],
  [/^DATE$/, () => DAYS],
  [/^TIMESTAMP/, ({ perSecond }) => timestamps(perSecond)],
  [/^TIME/, ({ width, perSecond }) => timesOfDay(width, perSecond)],
  [/^U?INT(EGER|_)/, ({ width, signed }) => integers(width, signed)],
  [/^FLOAT16$/, () => floats(2)],
  [/^UUID$/, () => UUIDS],
  [/^(INTERVAL|JSON|BSON|VARIANT|GEOMETRY|GEOGRAPHY)$/, () => OPAQUE],
];

function typeOf({ type, type_length, logical_type, converted_type, scale, repetition_type }: SchemaElement): ValueType {
  if (!type || type === "BOOLEAN" || repetition_type === "REPEATED") return OPAQUE;
  const width = WIDTHS[type] ?? type_length;
  if (!(width >= +(type !== "BYTE_ARRAY"))) throw new Error("a column has no width");
  const isBytes = type.endsWith("BYTE_ARRAY");
  const logical: { type?: string; unit?: string; scale?: number; isSigned?: boolean } = logical_type ?? {};
  const name = converted_type === "INTERVAL" ? converted_type : (logical.type ?? converted_type ?? "");
  const annotated = ANNOTATED.find(([pattern]) => pattern.test(name))?.[1];
  if (type === "INT96") return JULIAN_TIMESTAMPS;
  if (type === "FLOAT" || type === "DOUBLE") return floats(width);
  if (!annotated) return isBytes ? texts(width) : integers(width, true);

  const found = annotated({
    width,
    isBytes,
    perSecond: PER_SECOND[logical.unit ?? name.split("_")[1]] ?? 1,
    scale: logical.scale ?? scale ?? 0,
    signed: logical.isSigned ?? !name.startsWith("U"),
  });
  const fits = found.width === width && !(isBytes && found.id.startsWith("integer"));
  if (found !== OPAQUE && !fits) throw new Error("a column's two types contradict each other");
  return found;
}

/** The top-level columns. The schema lists its tree depth first, and only leaves have chunks. */
export function columnsOf({ schema, key_value_metadata: notes }: FileMetaData): ParquetColumn[] {
  const overrides = pandasTypes(notes?.find(({ key }) => key === "pandas")?.value);
  const columns: ParquetColumn[] = [];
  let [leaf, descendants] = [0, 0];
  for (const element of schema.slice(1)) {
    const { name, type, num_children: children = 0 } = element;
    if (descendants > 0) descendants--;
    else if (typeof name !== "string") throw new Error("a column has no name");
    else columns.push({ name, element, leaf, type: (type === "INT64" && overrides.get(name)) || typeOf(element) });
    descendants += children;
    if (type && !children) leaf++;
  }
  if (columns.length !== (schema[0].num_children ?? 0)) throw new Error("its schema is inconsistent");
  return columns;
}
