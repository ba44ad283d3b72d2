/** What the columns of a Parquet file hold. */

import { type ArrowNote, arrowNotesIn } from "../arrow/schema.js";
import { pandasTypes } from "../typed/pandas.js";
import type { TypedColumn } from "../typed/typedFile.js";
import {
  DAYS,
  decimals,
  floats,
  integers,
  julianTimestamps,
  OPAQUE,
  texts,
  timesOfDay,
  timestamps,
  UUIDS,
  type ValueType,
} from "../typed/valueTypes.js";
import { CONVERTED_TYPES, type Footer, PHYSICAL_TYPES, REPEATED, type SchemaElement } from "./metadata.js";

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
  zone: string;
}

/** The type for each logical type, and for the converted type that older writers give in its place. */
const ANNOTATED: [name: RegExp, type: (annotation: Annotation) => ValueType][] = [
  [/^DECIMAL$/, ({ width, scale, isBytes }) => decimals(width, scale, isBytes)],
  [/^DATE$/, () => DAYS],
  [/^TIMESTAMP/, ({ perSecond, zone }) => timestamps(perSecond, zone)],
  [/^TIME/, ({ width, perSecond }) => timesOfDay(width, perSecond)],
  [/^U?INT(EGER|_)/, ({ width, signed }) => integers(width, signed)],
  [/^FLOAT16$/, () => floats(2)],
  [/^UUID$/, () => UUIDS],
  [/^(INTERVAL|JSON|BSON|GEOMETRY|GEOGRAPHY)$/, () => OPAQUE],
];

function typeOf(element: SchemaElement, noteOf: () => ArrowNote | undefined): ValueType {
  const type = PHYSICAL_TYPES[element.type ?? 0];
  if (type === "BOOLEAN" || element.children || element.repetition === REPEATED) return OPAQUE;
  const width = WIDTHS[type] ?? element.length;
  if (!(width >= +(type !== "BYTE_ARRAY"))) throw new Error("a column has no width");
  // INT96 and the older annotations are instants, unless Arrow wrote them from wall-clock times.
  const olderZone = (): string => noteOf()?.zone ?? "UTC";
  if (type === "INT96") return julianTimestamps(olderZone());
  if (type === "FLOAT" || type === "DOUBLE") return floats(width);
  const isBytes = type.endsWith("BYTE_ARRAY");
  const [name = CONVERTED_TYPES[element.converted ?? 0] ?? "", logical = {}] =
    Object.entries(element.logical ?? {})[0] ?? [];
  const annotated = ANNOTATED.find(([pattern]) => pattern.test(name))?.[1];
  if (type === "INT64" && !name.startsWith("TIME") && noteOf()?.isDuration) return OPAQUE;
  if (!annotated) return isBytes ? texts(width) : integers(width, true);

  const zoneOfInstants = (): string => (logical.isInstant ? olderZone() || "UTC" : "");
  const found = annotated({
    width,
    isBytes,
    perSecond: PER_SECOND[Object.keys(logical.unit ?? {})[0] ?? name.split("_")[1]] ?? 1,
    scale: logical.scale ?? element.scale ?? 0,
    signed: logical.signed ?? !name.startsWith("U"),
    zone: name.startsWith("TIMESTAMP_") ? olderZone() : zoneOfInstants(),
  });
  const fits = found.width === width && !(isBytes && found.id.startsWith("integer"));
  if (found !== OPAQUE && !fits) throw new Error("a column's two types contradict each other");
  return found;
}

/** The top-level columns. The schema lists its tree depth first, and only leaves have chunks. */
export function columnsOf({ schema, notes }: Footer): ParquetColumn[] {
  const overrides = pandasTypes(notes?.find(({ key }) => key === "pandas")?.value);
  let arrowNotes: Map<string, ArrowNote> | undefined;
  const noteOf = (name: string): ArrowNote | undefined => {
    arrowNotes ??= arrowNotesIn(notes?.find(({ key }) => key === "ARROW:schema")?.value);
    return arrowNotes.get(name);
  };
  const columns: ParquetColumn[] = [];
  let leaf = 0;
  let descendants = 0;
  for (const element of schema.slice(1)) {
    const { name, type = -1, children = 0 } = element;
    if (descendants > 0) descendants--;
    else if (typeof name !== "string") throw new Error("a column has no name");
    else
      columns.push({
        name,
        element,
        leaf,
        type: (PHYSICAL_TYPES[type] === "INT64" && overrides.get(name)) || typeOf(element, () => noteOf(name)),
      });
    descendants += children;
    if (type >= 0 && !children) leaf++;
  }
  if (columns.length !== (schema[0].children ?? 0)) throw new Error("its schema is inconsistent");
  return columns;
}
