/** A fact sheet shows one asset as a row per year and a column per month. */
import { utcDay } from "../../data/dates.js";
import { quote } from "../../text.js";
import { monthsAmong } from "../cells/months.js";
import type { Detected } from "../detect/detect.js";
import type { Settings } from "../options.js";
import { ambiguous, someNames } from "../problems.js";
import { Assembler } from "./assembler.js";
import { Collection } from "./collection.js";
import { fill } from "./fill.js";
import type { Filling } from "./form.js";

/** Reads the file as a table of its own, with an asset per month, and adds that to the collection as one series. */
export async function fillCalendar(
  detected: Detected,
  collection: Collection,
  given: Settings,
  file?: Filling["file"],
): Promise<void> {
  const settings = { ...given, columns: undefined };
  const { heap, labels, slots, strips } = collection;
  const byMonth = new Collection(heap, settings);
  await fill(detected, byMonth, settings);
  const table = new Assembler(byMonth, settings);
  const months = monthsAmong(table.names);
  const twice = table.names.find((_, asset) => months[asset] > 0 && months.indexOf(months[asset]) < asset);
  if (twice)
    throw ambiguous(
      `The table has a row per year and a column per month, but ${quote(twice)} repeats a month. Remove it.`,
    );
  const others = table.names.filter((_, asset) => months[asset] === 0);
  settings.warn("DATES", "Read the table as one asset, with a row per year and a column per month.");
  if (others.length > 0) settings.warn("SKIPPED_COLUMNS", `Skipped columns that are no month: ${someNames(others)}.`);

  collection.pending.flush();
  labels.startFile({ ...detected.plan, numericDates: undefined });
  const slot = slots.open();
  slots.assign(slot, file?.series ?? "0");
  for (const [asset, month] of months.entries()) {
    if (month === 0) continue;
    const dateOf = (year: number): number => utcDay(new Date(year).getUTCFullYear(), month, 1);
    const block = {
      labels: Int32Array.from(table.times ?? [], (year) => labels.labelOf(dateOf(year), 0) as number),
      file: file?.name,
    };
    strips.add(slot, strips.keep(heap.doublesAt(table.column(asset), table.periods)), table.periods, block, 0);
  }
  labels.endFile();
  table.report(settings.warn);
}
