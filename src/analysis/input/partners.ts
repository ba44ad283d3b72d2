import { invalidDates, mismatch } from "../../errors.js";
import { ambiguous, someNames } from "../../io/problems.js";
import { greatestOf } from "../../lists.js";
import { asFlag, msg } from "../../message.js";
import { type Yields, yieldsOf } from "../../series/targetFromYield.js";
import { quote } from "../../text.js";
import type { Messages } from "../messages/messages.js";
import { asViewOf } from "../schedule/dates.js";
import { type Cohort, cut } from "./cohort.js";
import { Histories } from "./histories.js";
import type { Loaded, Read } from "./load.js";

const largestOf = (values: Float64Array): number => Math.max(greatestOf(values, Math.abs), 0);

/** Picks the series from a separate input: its only one, or the column of this name. */
function seriesIn(
  { data }: Read,
  name: string | undefined,
  role: "benchmark" | "yield",
  messages: Messages,
  prices?: boolean,
): Cohort {
  if (name === undefined && data.names.length !== 1)
    throw ambiguous(
      msg`The input of ${asFlag(role)} holds several series: ${someNames(data.names)}. Name one with ${asFlag(`${role}Column`)}.`,
    );
  return new Histories(data, { prices }, messages.warn).column(name ?? data.names[0]);
}

/** The benchmark of a separate input. Without dates it is matched by position. */
export function benchmarkCohort({ main, settings }: Loaded, source: Read, messages: Messages): Cohort {
  const series = seriesIn(source, settings.benchmarkColumn, "benchmark", messages, settings.prices);
  const own = source.data;
  const table = main.data;
  if (own.isDated && table.isDated)
    return cut({ ...series, times: asViewOf(table.times, series.times) }, undefined, settings.to);
  if (own.isDated) throw mismatch("The benchmark has dates, and the assets have none.");
  if (table.wasSorted) throw invalidDates("The assets' dates do not ascend, so the benchmark needs dates of its own.");
  if (own.times.length !== table.times.length)
    throw mismatch(`The benchmark has no dates, and ${own.times.length} values for ${table.times.length} periods.`);
  const times = series.times.map((row) => table.times[row]);
  return cut({ ...series, times: asViewOf(table.times, times) }, undefined, settings.to);
}

/** Yearly fractions. Under `percent` the reader has divided the numbers of the main input by 100 already. */
export function yearlyYields({ main, yields, settings }: Loaded, messages: Messages): Yields {
  const source = yields ?? main;
  const percent = !yields && settings.percent;
  const { names, times, columns } = seriesIn(source, settings.yieldColumn, "yield", messages);
  const [name] = names;
  const [values] = columns;
  if (source.data.inPercent.has(name)) return yieldsOf(times, values);
  const largest = largestOf(values);
  let unit = settings.yieldUnit ?? (percent || largest > 1 || largest === 0 ? "percent" : undefined);
  if (!unit) {
    const question = `No yield in ${quote(name)} exceeds 1, so ${largest} could mean ${largest}% or ${Number((100 * largest).toPrecision(12))}%.`;
    if (source.isFromFiles)
      throw ambiguous(msg`${question} Use ${asFlag("yieldUnit")} percent or ${asFlag("yieldUnit")} fraction.`);
    messages.warn("YIELD_UNIT", msg`${question} They were read as fractions. ${asFlag("yieldUnit")} settles it.`);
    unit = "fraction";
  } else if (!settings.yieldUnit && !percent)
    messages.notes.push(`The yields in ${quote(name)} are percentages per year.`);
  const divisor = (unit === "percent" ? 100 : 1) / (percent ? 100 : 1);
  return yieldsOf(
    times,
    values.map((value) => value / divisor),
  );
}

/** No rate per period is this large, and hardly any benchmark's price is smaller. */
const LARGEST_RATE = 0.1;
/** Yields in percent reach this, and so do some prices. */
const LARGEST_YIELD = 25;

const AS_RATES = msg`If they are rates per period, give them percent signs. If they are yearly, use ${asFlag("yieldColumn")} in place of ${asFlag("marColumn")}.`;
const AS_PRICES = "If they are prices, multiply them by 1,000.";

/** The target in a column. Among prices it may be a benchmark's price or a rate. */
export function asTarget(column: Cohort, { main: { data } }: Loaded, { warn }: Messages): Cohort {
  if (!column.isPriced) return column;
  const [name] = column.names;
  const [values] = column.columns;
  const largest = largestOf(values);
  const isInPercent = data.inPercent.has(name);
  const cannotTell = `The cells of ${quote(name)} do not tell a rate from a benchmark's price`;
  if (isInPercent || largest < LARGEST_RATE) {
    if (!isInPercent)
      warn(
        "RATE_OR_PRICE",
        msg`${cannotTell}. They were read as rates per period, where 0.01 is 1%. ${AS_RATES} ${AS_PRICES}`,
      );
    // The first date has prices, and so no return.
    return { ...cut(column, data.times[1] ?? Infinity), isPriced: false };
  }
  const unchanged = values.filter((value, i) => value === values[i - 1]).length;
  const isNoPrice = values.some((value) => value <= 0) || 2 * unchanged > values.length - 1;
  if (isNoPrice && largest <= LARGEST_YIELD)
    throw ambiguous(msg`${cannotTell}, and they do not move as a price does. ${AS_RATES} ${AS_PRICES}`);
  if (largest <= LARGEST_YIELD) warn("RATE_OR_PRICE", msg`${cannotTell}. They were read as prices. ${AS_RATES}`);
  return column;
}
