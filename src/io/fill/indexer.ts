/** Gives each row of a batch its label and its slot. The kernel does so for all rows whose codes are known by then. */

import { DROPPED, NULL_CODE } from "../../kernel/constants.js";
import { isNumeric, kindOf } from "../cells/kinds.js";
import type { Batch, Codes, Selection } from "../decode/batch.js";
import type { Row } from "../decode/row.js";
import { columnsOfStatement } from "../detect/statement.js";
import { combine } from "./codeMap.js";
import type { Filling, Form, IndexedRows } from "./form.js";
import { ID_MARK, keyColumns, keyText } from "./place.js";
import { RowRules } from "./rowRules.js";

/** The state of translating one column of codes into labels or slots. */
interface Lookup {
  codes: Codes;
  map: number;
  into: number;
  /** The rows before this have been looked up. */
  done: number;
  /** What a new code stands for, or undefined if only the rules can tell. */
  interpret(code: number, row: number): number | undefined;
}

export class RowIndexer {
  readonly rules: RowRules;
  readonly selection: Selection;
  readonly #filling: Filling;
  readonly #form: Form;
  /** Whether the rules must see every row, because codes would not show what they look for. */
  readonly #judgesAll: boolean;
  /** The labels of the batch so far. */
  #current = { labels: 0, rows: 0 };

  constructor(filling: Filling, form: Form) {
    const { plan, settings, collection, numbers } = filling;
    const { dates, key, otherDates, width, values, headings } = plan;
    const hasHad = (label: number): boolean =>
      label !== DROPPED &&
      (form.hasHad(label) || collection.heap.intsAt(this.#current.labels, this.#current.rows).includes(label));
    this.rules = new RowRules(plan, settings, collection.labels, hasHad);
    this.#filling = filling;
    this.#form = form;
    const isDatedByFolder = dates.length > 0 && dates[0] >= width;
    const headerLooksLikeData = dates.length === 0 && headings.some((name) => isNumeric(kindOf(name, [])));
    const headerMayRecur = headerLooksLikeData && plan.headerLine !== 0;
    this.#judgesAll = otherDates.length > 0 || plan.form === "across" || headerMayRecur;
    const coded = [
      ...dates.map((column, i) => ({ column, role: `date ${i}` })),
      ...keyColumns(plan).map((column) => ({ column, role: column === key ? "name" : "id" })),
      ...otherDates.map((column, i) => ({ column, role: `other date ${i}` })),
    ].filter(({ column }) => column < width);
    const watchesText = dates.length === 0 || (isDatedByFolder && key === undefined);
    this.selection = {
      width,
      coded,
      values: plan.statement ? [...values, ...columnsOfStatement(plan.statement)] : values,
      watchesText,
      mark: () => numbers.mark,
    };
  }

  #codesOf(
    batch: Batch,
    role: string,
    columns: number[],
    generation: number,
  ): Pick<Lookup, "codes" | "map"> | undefined {
    if (columns.length === 0 || batch.codes.length < this.selection.coded.length) return undefined;
    const { plan, collection } = this.#filling;
    const codesOf = (column: number): Codes =>
      batch.codes[this.selection.coded.findIndex((each) => each.column === column)];
    const parts = columns.map((column) =>
      column < plan.width ? codesOf(column) : plan.constants[column - plan.width],
    );
    const codes = combine(collection.heap, role, parts, batch.rows, role === "date" ? "-" : ID_MARK);
    const meaning = JSON.stringify([generation, ...parts.map((part) => typeof part === "string" && part)]);
    return { codes, map: collection.mapFor(codes.dictionary, meaning) };
  }

  /** Looks up the rows from `from` on, and interprets new codes before `end`. Returns the first row that is left. */
  #advance(lookup: Lookup, from: number, end: number, rows: number): number {
    const { heap } = this.#filling.collection;
    const { codes, map, into } = lookup;
    for (;;) {
      lookup.done = heap.kernel.lookUp(codes.address, map, into, Math.max(lookup.done, from), rows);
      if (lookup.done >= end) return end;
      const code = heap.int(codes.address, lookup.done);
      const meaning = code === NULL_CODE ? undefined : lookup.interpret(code, lookup.done);
      if (meaning === undefined) return lookup.done;
      heap.setInt(map, code, meaning);
    }
  }

  #judge(row: Row): [label: number, slot: number] {
    const { plan } = this.#filling;
    const label = this.rules.judge(row);
    if (label === DROPPED) return [DROPPED, DROPPED];
    return [label, this.#form.slotOf(plan.key === undefined ? String(label) : keyText(plan, row), row.line)];
  }

  async index(batch: Batch): Promise<IndexedRows> {
    const { plan, collection } = this.#filling;
    const { heap } = collection;
    const { rows, irregular, lineOf } = batch;
    const [labels, slots] = ["labels", "slots"].map((name) => heap.region(name).reserve(4 * rows));
    const dateCodes = this.#codesOf(batch, "date", plan.dates, collection.labels.generation);
    const nameCodes = this.#codesOf(batch, "name", keyColumns(plan), 0);
    // Where the date comes from a folder's name, only its key tells a repeated header.
    const keyHeading = plan.dates[0] >= plan.width ? plan.headings[plan.key ?? -1] : undefined;
    const dates: Lookup | undefined = dateCodes && {
      ...dateCodes,
      into: labels,
      done: 0,
      interpret: (code, row) =>
        collection.labels.labelOf(dateCodes.codes.time?.(code) ?? dateCodes.codes.text(code), lineOf(row), true),
    };
    const names: Lookup | undefined = nameCodes && {
      ...nameCodes,
      into: slots,
      done: 0,
      interpret: (code, row) => {
        const name = nameCodes.codes.text(code);
        return name === "" || name === ID_MARK || name.split(ID_MARK)[0] === keyHeading
          ? undefined
          : this.#form.slotOf(name, lineOf(row));
      },
    };
    if (!names) heap.intsAt(slots, rows).fill(0);

    let flagged = -1;
    for (let row = 0; row < rows; row++) {
      if (!this.#judgesAll && !this.rules.needsNextRow && lineOf(row) >= plan.firstLine) {
        if (flagged < row) flagged = irregular ? heap.kernel.nextFlagged(irregular, row, rows) : rows;
        // A name counts only on a row that has a date, so the dates go first.
        const dated = dates ? this.#advance(dates, row, flagged, rows) : flagged;
        const end = names ? this.#advance(names, row, dated, rows) : dated;
        if (!dates && end > row) heap.kernel.countUp(labels + 4 * row, end - row, this.rules.nextPeriods(end - row));
        row = end;
        if (row === rows) break;
      }
      this.#current = { labels, rows: row };
      const found = batch.rowAt(row);
      const [label, slot] = this.#judge(found instanceof Promise ? await found : found);
      heap.setInt(labels, row, label);
      heap.setInt(slots, row, slot);
    }
    return { labels, slots };
  }
}
