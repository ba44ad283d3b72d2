/** Random markets on weekday calendars. March, June, August and November 2024 end on a weekend. */
import fc from "fast-check";
import { random } from "../../bench/data.js";
import { isoDays } from "../helpers.js";

export const WEEKDAYS = isoDays(500, "2023-12-18").filter((date) => new Date(date).getUTCDay() % 6 !== 0);

export const YIELDS = { date: WEEKDAYS, bill: WEEKDAYS.map((_, t) => 3 + t / 100) };

const endsPeriod = (t, keyOf) => keyOf(WEEKDAYS[t]) !== keyOf(WEEKDAYS[t + 1] ?? "2100-01-01");

/** Which weekdays have a value. */
export const SPACINGS = {
  daily: () => true,
  weekly: (t) => new Date(WEEKDAYS[t]).getUTCDay() === 5,
  monthly: (t) => endsPeriod(t, (date) => date.slice(0, 7)),
};

/** The rows of a market that is closed on a few weekdays. */
export function openDays(seed, spacing = "daily") {
  const { uniform } = random(seed);
  return [...WEEKDAYS.keys()].filter((t) => SPACINGS[spacing](t) && (spacing !== "daily" || uniform() > 0.035));
}

/** A price for each weekday. */
export function pricePath(seed) {
  const { normal } = random(seed);
  let price = 100;
  return WEEKDAYS.map(() => (price *= Math.exp(0.0005 + 0.015 * normal())));
}

/** A late start, an early end, and the share of the values in between that are missing. */
export const anyLife = (gaps = [0]) =>
  fc.record({ seed: fc.nat(), late: fc.nat(70), early: fc.nat(70), missing: fc.constantFrom(...gaps) });

export function rowsInLife(rows, { seed, late, early, missing }) {
  const { uniform } = random(seed + 1);
  return rows.filter((t) => t >= late && t < WEEKDAYS.length - early && uniform() >= missing);
}

/** A column with values in these rows: the prices, or the returns since the row before. */
export function columnOf(path, rows, { prices, log }) {
  const column = WEEKDAYS.map(() => null);
  for (const [i, t] of rows.entries()) {
    const growth = path[t] / path[rows[i - 1]];
    if (prices) column[t] = path[t];
    else if (i > 0) column[t] = log ? Math.log(growth) : growth - 1;
  }
  return column;
}

/** Only the dates on which a column has a value. */
export function tableOf(columns) {
  const rows = [...WEEKDAYS.keys()].filter((t) => Object.values(columns).some((column) => column[t] !== null));
  const entries = Object.entries({ date: WEEKDAYS, ...columns });
  return Object.fromEntries(entries.map(([name, column]) => [name, rows.map((t) => column[t])]));
}

export const anyResample = fc.constantFrom(undefined, "week", "month", "quarter", "year");

/** Every mix of the options that bear on time, but for `resample`. */
export const anyMix = fc
  .tuple(
    fc.constantFrom(
      {},
      {},
      ...[undefined, undefined, "bridge", "carry", "missing", "shared"].map((gaps) => ({ prices: true, gaps })),
    ),
    fc.record({ log: fc.boolean(), rebalance: fc.constantFrom(undefined, "month", "quarter", "year", "never") }),
    fc.constantFrom({}, { annualMar: 0.04 }, { yield: YIELDS }, { yield: YIELDS, compounding: "geometric" }),
    fc.constantFrom({}, {}, { from: "2024-04-10" }),
  )
  .map((parts) => Object.assign({ annualize: true }, ...parts));
