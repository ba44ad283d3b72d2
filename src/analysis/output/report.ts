import { ENCODERS, FORMATS, type Format } from "../../io/write/encoders.js";
import { recordsOf } from "../../io/write/json.js";
import type { ResultTable } from "../../io/write/resultTable.js";
import { totalLength } from "../../lists.js";
import type { FieldName } from "../../measures/catalog.js";
import type { OverviewField } from "../../measures/downsideSummary.js";
import { checkChoice } from "../../options.js";
import { pacer } from "../../pacer.js";
import type { AnalysisWarning, Messages } from "../messages/messages.js";
import type { SpanName } from "../options/spans.js";
import type { SummaryName } from "../options/summaryFields.js";

export interface Report<Row> {
  /** The objects of the command's JSON, with NaN and the infinities as numbers. */
  rows(): Row[];
  /** Each warning that the command prints, the reader's too. */
  readonly warnings: readonly AnalysisWarning[];
  /** What the command says of its choices, such as the periods per year that it found. */
  readonly notes: readonly string[];
  /** The bytes that the command writes. */
  encode(format: Format): Promise<Uint8Array>;
}

type ByField<Value> = Partial<Record<FieldName, Value>>;

/** `start` and `end` are dates, or without those, periods counted from 1. They are null for an asset without returns. */
type SummaryValues = Record<FieldName | "years", number> & Record<"start" | "end", string | number | null>;

export type SummaryRow<Field extends SummaryName = FieldName> = { asset: string } & Pick<SummaryValues, Field> &
  Partial<SummaryValues> & {
    /** Under `last`: the span of the row. */
    span?: SpanName;
    /** Under `every`: the last day of its calendar period. */
    date?: string;
    standardErrors?: ByField<Record<string, number>>;
    intervals?: ByField<{ lower: number; upper: number }>;
  };

/** A row under `measures: "overview"`, with the keys that the other options of the call add. */
export type OverviewRow<Call> = SummaryRow<Exclude<OverviewField, "beta" | "alpha" | "downCapture">> &
  (Call extends { last: readonly (infer Span)[] } ? { span: Span } : unknown) &
  (Call extends { every: string } ? { date: string } : unknown);

/** Without dates, `period` counts from 1. */
export interface TimeRow {
  date?: string;
  period?: number;
  values: Record<string, number>;
}

/** The moments are dates, or without those, periods counted from 1. */
export interface DrawdownRow {
  asset: string;
  depth: number;
  start: string | number;
  trough: string | number;
  recovery: string | number | null;
  /** Under `durations`: the last moment at the peak, and the count of periods below it. */
  peak?: string | number;
  length?: number;
  /** Under `durations`, with dates: the days from the peak to the recovery, or else to the last date. */
  days?: number;
}

export interface MatrixRow {
  asset: string;
  values: Record<string, number>;
}

export interface HoldingRow {
  asset: string;
  weight: number;
  contribution: number;
}

export interface FrontierRow {
  point: number;
  expectedReturn: number;
  downsideDeviation: number;
  sortinoRatio: number;
  weights: Record<string, number>;
}

async function encode(result: ResultTable, format: unknown): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  const pace = pacer();
  for (const piece of await ENCODERS[checkChoice("format", format, FORMATS)].encode(result)) {
    parts.push(piece.slice());
    await pace();
  }
  const bytes = new Uint8Array(totalLength(parts));
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
    await pace();
  }
  return bytes;
}

export function reportOf<Row>(result: ResultTable, { warnings, notes }: Messages): Report<Row> {
  return { rows: () => recordsOf(result) as Row[], warnings, notes, encode: (format) => encode(result, format) };
}
