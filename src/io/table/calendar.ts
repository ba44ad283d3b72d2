import { utcDay } from "../../data/dates.js";
import { Panel } from "../../data/panel.js";
import { monthOf } from "../cells/dates.js";
import { someNames, type Warn } from "../problems.js";

/** A fact sheet shows one asset as a row per year and a column per month. Other yearly tables come back as they are. */
export function unfoldCalendar(yearly: Panel, warn: Warn): Panel {
  const months = yearly.names.map(monthOf);
  const { times: years } = Panel.tableOf(yearly).frame;
  if (!years || months.filter(Boolean).length !== 12 || new Set(months.filter(Boolean)).size !== 12) return yearly;
  const others = yearly.names.filter((_, asset) => months[asset] === 0);
  warn("DATES", "Read the table as one asset, with a row per year and a column per month.");
  if (others.length > 0) warn("SKIPPED_COLUMNS", `Skipped columns that are no month: ${someNames(others)}.`);
  const periods = 12 * yearly.periods;
  const yearOf = (period: number): number => Math.floor(period / 12);
  const times = new Float64Array(periods).map((_, period) =>
    utcDay(new Date(years[yearOf(period)]).getUTCFullYear(), 1 + (period % 12), 1),
  );
  const data = times.map((_, period) => yearly.column(months.indexOf(1 + (period % 12)))[yearOf(period)]);
  return Panel.of({ assets: 1, periods, times }, data);
}
