/** What the columns of an Arrow file hold. Slots and type numbers are those of Arrow's Schema.fbs. */
import { unreadable } from "../../problems.js";
import { pandasTypes, periodType } from "../typed/pandas.js";
import type { TypedColumn } from "../typed/typedFile.js";
import {
  DAYS,
  decimals,
  floats,
  integers,
  OPAQUE,
  texts,
  timesOfDay,
  timestamps,
  UUIDS,
  type ValueType,
} from "../typed/valueTypes.js";
import { FlatTable } from "./flatBuffer.js";

/** How the values lie in their buffers. */
export type Storage = "nulls" | "fixed" | "offsets" | "long offsets" | "views" | "runs" | "indices" | "nested";

export interface ArrowField extends TypedColumn {
  storage: Storage;
  /** The buffers that it has itself, but for the further ones of views. */
  buffers: number;
  children: ArrowField[];
  /** For indices: their bytes, and the dictionary that they point into. */
  dictionary?: { id: number; width: number; values: ArrowField };
}

type Form = [storage: Storage, buffers: number, type?: (details: FlatTable) => ValueType];

function oneOf(value: number, allowed: number[]): number {
  if (allowed.includes(value)) return value;
  throw new Error("a column has an impossible type");
}

const perSecond = (details: FlatTable, absent: number): number =>
  1000 ** oneOf(details.number(0, 2, absent), [0, 1, 2, 3]);
const integerWidth = (details: FlatTable): number => oneOf(details.number(0, 4) / 8, [1, 2, 4, 8]);
const asText = (): ValueType => texts();

const UNION = 14;

const FORMS: Record<number, Form | undefined> = {
  /* Null */ 1: ["nulls", 0, () => floats(8)],
  /* Int */ 2: ["fixed", 2, (details) => integers(integerWidth(details), details.number(1, 1) === 1)],
  /* Float */ 3: ["fixed", 2, (details) => floats(2 << oneOf(details.number(0, 2), [0, 1, 2]))],
  /* Binary */ 4: ["offsets", 3, asText],
  /* Utf8 */ 5: ["offsets", 3, asText],
  /* Bool */ 6: ["nested", 2],
  /* Decimal */ 7: [
    "fixed",
    2,
    (details) => decimals(oneOf(details.number(2, 4, 128) / 8, [4, 8, 16, 32]), details.number(1, 4), false),
  ],
  /* Date */ 8: ["fixed", 2, (details) => (details.number(0, 2, 1) === 0 ? DAYS : timestamps(1000))],
  /* Time */ 9: [
    "fixed",
    2,
    (details) => timesOfDay(oneOf(details.number(1, 4, 32) / 8, [4, 8]), perSecond(details, 1)),
  ],
  /* Timestamp */ 10: ["fixed", 2, (details) => timestamps(perSecond(details, 0), details.text(1))],
  /* Interval */ 11: ["nested", 2],
  /* List */ 12: ["nested", 2],
  /* Struct */ 13: ["nested", 1],
  [UNION]: ["nested", 1],
  /* FixedSizeBinary */ 15: [
    "fixed",
    2,
    (details) => (details.number(0, 4) > 0 ? texts(details.number(0, 4)) : OPAQUE),
  ],
  /* FixedSizeList */ 16: ["nested", 1],
  /* Map */ 17: ["nested", 2],
  /* Duration */ 18: ["nested", 2],
  /* LargeBinary */ 19: ["long offsets", 3, asText],
  /* LargeUtf8 */ 20: ["long offsets", 3, asText],
  /* LargeList */ 21: ["nested", 2],
  /* RunEndEncoded */ 22: ["runs", 0],
  /* BinaryView */ 23: ["views", 2, asText],
  /* Utf8View */ 24: ["views", 2, asText],
  /* ListView */ 25: ["nested", 3],
  /* LargeListView */ 26: ["nested", 3],
};

/** Up to this version of the metadata, a union had a buffer for nulls. */
const V4 = 3;

function notesOf(table: FlatTable, slot: number): Map<string, string> {
  return new Map(table.tables(slot).map((note) => [note.text(0), note.text(1)]));
}

function extensionOf(field: FlatTable): ValueType | undefined {
  if (field.vector(6, 4).length === 0) return undefined;
  const notes = notesOf(field, 6);
  const name = notes.get("ARROW:extension:name");
  if (name === "pandas.period") return periodType(JSON.parse(notes.get("ARROW:extension:metadata") ?? "").freq);
  if (name === "arrow.uuid") return UUIDS;
  return name === "arrow.bool8" ? OPAQUE : undefined;
}

const TIMESTAMP = 10;
const DURATION = 18;

/** What Parquet's own types cannot say of a column. The `zone` of a wall-clock time is "". */
export interface ArrowNote {
  zone?: string;
  isDuration: boolean;
}

/** From the Arrow schema that a Parquet file keeps as a note, by the name of the column. */
export function arrowNotesIn(note: string | undefined): Map<string, ArrowNote> {
  const text = atob(note ?? "");
  if (text === "") return new Map();
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const fields =
    FlatTable.root(bytes.subarray(bytes[3] === 0xff ? 8 : 4))
      .table(2)
      ?.tables(1) ?? [];
  return new Map(
    fields.map((field) => {
      const type = field.number(2, 1);
      return [
        field.text(0),
        { zone: type === TIMESTAMP ? field.table(3)?.text(1) : undefined, isDuration: type === DURATION },
      ];
    }),
  );
}

export function fieldsOf(schema: FlatTable, version: number): ArrowField[] {
  if (schema.number(0, 2) !== 0) {
    throw unreadable(
      "The Arrow file is big-endian, which cannot be read here. Write it again on a little-endian machine.",
    );
  }
  const overrides = pandasTypes(notesOf(schema, 2).get("pandas"));
  // Sound metadata spends several bytes on each field, so more fields than that means a cycle.
  let budget = schema.view.byteLength / 8;

  function fieldOf(field: FlatTable, depth: number): ArrowField {
    const name = field.text(0);
    const typeId = field.number(2, 1);
    const details = field.table(3);
    const encoding = field.table(4);
    const form = FORMS[typeId];
    const isEndless = --budget < 0 || depth > 200;
    if (!form || !details || isEndless) throw new Error("a column has an impossible type");
    const [storage, buffers, typeOf] = form;
    const children = field.tables(5).map((child) => fieldOf(child, depth + 1));
    const stored = storage === "runs" ? children[1].type : (typeOf?.(details) ?? OPAQUE);
    const meant = extensionOf(field) ?? (depth === 0 ? overrides.get(name) : undefined) ?? stored;
    const type = meant === OPAQUE || (meant.width === stored.width && storage === "fixed") ? meant : stored;
    const further = typeId === UNION ? details.number(0, 2) + +(version <= V4) : 0;
    const values = { name, type, storage, buffers: buffers + further, children };
    if (!encoding) return values;
    const indexType = encoding.table(1);
    const dictionary = { id: encoding.number(0, 8), width: indexType ? integerWidth(indexType) : 4, values };
    return { name, type, storage: "indices", buffers: 2, children: [], dictionary };
  }
  return schema.tables(1).map((field) => fieldOf(field, 0));
}
