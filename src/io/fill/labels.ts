/** A label is the number that stands for one spelling of a date. Each is interpreted once, whatever its rows and files. */
import { DAY, formatTime } from "../../data/dates.js";
import { readTimeZone, type WallClock } from "../../data/timeZone.js";
import type { Message } from "../../message.js";
import { quote } from "../../text.js";
import {
  fixed,
  numericStamp,
  PERIOD_NUMBERS,
  SPREADSHEET_DAYS,
  type Stamp,
  stampOf,
  stampsOf,
} from "../cells/dates.js";
import { commonMonth } from "../cells/months.js";
import type { ReadPlan } from "../detect/plan.js";
import { requireRoomForDates } from "../heapLimit.js";
import type { ReadSettings } from "../options.js";
import { ambiguous, checkLimit } from "../problems.js";
import { DateOrderEvidence } from "./dateOrder.js";

/** Past this many labels, remembering each text would take most of the time and the memory. */
export const MANY = 2 ** 17;
const DAYS_FROM_1900_TO_1904 = 1462;

/** All labels, as plain data. */
export interface PackedLabels {
  spellings: (string | number | undefined)[];
  times: number[];
  areDates: boolean;
  /** Whether each date of the last file means the same, whichever others that file has. */
  standAlone: boolean;
}

export class Labels {
  /** The text of each label, or the time of a stored date. Undefined where its time says the same. */
  readonly #spellings: (string | number | undefined)[] = [];
  /** Milliseconds since 1970, or any numbers in the order of the periods. A file's labels get theirs when it ends. */
  readonly times: number[] = [];
  /** Whether the times are dates, and not just an order. */
  areDates = true;
  /** Why the order of the periods is unknown, if it is. */
  openOrder: Message | undefined;
  /** Increases whenever a text may stand for another label than before, which invalidates cached lookups. */
  generation = 0;
  readonly #settings: ReadSettings;
  #known = new Map<string | number, number>();
  /** The labels that have been given since `known` was new. */
  #distinct = 0;
  #evidence = new DateOrderEvidence();
  #spelling: Pick<ReadPlan, "numericDates" | "countsFrom1904" | "atMidnight"> = {
    countsFrom1904: false,
    atMidnight: false,
  };
  /** The offset of each label that is new in this file, and the names of months among them. */
  #offsets: (number | undefined)[] = [];
  #hasOffsets = false;
  readonly #months = new Set<string>();
  readonly #local: WallClock | undefined;

  constructor(settings: ReadSettings) {
    this.#settings = settings;
    this.#local = readTimeZone(settings.timeZone);
  }

  startFile(plan: ReadPlan): void {
    const isAlike = (["numericDates", "countsFrom1904", "atMidnight"] as const).every(
      (key) => this.#spelling[key] === plan[key],
    );
    // Forgets the labels unless each is unambiguous, since 01/02/2025 may mean another day in the next file.
    if (!isAlike || !this.#evidence.isPlain || this.#hasForeignMonths) {
      this.#known = new Map();
      this.#distinct = 0;
      this.generation++;
    }
    const areDates = plan.numericDates !== PERIOD_NUMBERS;
    if (this.count > 0 && areDates !== this.areDates) {
      throw ambiguous(
        "Some files have dates and others number their periods, so they cannot be joined. Give all of them dates.",
      );
    }
    this.areDates = areDates;
    this.#evidence = new DateOrderEvidence();
    this.#spelling = plan;
    this.#months.clear();
  }

  get #hasForeignMonths(): boolean {
    return [...this.#months].some((month) => month.length > 1 && !commonMonth(month));
  }

  #stampOf(text: string): Stamp | undefined {
    const { numericDates, countsFrom1904 } = this.#spelling;
    if (!numericDates) return stampOf(text);
    return numericStamp(
      text,
      numericDates,
      countsFrom1904 && numericDates === SPREADSHEET_DAYS ? DAYS_FROM_1900_TO_1904 * DAY : 0,
    );
  }

  known(text: string): number | undefined {
    return this.#known.get(text);
  }

  get count(): number {
    return this.#spellings.length;
  }

  textOf(label: number): string {
    const spelling = this.#spellings[label];
    return typeof spelling === "string" ? spelling : formatTime(spelling ?? this.times[label]);
  }

  /** The label of a date's text or stored time, or undefined if it is no date. With `remembers`, the caller caches it. */
  labelOf(spelling: string | number, line: number, remembers = false): number | undefined {
    const isOneOfMany = remembers && this.#distinct >= MANY;
    if (Number.isNaN(spelling) || (!isOneOfMany && this.#known.has(spelling))) return this.#known.get(spelling);
    const stamp = typeof spelling === "string" ? this.#stampOf(spelling) : fixed(spelling);
    if (!stamp) return undefined;
    checkLimit("periods", ++this.#distinct, "dates");
    if (this.#distinct % MANY === 0) requireRoomForDates(this.#distinct);
    this.#evidence.add(typeof spelling === "string" ? spelling : "", stamp, line);
    this.#offsets.push(stamp.offset);
    this.#hasOffsets ||= Boolean(stamp.offset);
    if (stamp.month) this.#months.add(stamp.month);
    if (!isOneOfMany) this.#known.set(spelling, this.count);
    return this.#spellings.push(isOneOfMany && this.#evidence.isPlain && !stamp.month ? undefined : spelling) - 1;
  }

  /** Gives the file's labels their times, now that all of them can tell the order of day and month. */
  endFile(): void {
    if (this.times.length === this.count) return;
    const { times, isSettled, openOrder } = this.#evidence.resolve(this.#settings);
    const offsets = this.#offsets.splice(0);
    const arePlainDates = this.#spelling.atMidnight && times.every((time, i) => (time + (offsets[i] ?? 0)) % DAY === 0);
    const isForeign = this.#hasForeignMonths;
    for (const [i, provisional] of times.entries()) {
      const time = provisional + (isForeign ? this.#monthShift(this.times.length) : 0);
      const offset = offsets[i];
      if (offset !== undefined && this.#local) this.times.push(this.#local(time));
      else this.times.push(arePlainDates ? time + (offset ?? 0) : time);
    }
    this.areDates &&= isSettled;
    this.openOrder ??= openOrder;
  }

  pack(): PackedLabels {
    const standAlone = this.#evidence.isPlain && this.#months.size === 0 && !this.#hasOffsets;
    return { spellings: this.#spellings, times: this.times, areDates: this.areDates, standAlone };
  }

  /** Adds the labels of another thread after these. A date may then have several. */
  absorb({ spellings, times }: PackedLabels): void {
    for (const [label, spelling] of spellings.entries()) {
      this.#spellings.push(spelling);
      this.times.push(times[label]);
    }
  }

  /** How far a label moves, now that the other names of months in its file tell the language. */
  #monthShift(label: number): number {
    const text = this.textOf(label);
    const [first, ...others] = stampsOf(text);
    if (others.length === 0) return 0;
    const [meant, ...rivals] = stampsOf(text, this.#months);
    if (!meant || rivals.length > 0) {
      throw ambiguous(
        `The month in ${quote(text)} differs between languages, and the other dates do not tell which this is. Write the months as numbers.`,
      );
    }
    return (meant.times.dmy ?? 0) - (first.times.dmy ?? 0);
  }
}
