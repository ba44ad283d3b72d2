/** Turns a file's date labels into an ascending list of periods. */
import { DAY } from "../../data/dates.js";
import { quote } from "../../text.js";
import type { Stamp } from "../cells/dates.js";
import { DATE_ORDERS, type DateOrder, type Settings } from "../options.js";
import { ambiguous, checkLimit } from "../problems.js";

export interface Periods {
  count: number;
  /** Undefined where the order of day and month stays open. */
  times: Float64Array | undefined;
  /** The period of each label. */
  periodOf: Int32Array;
}

const CENTURY = 36_525 * DAY;

/** Gives two-digit years the centuries that keep neighbouring dates close, with the latest no later than 2068. */
function unwrapCenturies(times: number[]): number[] {
  let shift = 0;
  const shifts = times.map((time, i) => {
    if (i > 0) shift += Math.round((times[i - 1] - time) / CENTURY);
    return shift;
  });
  const latest = shifts.reduce((a, b) => Math.max(a, b));
  return times.map((time, i) =>
    new Date(time).setUTCFullYear(new Date(time).getUTCFullYear() + 100 * (shifts[i] - latest)),
  );
}

function ranked(times: number[]): Periods {
  const distinct = Float64Array.from(new Set(times)).sort();
  const periods = new Map(Array.from(distinct, (time, period) => [time, period]));
  return {
    count: distinct.length,
    times: distinct,
    periodOf: Int32Array.from(times, (time) => periods.get(time) as number),
  };
}

function isOrdered(times: number[]): boolean {
  return [1, -1].some((sign) => times.every((time, i) => i === 0 || sign * (time - times[i - 1]) > 0));
}

/** The distinct date labels of a file, in the order that they first appear. */
export class Labels {
  readonly texts: string[] = [];
  readonly #ids = new Map<string, number>();
  readonly #times: Record<DateOrder, number[]> = { dmy: [], mdy: [], ymd: [] };
  /** For each order, the first label that it cannot read. */
  readonly #against: Partial<Record<DateOrder, string>> = {};
  #shortYears = true;

  idOf(text: string): number | undefined {
    return this.#ids.get(text);
  }

  add(text: string, { times, shortYear }: Stamp, line: number): number {
    checkLimit("periods", this.texts.length + 1, "periods");
    for (const order of DATE_ORDERS) {
      const time = times[order];
      if (time === undefined) this.#against[order] ??= `${quote(text)} on line ${line}`;
      else if (!this.#against[order]) this.#times[order].push(time);
    }
    this.#shortYears &&= shortYear;
    this.#ids.set(text, this.texts.length);
    return this.texts.push(text) - 1;
  }

  #reading(order: DateOrder): number[] {
    return this.#shortYears && this.texts.length > 0 ? unwrapCenturies(this.#times[order]) : this.#times[order];
  }

  resolve({ dateOrder, needsOrder, prices, warn }: Settings): Periods {
    const against = this.#against;
    if (dateOrder && against[dateOrder])
      throw ambiguous(`The date ${against[dateOrder]} cannot be read with --date-order ${dateOrder}.`);
    if (dateOrder) return ranked(this.#reading(dateOrder));

    let orders = DATE_ORDERS.filter((order) => !against[order]);
    if (orders.length === 0) {
      throw ambiguous(
        `The dates mix two orders: ${against.dmy} has the month first, and ${against.mdy} the day. Write all of them one way.`,
      );
    }
    // yy/mm/dd is rare, and nearly any dd/mm/yy could be one. It stays a candidate only if it alone sorts the file.
    const ordered = orders.filter((order) => isOrdered(this.#reading(order)));
    if (orders.length > 1 && ordered.join() !== "ymd") orders = orders.filter((order) => order !== "ymd");
    const readings = orders.map((order) => this.#reading(order));
    const open = readings[0].findIndex((time, id) => readings.some((other) => other[id] !== time));
    if (open < 0) return ranked(readings[0]);

    const [first, ...others] = readings.map(ranked);
    const sameOrder = others.every(({ periodOf }) => periodOf.every((period, id) => period === first.periodOf[id]));
    const problem = `Dates such as ${quote(this.texts[open])} can be read as ${orders.join(" or ")}`;
    const wayOut = `Use ${orders.map((order) => `--date-order ${order}`).join(" or ")}.`;
    if (!sameOrder && (needsOrder || prices))
      throw ambiguous(`${problem}, and the order of the periods depends on which. ${wayOut}`);
    warn(
      "DATES",
      `${problem}. The result does not depend on which, so the dates are left out. To keep them: ${wayOut}`,
    );
    return { ...first, times: undefined };
  }
}
