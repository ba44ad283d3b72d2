import { invalidValue } from "../../errors.js";
import {
  CELL_EMPTY,
  CELL_NUMBER,
  CELL_OTHER,
  DROPPED,
  SAW_NUMBER,
  SAW_OTHER,
  SAW_PERCENT,
  SAW_PLAIN,
} from "../../kernel/constants.js";
import type { Heap } from "../../kernel/read.js";
import { asFlag, msg, type Wording } from "../../message.js";
import { grouped, quote } from "../../text.js";
import { isErrorValue, isInfinite, isMissing, markOf, numberOf, type Spelling, spellingOf } from "../cells/numbers.js";
import type { Batch, Cells } from "../decode/batch.js";
import { shifted } from "../decode/row.js";
import type { ReadPlan } from "../detect/plan.js";
import type { DecimalMark, ReadSettings } from "../options.js";
import { ambiguous, someNames } from "../problems.js";
import { placeOf } from "./place.js";

/** The nearest number with the 11 significant bits of a 16-bit float. */
function toHalf(value: number): number {
  const step = 2 ** (Math.floor(Math.log2(Math.abs(value))) - 10);
  return value === 0 ? 0 : Math.round(value / step) * step;
}

type Codes = Record<"spelled" | "stored" | "halves", Float64Array>;

const NO_CODES = new Float64Array(0);

/** The `na` tokens that are numbers, in each form that a cell may hold them. A 32-bit float rounds −99.99. */
function missingCodes({ na, percent }: ReadSettings): Codes {
  if (na.length === 0) return { spelled: NO_CODES, stored: NO_CODES, halves: NO_CODES };
  const valuesAt = (shift: number): number[] =>
    na.flatMap((token) => {
      const spelling = spellingOf(token);
      return spelling ? [numberOf(spelling, markOf(spelling) ?? ".", shift)] : [];
    });
  const stored = [...valuesAt(0), ...valuesAt(0).map(Math.fround)];
  // Text moves its decimal point, and a workbook's number is divided. The two can differ in the last bit.
  const spelled = percent
    ? [...valuesAt(-2), ...stored.map((code) => shifted(code, -2)), ...stored.map((code) => code / 100)]
    : stored;
  return {
    spelled: Float64Array.from(new Set(spelled)),
    stored: Float64Array.from(new Set(stored)),
    halves: Float64Array.from(valuesAt(0), toHalf),
  };
}

/** `more` is further advice. */
export function textForNumber(plan: ReadPlan, text: string, line: number, column: number, more: Wording = ""): Error {
  return invalidValue(
    msg`Found the text ${quote(text)} where a number belongs, at ${placeOf(plan, line, column)}. Correct it, or use ${asFlag("na")}=${quote(text)} if it means missing.${more}`,
  );
}

export class NumberReader {
  /** Undefined until the caller or a cell settles it. */
  mark: DecimalMark | undefined;
  readonly #heap: Heap;
  readonly #plan: ReadPlan;
  readonly #settings: ReadSettings;
  readonly #codes: Codes;

  /** SAW_ flags for each column. SAW_OTHER stands for text. */
  readonly #seen: Uint8Array;
  readonly #firstText = new Map<number, { line: number; text: string }>();
  #errorCells = 0;

  constructor(heap: Heap, plan: ReadPlan, settings: ReadSettings) {
    this.mark = plan.mark;
    this.#heap = heap;
    this.#plan = plan;
    this.#settings = settings;
    this.#seen = new Uint8Array(plan.width);
    this.#codes = missingCodes(settings);
  }

  /**
   * Leaves a finite number or NaN in each cell whose slot, at `slots`, is not DROPPED. Text gives NaN as long as its
   * column has shown no number.
   */
  sift(batch: Batch, cells: Cells, column: number, slots: number): void {
    const { kernel } = this.#heap;
    const binary = cells.halves ? "halves" : "stored";
    const form = cells.kinds ? "spelled" : binary;
    const count = this.#codes[form].length;
    const codes = count && this.#heap.put("codes", this.#codes[form]);
    const seen = cells.kinds
      ? kernel.siftSpelled(cells.values, cells.kinds, slots, batch.rows, codes, count)
      : kernel.siftTyped(cells.values, slots, batch.rows, codes, count, this.#settings.percent ? 100 : 1);
    this.#seen[column] |= seen & ~SAW_OTHER;
    if (seen & SAW_OTHER) this.#readTexts(batch, cells, column, slots);
    if (this.hasNumbers(column)) this.refuseText(column);
  }

  /** A column's numbers, and by their rows, its texts. Unlike `sift`, it refuses no text. */
  copy(
    batch: Batch,
    cells: Cells,
    column: number,
    slots: number,
    isText: boolean,
  ): { numbers: Float64Array; texts: Map<number, string> } {
    const heap = this.#heap;
    const numbers = heap.doublesAt(cells.values, batch.rows).slice();
    const texts = new Map<number, string>();
    for (let row = 0; row < batch.rows; row++) {
      const kind = cells.kinds ? heap.bytes[cells.kinds + row] : CELL_NUMBER;
      const isEmpty = kind === CELL_EMPTY || heap.int(slots, row) === DROPPED;
      if (isEmpty || kind === CELL_OTHER || this.#codes.spelled.includes(numbers[row])) numbers[row] = Number.NaN;
      if (isEmpty || kind !== CELL_OTHER) continue;
      const text = cells.text(row);
      if (isMissing(text) || this.#settings.na.includes(text)) continue;
      const spelling = isText ? undefined : spellingOf(text);
      if (spelling) numbers[row] = this.#numberOf(spelling, text, batch.lineOf(row), column);
      else texts.set(row, text);
    }
    return { numbers, texts };
  }

  #readTexts(batch: Batch, { values, kinds, text }: Cells, column: number, slots: number): void {
    const heap = this.#heap;
    function nextText(from: number): number {
      if (kinds) return heap.bytesAt(kinds, batch.rows).indexOf(CELL_OTHER, from);
      const found = heap
        .doublesAt(values + 8 * from, batch.rows - from)
        .findIndex((value) => Math.abs(value) === Infinity);
      return found < 0 ? found : from + found;
    }
    for (let row = nextText(0); row >= 0; row = nextText(row + 1)) {
      if (heap.int(slots, row) === DROPPED) continue;
      const value = this.#readText(text(row), batch.lineOf(row), column);
      heap.view.setFloat64(values + 8 * row, value, true);
    }
  }

  #numberOf(spelling: Spelling, text: string, line: number, column: number): number {
    this.mark ??= markOf(spelling);
    const { readings } = spelling;
    if (!this.mark && readings["."] !== readings[","]) {
      throw ambiguous(
        msg`${quote(text)} at ${placeOf(this.#plan, line, column)} could hold a decimal mark or a thousands separator. Use ${asFlag("decimal")} . or ${asFlag("decimal")} , to say which mark the file uses.`,
      );
    }
    if (this.mark && !readings[this.mark]) {
      throw ambiguous(
        msg`${quote(text)} at ${placeOf(this.#plan, line, column)} does not fit the file's decimal mark "${this.mark}". Correct the cell${this.#settings.decimal ? "" : msg`, or set the mark with ${asFlag("decimal")}`}.`,
      );
    }
    return numberOf(spelling, this.mark ?? ".", this.#settings.percent ? -2 : 0);
  }

  #readText(text: string, line: number, column: number): number {
    if (isMissing(text) || this.#settings.na.includes(text)) return Number.NaN;
    const spelling = spellingOf(text);
    const value = spelling ? this.#numberOf(spelling, text, line, column) : Number.NaN;
    if (this.#codes.spelled.includes(value)) return Number.NaN;
    if (Number.isFinite(value)) {
      const plain = value === 0 ? 0 : SAW_PLAIN;
      this.#seen[column] |= SAW_NUMBER | (spelling?.percent ? SAW_PERCENT : plain);
      return value;
    }
    if (spelling || isInfinite(text)) {
      throw invalidValue(
        msg`Found an infinite value, ${quote(text)}, at ${placeOf(this.#plan, line, column)}. Correct it, or use ${asFlag("na")} to mark it as missing.`,
      );
    }
    if (isErrorValue(text)) {
      this.#errorCells++;
    } else if (!this.hasText(column)) {
      this.#firstText.set(column, { line, text });
      this.#seen[column] |= SAW_OTHER;
    }
    return Number.NaN;
  }

  hasNumbers(column: number): boolean {
    return (this.#seen[column] & SAW_NUMBER) !== 0;
  }

  isInPercent(column: number): boolean {
    return (this.#seen[column] & (SAW_PLAIN | SAW_PERCENT)) === SAW_PERCENT;
  }

  hasText(column: number): boolean {
    return (this.#seen[column] & SAW_OTHER) !== 0;
  }

  /** Throws if this column, which must hold numbers, has text. */
  refuseText(column: number): void {
    if (!this.hasText(column)) return;
    const { line, text } = this.#firstText.get(column) as { line: number; text: string };
    const { form, headings } = this.#plan;
    const canLeaveOut = form === "wide" && !this.#plan.assets && !this.#settings.columns?.includes(headings[column]);
    const more = canLeaveOut ? msg` ${asFlag("columns")} can leave the column out.` : "";
    throw textForNumber(this.#plan, text, line, column, more);
  }

  report(): void {
    const { warn, percent, prices } = this.#settings;
    if (this.#errorCells > 0) {
      warn(
        "ERROR_CELLS",
        `Read ${grouped(this.#errorCells)} cells as missing that hold a spreadsheet error such as #DIV/0!, or a formula without its result.`,
      );
    }
    const both = SAW_PLAIN | SAW_PERCENT;
    const mixed = this.#plan.headings.filter((_, column) => (this.#seen[column] & both) === both);
    if (mixed.length > 0 && !percent) {
      warn(
        "LOOKS_LIKE_PERCENT",
        msg`Only some numbers in ${someNames(mixed)} have a percent sign. ${prices ? "A price has none, so check those cells." : msg`The others were read as fractions; use ${asFlag("percent")} if they are percentages too.`}`,
      );
    }
  }
}
