/** Returns by year and month. */

import type { Line } from "./charts.js";
import { element, percent, setChildren } from "./dom.js";

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

/** The values that are there, by a key of their date. */
function keyed({ times, values }: Line, keyOf: (date: Date) => number): Map<number, number> {
  return new Map(
    Array.from(values, (value, i): [number, number] => [keyOf(new Date(times[i])), value]).filter(
      ([, value]) => !Number.isNaN(value),
    ),
  );
}

export function showCalendar(monthly: Line, yearly: Line, ofBenchmark?: Line): void {
  const months = keyed(monthly, (date) => 12 * date.getUTCFullYear() + date.getUTCMonth());
  const [years, ...beside] = [yearly, ...(ofBenchmark ? [ofBenchmark] : [])].map((line) =>
    keyed(line, (date) => date.getUTCFullYear()),
  );
  const sizes = Float64Array.from(months.values(), Math.abs).sort();
  // One wild month must not wash out all the others.
  const strong = sizes[Math.floor(0.95 * sizes.length)] || 1;
  const textOf = (value: number | undefined): string => (value === undefined ? "" : percent(value, 1).replace("%", ""));
  const cellOf = (value: number | undefined): HTMLElement => {
    const side = (value ?? 0) > 0 ? "gain" : "loss";
    const cell = element("td", textOf(value), value ? side : "");
    cell.style.setProperty("--strength", String(Math.min(Math.abs(value ?? 0) / strong, 1)));
    return cell;
  };
  const rows = [...years].map(([year, total]) =>
    element("tr", [
      element("td", String(year)),
      ...MONTHS.map((_, month) => cellOf(months.get(12 * year + month))),
      element("td", textOf(total), "year"),
      ...beside.map((other) => element("td", textOf(other.get(year)), "quiet")),
    ]),
  );
  const headings = ["", ...MONTHS, "Year", ...beside.map(() => "Benchmark")].map((text) => element("th", text));
  setChildren("calendar", [element("thead", [element("tr", headings)]), element("tbody", rows)]);
}
