/** Tells data from notes, totals and further tables, for the rows that break a table's pattern. */

import { type DownsideRiskError, invalidDates, invalidValue } from "../../errors.js";
import { CELL_EMPTY, CELL_NUMBER, CELL_OTHER, CELL_PERCENT, DROPPED } from "../../kernel/constants.js";
import { asFlag, msg } from "../../message.js";
import { quote } from "../../text.js";
import { stampOf } from "../cells/dates.js";
import { isNumeric, kindOf } from "../cells/kinds.js";
import { type Row, textsOf } from "../decode/row.js";
import { SUMMARY_LABEL } from "../detect/headings.js";
import type { ReadPlan } from "../detect/plan.js";
import { isTransfer, rowTypeOf } from "../detect/statementWords.js";
import type { ReadSettings } from "../options.js";
import { ambiguous, tooFewCells, tooManyCells, unreadable } from "../problems.js";
import type { Labels } from "./labels.js";
import { cellText, ID_MARK, keyText, placeOf } from "./place.js";
import { SkippedLines } from "./skipped.js";

const isBlank = (row: Row, cell: number): boolean =>
  row.kind(cell) === CELL_EMPTY || (row.kind(cell) === CELL_OTHER && row.text(cell) === "");

/** The first cell that holds something, or the count of cells. */
function leadOf(row: Row): number {
  let lead = 0;
  while (lead < row.count && isBlank(row, lead)) lead++;
  return lead;
}

/** The label of an average under a table of years. */
const RANGE_OF_YEARS = /^\d{4} ?(-|–|to) ?(\d\d|\d{4})$/;

/** Whether the text in a date's place looks like the label of a note, and not like a damaged date. */
function couldLabelNote(date: string, lead: string): boolean {
  if (RANGE_OF_YEARS.test(date)) return true;
  const isShortWithDigit = /\d/.test(date) && date.length < 20 && !SUMMARY_LABEL.test(date);
  return /^[^\p{L}\d]*\p{L}{2}/u.test(date || lead) && !isShortWithDigit;
}

export class RowRules {
  readonly #skipped = new SkippedLines();
  /** Without dates: the periods so far. */
  periods = 0;
  readonly #plan: ReadPlan;
  readonly #settings: ReadSettings;
  readonly #labels: Labels;
  /** Whether an earlier row of this file has a label. */
  readonly #hasHad: (label: number) => boolean;
  /** The error to throw if more data follows, since such a row can be a note only at the end of the file. */
  #objection: DownsideRiskError | undefined;
  /** The columns whose text has led a row of data. */
  readonly #labelColumns = new Set<number>();
  #blankRows = 0;
  #afterHeader = false;
  #ended = false;
  /** After the end of a log: the line of the latest header, and that of one over a row of a transfer. */
  #latestHeader: number | undefined;
  #headerOfTransfers: number | undefined;

  constructor(plan: ReadPlan, settings: ReadSettings, labels: Labels, hasHad: (label: number) => boolean) {
    this.#plan = plan;
    this.#settings = settings;
    this.#labels = labels;
    this.#hasHad = hasHad;
  }

  /** Whether the rows so far require that the next is judged here, even if it is regular. */
  get needsNextRow(): boolean {
    return this.#objection !== undefined || this.#afterHeader || this.#ended;
  }

  /** Numbers `count` rows of data in a table without dates, and returns the period of the first. */
  nextPeriods(count: number): number {
    const first = this.periods + this.#blankRows;
    this.periods = first + count;
    this.#blankRows = 0;
    return first;
  }

  /** The row's label, or without dates its period, or DROPPED if it holds no data. */
  judge(row: Row): number {
    const { dates, headerLine, headerLines, firstLine } = this.#plan;
    const lead = leadOf(row);
    if (lead === row.count) return this.#judgeBlank(row);
    if (row.line === headerLine || headerLines?.includes(row.line)) return DROPPED;
    if (this.#ended && this.#isLog) this.#watchLaterTables(row);
    if (row.line < firstLine || this.#ended) return this.#skip(row, lead);
    return dates.length > 0 ? this.#judgeDated(row, lead) : this.#judgeUndated(row, lead);
  }

  report(): void {
    const { warn } = this.#settings;
    this.#skipped.report(warn);
    if (this.#headerOfTransfers === undefined) return;
    warn(
      "LOOKS_LIKE_FLOWS",
      msg`A later table lists deposits or withdrawals, which were not counted. To read that table, use ${asFlag("header")} ${this.#headerOfTransfers}.`,
    );
  }

  get #isLog(): boolean {
    return this.#settings.capital !== undefined;
  }

  /** Whether a row has names in half of the table's columns, and nothing else. */
  #headsTable(row: Row): boolean {
    const filled = textsOf(row).filter((text) => text !== "");
    return filled.length >= Math.max(3, this.#plan.width / 2) && filled.every((text) => kindOf(text, []) === "text");
  }

  #watchLaterTables(row: Row): void {
    if (this.#headsTable(row)) this.#latestHeader = row.line;
    else if (isTransfer({ type: rowTypeOf(textsOf(row)) }) && textsOf(row).some(stampOf))
      this.#headerOfTransfers ??= this.#latestHeader;
  }

  /** The text of a row's date. A transfer in a log has no closing date, and takes its opening one. */
  #dateOf(row: Row): string {
    const { dates, statement } = this.#plan;
    const text = dates.map((column) => cellText(this.#plan, row, column)).join("-");
    if (text !== "" || statement?.openingDate === undefined) return text;
    const type = rowTypeOf(statement.types.map((column) => row.text(column)));
    return isTransfer({ type }) ? row.text(statement.openingDate) : text;
  }

  /** Without dates, a full row of empty cells is a period with nothing in it, unless the table ends there. */
  #judgeBlank(row: Row): number {
    const { form, dates, rowNumbers, width, headerLine, firstLine } = this.#plan;
    const isInTable = row.line >= firstLine || row.line > (headerLine ?? Infinity);
    const isUnlabelled = dates.length === 0 && rowNumbers === undefined;
    const isPeriod = form === "wide" && isUnlabelled && row.count >= width;
    // A format that names its columns has no blank lines, only rows of nulls.
    if (isPeriod && headerLine === 0) return this.nextPeriods(1);
    if (isPeriod && isInTable) this.#blankRows++;
    return DROPPED;
  }

  #judgeDated(row: Row, lead: number): number {
    const plan = this.#plan;
    const text = this.#dateOf(row);
    const isNew = this.#afterHeader && !this.#hasHad(this.#labels.known(text) ?? DROPPED);
    // Where the date comes from a folder's name, a repeated header has one too.
    const label = plan.dates[0] >= plan.width && this.#isHeader(row) ? undefined : this.#labels.labelOf(text, row.line);
    // After a repeated header, new dates continue the table, as in files that were joined. Others start a second one.
    const continues = label !== undefined && (isNew || plan.form === "long" || this.#isLog);
    this.#ended = this.#afterHeader && !continues && !this.#isHeader(row);
    if (this.#ended) return this.#skip(row, lead);
    if (label !== undefined) return this.#keep(row, label);

    if (row.unterminated && row.count === plan.dates[0] + 1 && /^[\d/.-]+$/.test(text)) {
      throw unreadable(`Line ${row.line} ends inside a date. The file seems to be cut off there.`);
    }
    if (this.#isHeader(row)) {
      this.#afterHeader = true;
    } else if (this.#isLog && this.#headsTable(row)) {
      this.#ended = true;
      this.#latestHeader = row.line;
    } else if (this.#isLog && SUMMARY_LABEL.test(row.text(lead))) {
      // Each page of a statement may end with its totals.
    } else if (this.#hasNumbers(row)) {
      const error = invalidDates(
        `Found ${text === "" ? "nothing" : quote(text)} where a date belongs, at ${placeOf(plan, row.line, plan.dates[0])}. Correct it, or remove the line.`,
      );
      const mayBeTotals = this.#isLog && text === "";
      if (!mayBeTotals && !couldLabelNote(text, row.text(lead))) throw error;
      this.#objection ??= error;
    } else if (plan.values.every((column) => this.#isText(row, column))) {
      this.#noteOtherNames(row);
    }
    return this.#skip(row, lead);
  }

  /** Notes a row of new names over all value columns, which starts another table. */
  #noteOtherNames(row: Row): void {
    const { dates, headings, values } = this.#plan;
    if (row.text(dates[0]) === headings[dates[0]]) this.#ended = true;
    else if (values.length > 1) {
      this.#objection ??= ambiguous(
        `Line ${row.line} could be a note or the header of a second table. Remove it, or split the file there.`,
      );
    }
  }

  #judgeUndated(row: Row, lead: number): number {
    if (this.#isHeader(row)) return this.#skip(row, lead);
    const leadsWithText = row.kind(lead) === CELL_OTHER && this.#isText(row, lead);
    if (!leadsWithText || !this.#isNote(row, lead)) {
      if (leadsWithText) this.#labelColumns.add(lead);
      return this.#keep(row, this.nextPeriods(1));
    }
    const first = quote(row.text(lead));
    const wayOut = this.#plan.values.includes(lead)
      ? msg`use ${asFlag("na")}=${first} if it means missing`
      : "remove the line";
    this.#objection ??= invalidValue(
      msg`Found the text ${first} inside the table, at ${placeOf(this.#plan, row.line, lead)}. Correct it, or ${wayOut}.`,
    );
    return this.#skip(row, lead);
  }

  /** Whether a row that starts with text is a note. Without numbers it is, unless it labels missing values. */
  #isNote(row: Row, lead: number): boolean {
    const { form, key, rowNumbers, values, width } = this.#plan;
    if (lead === rowNumbers) return true;
    if (this.#hasNumbers(row)) return form === "wide" && SUMMARY_LABEL.test(row.text(lead));
    const opensTable = this.periods === 0 && values.length > 1;
    const isLabel = lead === key || this.#labelColumns.has(lead) || opensTable;
    return !isLabel || row.count < width;
  }

  #isText(row: Row, column: number): boolean {
    return kindOf(row.text(column), this.#settings.na) === "text";
  }

  #hasNumbers(row: Row): boolean {
    return this.#plan.values.some((column) => {
      const kind = row.kind(column);
      return kind === CELL_NUMBER || kind === CELL_PERCENT || isNumeric(kindOf(row.text(column), this.#settings.na));
    });
  }

  #isHeader(row: Row): boolean {
    const { headings, width, dates, values } = this.#plan;
    // A file that was saved again often heads its first column of dates, while a second table below leaves it blank.
    const mayBeBlank = (column: number): boolean => column === dates[0] && headings[values[0]] !== "";
    const isLeftBlank = (column: number): boolean => mayBeBlank(column) && row.text(column) === "";
    return headings.every((name, column) => column >= width || row.text(column) === name || isLeftBlank(column));
  }

  #skip(row: Row, lead: number): number {
    this.#skipped.add(row.line, row.text(lead));
    return DROPPED;
  }

  #checkWidth(row: Row): void {
    const { width } = this.#plan;
    if (row.count < width && !this.#settings.ragged) {
      if (!row.unterminated) throw tooFewCells(row.line, row.count, width);
      throw unreadable(
        msg`Line ${row.line} has ${row.count} cells, and the table has ${width}. The file seems to be cut off there. If only empty cells were left out, use ${asFlag("ragged")}.`,
      );
    }
    for (let column = width; column < row.count; column++) {
      if (row.text(column) === "") continue;
      if (isNumeric(kindOf(row.text(column), []))) throw tooManyCells(row.line, row.count, width);
      this.#skipped.add(row.line, row.text(column), "the end of ");
    }
  }

  #keep(row: Row, label: number): number {
    if (this.#objection) throw this.#objection;
    const plan = this.#plan;
    const place = (column: number): string => placeOf(plan, row.line, column);
    this.#afterHeader = false;
    this.#checkWidth(row);
    const other = plan.otherDates.find(
      (column) => !["", cellText(plan, row, plan.dates[0])].includes(row.text(column)),
    );
    if (other !== undefined) {
      throw ambiguous(
        msg`Two columns hold different dates: ${place(plan.dates[0])} and ${place(other)}. If one of them dates every return of its row, name it with ${asFlag("dateColumn")}.`,
      );
    }
    if (plan.key !== undefined && keyText(plan, row).replace(ID_MARK, "") === "") {
      throw unreadable(`The asset has no name at ${place(plan.key)}. Fill it in, or remove the line.`);
    }
    return label;
  }
}
