/** The one path from rows of any format to a panel: sample the first rows, settle the layout, then stream the rest. */
import { unknownAsset } from "../../data/names.js";
import { Panel } from "../../data/panel.js";
import { CELL_NUMBER } from "../../kernel/constants.js";
import { quote } from "../../text.js";
import { PERIOD_NUMBERS } from "../cells/dates.js";
import { isNumeric, type Row, textRow } from "../cells/row.js";
import type { DecimalMark, Settings } from "../options.js";
import { checkLimit, some, someNames, unreadable } from "../problems.js";
import { assemble } from "./assemble.js";
import { Body, tooManyCells } from "./body.js";
import { unfoldCalendar } from "./calendar.js";
import { type Outline, outlineOf } from "./header.js";
import { type Layout, layoutOf } from "./layout.js";
import { type SampleRow, sampleOf, sampleRow } from "./sample.js";
import { SkippedLines } from "./skipped.js";
import { ValueReader } from "./values.js";

/** The sample ends at this many rows, or at this many cells once it has a few rows with numbers. */
const SAMPLE = { rows: 1000, cells: 30_000, rowsWithNumbers: 8 };

export interface Source {
  /** Where the format names its columns itself. */
  names?: string[];
  /** The decimal mark to assume where the cells prove none. */
  usualMark?: DecimalMark;
}

interface Plan {
  layout: Layout;
  hasHeader: boolean;
  /** The value columns, before `columns` picked among them. */
  candidates: number[];
  reader: ValueReader;
  body: Body;
}

export class TableBuilder {
  readonly #settings: Settings;
  readonly #source: Source;
  readonly #skipped = new SkippedLines();
  #held: { sample: SampleRow; row: Row }[] = [];
  #heldCells = 0;
  #heldWithNumbers = 0;
  #plan: Plan | undefined;

  constructor(settings: Settings, source: Source) {
    this.#settings = settings;
    this.#source = source;
  }

  /** The decimal mark, once it is known. */
  get mark(): DecimalMark | undefined {
    return this.#plan?.reader.mark;
  }

  add(row: Row): void {
    checkLimit("rows", row.line, "lines");
    if (this.#plan) {
      this.#plan.body.add(row);
      return;
    }
    const sample = sampleOf(row, this.#settings.na);
    if (!sample.filled && this.#held.length === 0) return;
    const copy = {
      ...textRow(row.line, sample.texts, row.unterminated),
      kinds: row.kinds.slice(0, row.count),
      values: row.values.slice(0, row.count),
    };
    this.#held.push({ sample, row: copy });
    this.#heldCells += row.count;
    this.#heldWithNumbers += +sample.kinds.some(isNumeric);
    const enough =
      this.#heldCells >= SAMPLE.cells &&
      (this.#heldWithNumbers >= SAMPLE.rowsWithNumbers || this.#heldCells > 300 * SAMPLE.cells);
    if (row.line > (this.#settings.header ?? 0) + 1 && (enough || this.#held.length >= SAMPLE.rows)) this.#settle();
  }

  #outline(): Outline {
    const samples = this.#held.map(({ sample }) => sample);
    const { names } = this.#source;
    if (!names) return outlineOf(samples, this.#settings.header);
    if (samples.length === 0) throw unreadable("The file holds no rows.");
    return { header: sampleRow({ line: 0 }, names, []), body: samples.filter(({ filled }) => filled) };
  }

  #settle(): Plan {
    const settings = this.#settings;
    const outline = this.#outline();
    const { header, body: rows } = outline;
    const found = layoutOf(outline, settings);
    const overflow =
      header &&
      found.names[0] === header.texts[0] &&
      rows.find(({ kinds }) => kinds.slice(header.texts.length).some(isNumeric));
    if (overflow) throw tooManyCells(overflow.line, overflow.texts.length, header.texts.length);

    const candidates = found.values;
    const wanted = found.form === "wide" && header && settings.columns && new Set(settings.columns);
    const layout = wanted
      ? {
          ...found,
          values: candidates.filter((column) => wanted.has(found.names[column]) || found.names[column] === ""),
        }
      : found;
    const known = new Set(found.names);
    const absent = wanted && !known.has("") && settings.columns?.find((name) => !known.has(name));
    if (absent)
      throw unknownAsset(
        absent,
        candidates.map((column) => found.names[column]),
      );

    const reader = new ValueReader(settings, layout.names);
    // Cells that were numbers before any mark was known are typed. They say nothing about the spelling of text.
    const typed = new Map(this.#held.map(({ sample, row }) => [sample, row.kinds]));
    const spelled = rows.map((row) => ({
      ...row,
      kinds: row.kinds.map((kind, i) => (typed.get(row)?.[i] === CELL_NUMBER ? "whole" : kind)),
    }));
    reader.learn(spelled, candidates, this.#source.usualMark);
    const body = new Body(layout, settings, reader, this.#skipped);
    for (const { sample, row } of this.#held) {
      if (row.line >= rows[0].line || (!sample.filled && header && row.line > header.line)) body.add(row);
      else if (sample.filled && sample !== header) this.#skipped.add(row.line, sample.texts.find(Boolean) ?? "");
    }
    this.#held = [];
    this.#plan = { layout, hasHeader: header !== undefined, candidates, reader, body };
    return this.#plan;
  }

  /** The asset in each value column, or undefined where the column turned out to hold only text, or nothing. */
  #assetNames({ layout, reader, hasHeader }: Plan): (string | undefined)[] {
    const { warn, columns } = this.#settings;
    const wanted = new Set(columns);
    const unnamed: string[] = [];
    const names = layout.values.map((column) => {
      const name = layout.names[column];
      if (layout.form !== "wide" || wanted.has(name)) reader.refuseText(column);
      if (reader.hasText(column) || (name === "" && !reader.hasNumbers(column))) return undefined;
      if (name === "") unnamed.push(hasHeader ? `column ${column + 1}` : String(unnamed.length));
      return name || unnamed[unnamed.length - 1];
    });
    if (hasHeader && unnamed.length > 0) warn("NAMES", `Columns without a name are called ${someNames(unnamed)}.`);
    return names;
  }

  #reportColumns({ layout, reader, candidates }: Plan): void {
    const { warn, prices } = this.#settings;
    const { names, dates, key, form, numericDates } = layout;
    const label = (column: number): string => (names[column] ? quote(names[column]) : `column ${column + 1}`);
    const used = new Set([...dates, key, ...candidates]);
    const skipped = names.flatMap((name, column) => {
      if (reader.hasText(column)) return [`${label(column)} (text)`];
      if (column === layout.rowNumbers) return [`${label(column)} (row numbers)`];
      return used.has(column) || name === "" ? [] : [label(column)];
    });
    if (skipped.length > 0)
      warn(
        "SKIPPED_COLUMNS",
        `Skipped columns that hold no asset's ${prices ? "prices" : "returns"}: ${some(skipped)}.`,
      );
    if (numericDates && !numericDates.startsWith("yyyymm"))
      warn("DATES", `Read the numbers in ${label(dates[0])} as ${numericDates}.`);
    if (prices && dates.length === 0 && form === "wide")
      warn("DATES", "The file has no dates, so its first price counts as the oldest.");
  }

  /** A file that is one line of numbers is a series, and not one period of many assets. */
  #turnLoneLine(): void {
    const filled = this.#held.filter(({ sample }) => sample.filled);
    if (
      this.#source.names ||
      filled.length !== 1 ||
      filled[0].sample.kinds.some((kind) => kind === "text" || kind === "date")
    )
      return;
    const { line, texts } = filled[0].sample;
    this.#held = texts.map((text) => ({
      sample: sampleRow({ line }, [text], this.#settings.na),
      row: textRow(line, [text]),
    }));
  }

  finish(): Panel {
    this.#turnLoneLine();
    const plan = this.#plan ?? this.#settle();
    const names = this.#assetNames(plan);
    const panel = assemble(plan.body, plan.layout, names, this.#settings);
    if (
      panel.assets === 0 ||
      !plan.layout.values.some((column) => plan.reader.hasNumbers(column) || this.#settings.columns)
    ) {
      for (const column of plan.layout.values) plan.reader.refuseText(column);
      throw unreadable("The file holds no column of numbers.");
    }
    this.#skipped.report(this.#settings.warn);
    this.#reportColumns(plan);
    plan.reader.finish();
    const { numericDates } = plan.layout;
    if (numericDates === PERIOD_NUMBERS)
      return Panel.of({ ...Panel.tableOf(panel).frame, times: undefined }, panel.data);
    return numericDates === "years" ? unfoldCalendar(panel, this.#settings.warn) : panel;
  }
}
