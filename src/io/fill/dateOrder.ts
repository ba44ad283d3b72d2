/** Settles the order of day and month, and the centuries, from all the dates of a file. */

import { DAY, ranked } from "../../data/dates.js";
import { greatestOf } from "../../lists.js";
import { asFlag, joined, type Message, msg } from "../../message.js";
import { quote } from "../../text.js";
import type { Stamp } from "../cells/dates.js";
import { DATE_ORDERS, type DateOrder, type ReadSettings } from "../options.js";
import { ambiguous } from "../problems.js";

const CENTURY = 36_525 * DAY;

/** Gives two-digit years the centuries that keep neighbouring dates close, with the latest no later than 2068. */
function unwrapCenturies(times: number[]): number[] {
  let shift = 0;
  const shifts = times.map((time, i) => {
    if (i > 0) shift += Math.round((times[i - 1] - time) / CENTURY);
    return shift;
  });
  const latest = greatestOf(shifts);
  return times.map((time, i) =>
    new Date(time).setUTCFullYear(new Date(time).getUTCFullYear() + 100 * (shifts[i] - latest)),
  );
}

function isOrdered(times: number[]): boolean {
  return [1, -1].some((sign) => times.every((time, i) => i === 0 || sign * (time - times[i - 1]) > 0));
}

interface Resolved {
  times: number[];
  isSettled: boolean;
  /** Why the order of the periods is unknown, if it is. */
  openOrder?: Message;
}

/** The distinct dates of a file, in the order that they first appear. */
export class DateOrderEvidence {
  /** Whether each date means the same under every order, whatever the file's other dates are. */
  isPlain = true;
  /** The dates from the first that is not plain on, by their place. */
  readonly #texts: string[] = [];
  /** While all dates are plain, only `dmy` is filled. */
  readonly #times: Record<DateOrder, number[]> = { dmy: [], mdy: [], ymd: [] };
  /** For each order, the first label that it cannot read. */
  readonly #against: Partial<Record<DateOrder, string>> = {};
  #shortYears = true;

  add(text: string, { times, shortYear }: Stamp, line: number): void {
    const isPlain = !shortYear && times.dmy === times.mdy && times.dmy === times.ymd;
    this.#shortYears &&= shortYear;
    if (this.isPlain && isPlain) {
      this.#times.dmy.push(times.dmy as number);
      return;
    }
    if (this.isPlain) {
      const { dmy } = this.#times;
      this.isPlain = false;
      this.#times.mdy = [...dmy];
      this.#times.ymd = [...dmy];
      this.#texts.length = dmy.length;
    }
    for (const order of DATE_ORDERS) {
      const time = times[order];
      if (time === undefined) this.#against[order] ??= `${quote(text)} on line ${line}`;
      else if (!this.#against[order]) this.#times[order].push(time);
    }
    this.#texts.push(text);
  }

  #reading(order: DateOrder): number[] {
    return this.#shortYears && this.#texts.length > 0 ? unwrapCenturies(this.#times[order]) : this.#times[order];
  }

  /** The time of each date. Where the order stays open and does not matter, they are those of one reading. */
  resolve({ dateOrder, forAnalysis, prices, joins, warn }: ReadSettings): Resolved {
    if (this.isPlain) return { times: this.#times.dmy, isSettled: true };
    const against = this.#against;
    if (dateOrder && against[dateOrder])
      throw ambiguous(msg`The date ${against[dateOrder]} cannot be read with ${asFlag("dateOrder")} ${dateOrder}.`);
    if (dateOrder) return { times: this.#reading(dateOrder), isSettled: true };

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
    if (open < 0) return { times: readings[0], isSettled: true };

    const [first, ...others] = readings.map(ranked);
    const sameOrder = others.every(({ ranks }) => ranks.every((rank, id) => rank === first.ranks[id]));
    const problem = `Dates such as ${quote(this.#texts[open])} can be read as ${orders.join(" or ")}`;
    const wayOut = msg`Use ${joined(
      orders.map((order) => msg`${asFlag("dateOrder")} ${order}`),
      " or ",
    )}.`;
    if (joins) throw ambiguous(msg`${problem}, and files are joined by their dates. ${wayOut}`);
    const openOrder = sameOrder ? undefined : msg`${problem}, and the order of the periods depends on which. ${wayOut}`;
    if (openOrder && (prices || !forAnalysis)) throw ambiguous(openOrder);
    warn(
      "DATES",
      msg`${problem}. The dates are left out, and a result that depends on which is refused. To keep them: ${wayOut}`,
    );
    return { times: readings[0], isSettled: false, openOrder };
  }
}
