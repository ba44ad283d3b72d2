/** Gives each row of a batch its label and its slot. The kernel does so for all rows whose codes are known by then. */
import { DROPPED, NULL_CODE, UNKNOWN } from "../../kernel/constants.js";
import { isNumeric, kindOf } from "../cells/kinds.js";
import type { Batch, Codes, Selection } from "../decode/batch.js";
import type { Row } from "../decode/row.js";
import { combine } from "./codeMap.js";
import type { Filling, Form, IndexedRows } from "./form.js";
import { cellText } from "./place.js";
import { RowRules } from "./rowRules.js";

interface MappedCodes extends Codes {
  map: number;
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
    this.#judgesAll = otherDates.length > 0 || plan.form === "across" || (headerLooksLikeData && plan.headerLine !== 0);
    const coded = [
      ...dates.map((column, i) => ({ column, role: `date ${i}` })),
      ...(key === undefined ? [] : [{ column: key, role: "name" }]),
      ...otherDates.map((column, i) => ({ column, role: `other date ${i}` })),
    ].filter(({ column }) => column < width);
    const watchesText = dates.length === 0 || (isDatedByFolder && key === undefined);
    this.selection = { width, coded, values, watchesText, mark: () => numbers.mark };
  }

  #mapped(batch: Batch, role: string, columns: number[], generation: number): MappedCodes | undefined {
    if (columns.length === 0 || batch.codes.length < this.selection.coded.length) return undefined;
    const { plan, collection } = this.#filling;
    const codesOf = (column: number): Codes =>
      batch.codes[this.selection.coded.findIndex((each) => each.column === column)];
    const parts = columns.map((column) =>
      column < plan.width ? codesOf(column) : plan.constants[column - plan.width],
    );
    const codes = combine(collection.heap, role, parts, batch.rows);
    const meaning = JSON.stringify([generation, ...parts.map((part) => typeof part === "string" && part)]);
    return { ...codes, map: collection.mapFor(codes.dictionary, meaning) };
  }

  /** Interprets a row's code if it is new. Returns whether it now stands for something. */
  #learn(codes: MappedCodes | undefined, row: number, interpret: (text: string) => number | undefined): boolean {
    if (!codes) return true;
    const { heap } = this.#filling.collection;
    const code = heap.int(codes.address, row);
    if (code === NULL_CODE) return false;
    if (heap.int(codes.map, code) !== UNKNOWN) return true;
    const meaning = interpret(codes.text(code));
    if (meaning !== undefined) heap.setInt(codes.map, code, meaning);
    return meaning !== undefined;
  }

  #judge(row: Row): [label: number, slot: number] {
    const { plan } = this.#filling;
    const label = this.rules.judge(row);
    if (label === DROPPED) return [DROPPED, DROPPED];
    return [label, this.#form.slotOf(plan.key === undefined ? String(label) : cellText(plan, row, plan.key), row.line)];
  }

  async index(batch: Batch): Promise<IndexedRows> {
    const { plan, collection } = this.#filling;
    const { heap } = collection;
    const { rows, irregular, lineOf } = batch;
    const [labels, slots] = ["labels", "slots"].map((name) => heap.region(name).reserve(4 * rows));
    const dates = this.#mapped(batch, "date", plan.dates, collection.labels.generation);
    const names = this.#mapped(batch, "name", plan.key === undefined ? [] : [plan.key], 0);
    heap.kernel.setMaps(
      irregular,
      dates?.address ?? 0,
      dates?.map ?? 0,
      labels,
      names?.address ?? 0,
      names?.map ?? 0,
      slots,
    );
    const keyHeading = plan.key !== undefined && plan.dates[0] >= plan.width ? plan.headings[plan.key] : undefined;

    for (let row = 0; row < rows; row++) {
      if (!this.#judgesAll && !this.rules.isWary && lineOf(row) >= plan.firstLine) {
        const first = row;
        for (let isKnown = true; isKnown; ) {
          row = heap.kernel.lookUpRows(row, rows);
          isKnown =
            row < rows &&
            !(irregular && heap.bytes[irregular + row]) &&
            this.#learn(dates, row, (text) => collection.labels.labelOf(text, lineOf(row))) &&
            this.#learn(names, row, (name) =>
              name && name !== keyHeading ? this.#form.slotOf(name, lineOf(row)) : undefined,
            );
        }
        if (!dates && row > first)
          heap.kernel.countUp(labels + 4 * first, row - first, this.rules.nextPeriods(row - first));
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
