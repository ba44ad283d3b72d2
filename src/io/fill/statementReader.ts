/** Reads the columns that a statement has beside its values, adds up those of a sum, and books its rows in the ledger. */

import { DROPPED } from "../../kernel/constants.js";
import { asFlag, msg, type Wording } from "../../message.js";
import { printable, quote } from "../../text.js";
import type { Batch } from "../decode/batch.js";
import { spelledSum, type Term } from "../detect/columnSum.js";
import { columnsOfStatement, type Statement } from "../detect/statement.js";
import { CARRY_NAME, rowTypeOf, WITHDRAWAL_NAME } from "../detect/statementWords.js";
import { someNames } from "../problems.js";
import type { Filling, IndexedRows } from "./form.js";
import type { LogRow } from "./ledger.js";
import { textForNumber } from "./numberReader.js";

/** One column of a batch. NaN stands for an empty cell, and for text. */
interface ReadColumn {
  numbers: Float64Array;
  texts: Map<number, string>;
}

export class StatementReader {
  readonly #filling: Filling;
  readonly #statement: Statement;
  readonly #columns: number[];
  /** What each column that is left out adds up to, and its sizes. */
  readonly #totals = new Map<number, { sum: number; size: number }>();
  readonly #log: LogRow[] | undefined;
  #batch = new Map<number, ReadColumn>();

  constructor(filling: Filling, statement: Statement) {
    const { plan, settings } = filling;
    this.#filling = filling;
    this.#statement = statement;
    this.#columns = columnsOfStatement(statement);
    for (const column of statement.leftOut) this.#totals.set(column, { sum: 0, size: 0 });
    // A long table of plain profits may be huge, and needs no look at each row.
    const needsRows = plan.form === "wide" || this.#columns.length > 0;
    this.#log = settings.capital !== undefined && needsRows ? [] : undefined;
  }

  /** Copies the statement's columns, which come after the values in the batch. */
  async read(batch: Batch, rows: IndexedRows): Promise<void> {
    const { plan, numbers } = this.#filling;
    const { types, openingDate } = this.#statement;
    this.#batch = new Map();
    for (const [i, column] of this.#columns.entries()) {
      if (column === openingDate) continue;
      const cells = await batch.cells(plan.values.length + i);
      this.#batch.set(column, numbers.copy(batch, cells, column, rows.slots, types.includes(column)));
    }
  }

  /** A row's sum of some terms. An empty term is 0, but a row without any number has no sum. */
  #sumOf(terms: Term[], row: number, line: number, first = Number.NaN): number {
    const { plan } = this.#filling;
    let sum = first;
    for (const { column, sign } of terms) {
      const term = sign * (this.#batch.get(column) as ReadColumn).numbers[row];
      if (!Number.isNaN(term)) sum = (sum || 0) + term;
    }
    // Text may stand in a row that has no value, as "cancelled" does.
    const spoiled = terms.find(({ column }) => this.#batch.get(column)?.texts.has(row));
    if (!spoiled || (Number.isNaN(sum) && terms !== this.#statement.flow)) return sum;
    throw textForNumber(plan, this.#batch.get(spoiled.column)?.texts.get(row) as string, line, spoiled.column);
  }

  /** Takes the first column of values, at its address, and leaves in it what goes into the strips. */
  book(batch: Batch, rows: IndexedRows, address: number, firstSlot = 0): void {
    const { collection, settings } = this.#filling;
    const { heap, ledger } = collection;
    const { sum, flow, types, running } = this.#statement;
    const [first, ...further] = sum;
    const values = heap.doublesAt(address, batch.rows);
    for (let row = 0; row < batch.rows; row++) {
      if (heap.int(rows.slots, row) === DROPPED) continue;
      const slot = firstSlot + heap.int(rows.slots, row);
      const label = heap.int(rows.labels, row);
      const line = batch.lineOf(row);
      const amount = first ? this.#sumOf(further, row, line, first.sign * values[row]) : values[row];
      values[row] = this.#log ? Number.NaN : amount;
      for (const [column, total] of this.#totals) {
        const cell = (this.#batch.get(column) as ReadColumn).numbers[row] || 0;
        total.sum += cell;
        total.size += Math.abs(cell);
      }
      const paid = this.#sumOf(flow, row, line) || 0;
      // Under `duplicates`, a row without a flow may be the one that is kept.
      if (paid || (settings.duplicates && flow.length > 0)) ledger.flows.push({ slot, label, amount: paid });
      if (!this.#log || Number.isNaN(amount)) continue;
      const type = rowTypeOf(types.map((column) => this.#batch.get(column)?.texts.get(row) ?? ""));
      this.#log.push({
        slot,
        label,
        amount,
        type,
        line,
        running: this.#batch.get(running ?? -1)?.numbers[row] ?? Number.NaN,
      });
    }
  }

  /** The advice to add the columns that are left out and hold something, with the signs that their cells suggest. */
  #adviceOn(option: string, given: Term[], isPaid: (heading: string) => boolean): Wording | undefined {
    const { headings } = this.#filling.plan;
    const more = [...this.#totals]
      .filter(([, { size }]) => size > 0)
      .map(([column, { sum }]) => ({ name: headings[column], sign: sum > 0 && isPaid(headings[column]) ? -1 : 1 }));
    if (more.length === 0) return undefined;
    const terms = [...given.map(({ column, sign }) => ({ name: headings[column], sign })), ...more];
    const names = someNames(more.map(({ name }) => name));
    return msg`${quote(spelledSum(terms.slice(0, given.length)))} may leave out ${names}. If so, use ${asFlag(option)} "${printable(spelledSum(terms))}".`;
  }

  finish(): void {
    const { plan, settings, collection } = this.#filling;
    const { sum, flow, running } = this.#statement;
    if (this.#log) {
      const profit: Term[] = sum.length > 0 ? sum : [{ column: plan.values[0], sign: 1 }];
      const costs = this.#adviceOn("valueColumn", profit, (heading) => !CARRY_NAME.test(heading));
      collection.ledger.logs.push({ rows: this.#log, running: plan.headings[running ?? -1], costs });
    }
    const otherFlows =
      flow.length > 0 && this.#adviceOn("flowColumn", flow, (heading) => WITHDRAWAL_NAME.test(heading));
    if (otherFlows) settings.warn("COSTS", msg`The flow ${otherFlows}`);
  }
}
