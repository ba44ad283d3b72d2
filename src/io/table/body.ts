/** Takes the rows under the header one by one: keeps the data, and tells it from notes, totals and further tables. */
import { DownsideRiskError } from "../../errors.js";
import { CELL_EMPTY, CELL_NUMBER, CELL_OTHER, CELL_PERCENT } from "../../kernel/constants.js";
import { quote } from "../../text.js";
import { numericStamp, type Stamp, stampOf } from "../cells/dates.js";
import { isNumeric, kindOf, type Row } from "../cells/row.js";
import type { Settings } from "../options.js";
import { ambiguous, checkLimit, unreadable } from "../problems.js";
import { Grid } from "./grid.js";
import type { Layout } from "./layout.js";
import { Labels } from "./periods.js";
import type { SkippedLines } from "./skipped.js";
import type { ValueReader } from "./values.js";

const SUMMARY_LABEL =
  /^(total|sum|summe|gesamt|average|avg|mean|mittelwert|durchschnitt|median|std\.? ?dev\w*|min|max|count|cumulative|ytd)\b/i;

/** The columns of the grid in a long table. */
export const LONG = { label: 0, asset: 1, value: 2, line: 3 };

export class Body {
  readonly grid: Grid;
  readonly labels = new Labels();
  /** In a wide table, each row's date label. */
  readonly rowLabels: number[] = [];
  /** In a wide or across table, each row's line. */
  readonly rowLines: number[] = [];
  /** The assets that a column names: once each in a long table, and row by row in an across table. */
  readonly keys: string[] = [];
  readonly #keyIds = new Map<string, number>();
  readonly #layout: Layout;
  readonly #settings: Settings;
  readonly #reader: ValueReader;
  readonly #skipped: SkippedLines;
  readonly #wanted: Set<string> | undefined;
  /** Thrown if more data follows: only at the very end can that row pass for a note. */
  #objection: DownsideRiskError | undefined;
  #blankRows = 0;
  #afterHeader = false;
  #ended = false;

  constructor(layout: Layout, settings: Settings, reader: ValueReader, skipped: SkippedLines) {
    this.#layout = layout;
    this.#settings = settings;
    this.#reader = reader;
    this.#skipped = skipped;
    this.#wanted = settings.columns && new Set(settings.columns);
    this.grid = new Grid(layout.form === "long" ? 4 : layout.values.length);
    for (const column of layout.form === "across" ? layout.values : []) {
      const text = layout.names[column];
      this.rowLabels.push(this.labels.idOf(text) ?? this.labels.add(text, stampOf(text) as Stamp, 1));
    }
  }

  add(row: Row): void {
    let lead = 0;
    while (
      lead < row.count &&
      (row.kinds[lead] === CELL_EMPTY || (row.kinds[lead] === CELL_OTHER && row.text(lead) === ""))
    )
      lead++;
    if (lead === row.count) this.#addBlank(row);
    else if (this.#ended) this.#skipped.add(row.line, row.text(lead));
    else if (this.#layout.dates.length > 0) this.#addDated(row, lead);
    else this.#addUndated(row, lead);
  }

  /** Without dates, a full row of empty cells is a period with nothing in it, unless the table ends there. */
  #addBlank(row: Row): void {
    const { form, dates, rowNumbers, names } = this.#layout;
    const isPeriod = form === "wide" && dates.length === 0 && rowNumbers === undefined && row.count >= names.length;
    if (isPeriod) this.#blankRows++;
  }

  #addDated(row: Row, lead: number): void {
    const { dates, numericDates, form } = this.#layout;
    const text = dates.length === 1 ? row.text(dates[0]) : dates.map((column) => row.text(column)).join("-");
    let label = this.labels.idOf(text);
    const stamp = label !== undefined ? undefined : numericDates ? numericStamp(text, numericDates) : stampOf(text);
    // After a repeated header, new dates continue the table, as in files that were joined. Others start a second one.
    if (this.#afterHeader && !stamp && (form === "wide" || label === undefined) && !this.#isHeader(row))
      this.#ended = true;
    if (stamp) label = this.labels.add(text, stamp, row.line);
    if (label !== undefined && !this.#ended) {
      this.#keep(row, label);
      return;
    }
    if (!this.#ended && row.unterminated && row.count === dates[0] + 1 && /^[\d/.-]+$/.test(text)) {
      throw unreadable(`Line ${row.line} ends inside a date. The file seems to be cut off there.`);
    }
    if (!this.#ended && this.#hasNumbers(row) && !this.#isHeader(row)) {
      const error = new DownsideRiskError(
        "INVALID_DATES",
        `Found ${text === "" ? "nothing" : quote(text)} where a date belongs, at ${this.#reader.place(row.line, dates[0])}. Correct it, or remove the line.`,
      );
      if (
        !/^[^\p{L}\d]*\p{L}{2}/u.test(text || row.text(lead)) ||
        (/\d/.test(text) && text.length < 20 && !SUMMARY_LABEL.test(text))
      )
        throw error;
      this.#objection ??= error;
    }
    this.#skip(row, lead);
  }

  #addUndated(row: Row, lead: number): void {
    const { rowNumbers, values, form } = this.#layout;
    const first = row.text(lead);
    const leadsWithText = row.kinds[lead] === CELL_OTHER && kindOf(first, this.#settings.na) === "text";
    const hasNumbers = this.#hasNumbers(row);
    const isNote =
      this.#isHeader(row) ||
      (leadsWithText &&
        (lead === rowNumbers ||
          (hasNumbers ? form === "wide" && SUMMARY_LABEL.test(first) : this.#isLoneOrNumberColumn(row, lead))));
    if (!isNote) {
      this.#keep(row, -1);
      return;
    }
    if (!this.#isHeader(row)) {
      const wayOut = values.includes(lead) ? `use --na=${quote(first)} if it means missing` : "remove the line";
      this.#objection ??= new DownsideRiskError(
        "INVALID_VALUE",
        `Found the text ${quote(first)} inside the table, at ${this.#reader.place(row.line, lead)}. Correct it, or ${wayOut}.`,
      );
    }
    this.#skipped.add(row.line, first);
  }

  /** Text without any number beside it is a note, unless it is the label of a row whose returns are all missing. */
  #isLoneOrNumberColumn(row: Row, lead: number): boolean {
    const isLabel =
      lead === this.#layout.key ||
      this.#reader.hasText(lead) ||
      (this.grid.rows === 0 && this.#layout.values.length > 1);
    return !isLabel || row.count < this.#layout.names.length;
  }

  #hasNumbers(row: Row): boolean {
    return this.#layout.values.some((column) => {
      const kind = row.kinds[column];
      return kind === CELL_NUMBER || kind === CELL_PERCENT || isNumeric(kindOf(row.text(column), this.#settings.na));
    });
  }

  #isHeader(row: Row): boolean {
    const { names } = this.#layout;
    return names.every((name, column) => row.text(column) === name);
  }

  #skip(row: Row, lead: number): void {
    const { values, dates } = this.#layout;
    const isHeader = this.#isHeader(row);
    this.#afterHeader ||= isHeader;
    // Other names over all the value columns open another table.
    const renames = values.every((column) => kindOf(row.text(column), this.#settings.na) === "text");
    if (!isHeader && renames && row.text(dates[0]) === this.#layout.names[dates[0]]) this.#ended = true;
    else if (!isHeader && renames && values.length > 1) {
      this.#objection ??= ambiguous(
        `Line ${row.line} could be a note or the header of a second table. Remove it, or split the file there.`,
      );
    }
    this.#skipped.add(row.line, row.text(lead));
  }

  #checkWidth(row: Row): void {
    const { names } = this.#layout;
    if (row.count < names.length && !this.#settings.ragged) {
      const problem = `Line ${row.line} has ${row.count} cells, and the table has ${names.length}.`;
      if (row.unterminated)
        throw unreadable(
          `${problem} The file seems to be cut off there. If only empty cells were left out, use --ragged.`,
        );
      throw ambiguous(
        `${problem} Any of them could be the one that is lacking. If the last ones were left out because they are empty, use --ragged.`,
      );
    }
    for (let column = names.length; column < row.count; column++) {
      if (row.kinds[column] === CELL_EMPTY || row.text(column) === "") continue;
      if (isNumeric(kindOf(row.text(column), []))) throw tooManyCells(row.line, row.count, names.length);
      this.#skipped.add(row.line, row.text(column), "the end of ");
    }
  }

  #keep(row: Row, label: number): void {
    if (this.#objection) throw this.#objection;
    const { form, key, values, dates, otherDates } = this.#layout;
    const { grid } = this;
    const reader = this.#reader;
    this.#afterHeader = false;
    this.#checkWidth(row);
    for (const column of otherDates) {
      if (row.text(column) === "" || row.text(column) === row.text(dates[0])) continue;
      throw ambiguous(
        `Two columns hold different dates: ${reader.place(row.line, dates[0])} and ${reader.place(row.line, column)}. If one of them dates every return of its row, name it with --date-column.`,
      );
    }
    const name = key === undefined ? String(grid.rows) : row.text(key);
    if (key !== undefined && name === "")
      throw unreadable(`The asset has no name at ${reader.place(row.line, key)}. Fill it in, or remove the line.`);

    if (form === "long") {
      const asset = this.#keyIds.get(name) ?? this.#addKey(name, row.line);
      if (this.#wanted && !this.#wanted.has(name)) return;
      const at = grid.append();
      grid.chunk[at + LONG.label] = label;
      grid.chunk[at + LONG.asset] = asset;
      grid.chunk[at + LONG.value] = reader.read(row, values[0]);
      grid.chunk[at + LONG.line] = row.line;
      return;
    }
    for (; this.#blankRows > 0; this.#blankRows--) {
      const at = grid.append();
      grid.chunk.fill(Number.NaN, at, at + grid.width);
    }
    const at = grid.append();
    reader.readAll(row, values, grid.chunk, at);
    if (form === "across") this.keys.push(name);
    else if (label >= 0) this.rowLabels.push(label);
    if (label >= 0) this.rowLines.push(row.line);
    checkLimit("values", grid.rows * grid.width, "values (assets × periods)");
  }

  #addKey(name: string, line: number): number {
    if (this.#settings.assetColumn === undefined && /^-?0?[.,]\d+$|%$/.test(name) && kindOf(name, []) === "number") {
      throw ambiguous(
        `The table seemed long, but ${this.#reader.place(line, this.#layout.key ?? 0)} holds a number where an asset's name belongs. If the words above it mean missing, use --na; if it is a name, use --asset-column.`,
      );
    }
    checkLimit("columns", this.keys.length + 1, "assets");
    checkLimit(
      "values",
      (this.#wanted?.size ?? this.keys.length) * this.labels.texts.length,
      "values (assets × periods)",
    );
    this.#keyIds.set(name, this.keys.length);
    return this.keys.push(name) - 1;
  }
}

export function tooManyCells(line: number, found: number, expected: number): DownsideRiskError {
  return ambiguous(
    `Line ${line} has ${found} cells, and the header has ${expected}. A number with a comma in it needs quotes; or name the header's line with --header, or the separator with --delimiter.`,
  );
}
