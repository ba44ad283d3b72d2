/** Small tables that are turned into a usual one before they are read. */
import type { Context, Decoder } from "../decode/batch.js";
import { gridDecoder } from "../decode/grid.js";
import { type Cell, rowOf } from "../decode/row.js";
import { type Entry, entriesOf, findCalendar } from "./calendar.js";
import { findMark } from "./decimalMark.js";
import type { ReadPlan } from "./plan.js";
import { type RowSample, type SampleRow, sampleRow } from "./sample.js";

/** A file that is one line of numbers is a series, and not one period of many assets. */
export function loneLineAsColumn(decoder: Decoder, sample: RowSample, context: Context): Decoder | undefined {
  const [row, ...others] = sample.rows.filter(({ filled }) => filled);
  const isOneLine = !decoder.names && sample.isWhole && others.length === 0;
  if (!isOneLine || !row) return undefined;
  if (row.texts.length < 2 || row.kinds.includes("text") || row.kinds.includes("date")) return undefined;
  const grid = { rows: row.texts.length, width: 1, cell: (i: number) => row.texts[i], lineOf: () => row.line };
  return { ...gridDecoder(grid, context), usualMark: decoder.usualMark };
}

function cellOf({ row: { texts, stored }, column }: Entry): Cell {
  return stored[column] && !texts[column].endsWith("%") ? Number(texts[column]) : texts[column];
}

/** A calendar as a table of date, series and value. */
export async function calendarAsRows(
  decoder: Decoder,
  sample: RowSample,
  context: Context,
): Promise<{ decoder: Decoder; plan: ReadPlan } | undefined> {
  const { settings } = context;
  const rowsOf = ({ rows }: RowSample): SampleRow[] => [
    ...(decoder.names ? [sampleRow(rowOf(0, decoder.names), [])] : []),
    ...rows.filter(({ filled, line }) => filled && line >= (settings.header ?? 0)),
  ];
  const glanced = settings.header === 0 ? undefined : findCalendar(rowsOf(sample));
  if (!glanced || settings.columns?.some((name) => glanced.months[glanced.heading.texts.indexOf(name)]))
    return undefined;
  const whole = await sample.whole();
  const calendar = findCalendar(rowsOf(whole));
  if (!calendar) return undefined;

  const entries = entriesOf(calendar, settings);
  const isOneSeries = entries.every(({ series }) => series === entries[0].series);
  const cellsOf = [({ date }: Entry) => date, ({ series }: Entry) => series || "0", cellOf];
  const grid = {
    rows: entries.length,
    width: 3,
    cell: (row: number, column: number) => cellsOf[column](entries[row]),
    lineOf: (row: number) => entries[row].row.line,
  };
  const rows = [...new Set(entries.map(({ row }) => row))];
  const plan: ReadPlan = {
    ...(isOneSeries ? { form: "wide", assets: [entries[0]?.series ?? ""] } : { form: "long", key: 1 }),
    dates: [0],
    otherDates: [],
    values: [2],
    candidates: [2],
    headings: ["date", "", "value"],
    width: 3,
    constants: [],
    headerLine: 0,
    firstLine: 1,
    mark: findMark(
      rows,
      entries.map(({ column }) => column),
      settings,
      decoder.usualMark,
    ),
    countsFrom1904: false,
    atMidnight: false,
    source: [],
  };
  return { decoder: gridDecoder(grid, context), plan };
}
