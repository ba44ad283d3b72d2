/** Reads a file's batches into the collection by its plan, and reports what it left out. */
import { DROPPED } from "../../kernel/constants.js";
import { asFlag, msg } from "../../message.js";
import { quote } from "../../text.js";
import type { Batch } from "../decode/batch.js";
import { FLOW_NAME } from "../detect/accounts.js";
import type { Detected } from "../detect/detect.js";
import type { ReadPlan } from "../detect/plan.js";
import type { ReadSettings } from "../options.js";
import { ambiguous, checkLimit, some, someNames, unreadable } from "../problems.js";
import { acrossForm } from "./across.js";
import type { Collection } from "./collection.js";
import type { Filling, IndexedRows } from "./form.js";
import { RowIndexer } from "./indexer.js";
import { MANY } from "./labels.js";
import { longForm } from "./long.js";
import { NumberReader } from "./numberReader.js";
import { wideForm } from "./wide.js";

const FORMS = { wide: wideForm, pairs: wideForm, long: longForm, across: acrossForm };

/** One batch of a wide table may hold all its values, so reading also gives way after so many columns. */
const COLUMNS_AT_A_STRETCH = 64;

function reportColumns({ plan, numbers, settings: { warn, prices, capital } }: Filling): void {
  const { headings, width, dates, key, id, candidates, form, numericDates, fields, flow } = plan;
  const label = (column: number): string => (headings[column] ? quote(headings[column]) : `column ${column + 1}`);
  const used = new Set([...dates, key, id, flow, ...candidates]);
  const skipped = headings.slice(0, width).flatMap((name, column) => {
    if (numbers.hasText(column)) return [`${label(column)} (text)`];
    if (column === plan.rowNumbers) return [`${label(column)} (row numbers)`];
    return used.has(column) || name === "" ? [] : [label(column)];
  });
  const pricesOrReturns = prices ? "prices" : "returns";
  const what = capital ? "profits" : pricesOrReturns;
  const advice = {
    profits: msg` ${asFlag("assetColumn")} gives each name its own capital.`,
    prices: msg` ${asFlag("columns")} picks the assets.`,
    returns: "",
  };
  if (fields)
    warn(
      "SKIPPED_COLUMNS",
      msg`Took each asset's values from ${someNames(fields)}, and skipped its other fields. ${asFlag("valueColumn")} picks another.`,
    );
  else if (skipped.length > 0 && !plan.assets)
    warn(
      "SKIPPED_COLUMNS",
      msg`Skipped columns that hold no asset's ${what}: ${some(skipped)}.${form === "wide" ? advice[what] : ""}`,
    );
  const flows = flow === undefined ? headings.find((name) => FLOW_NAME.test(name)) : undefined;
  if (flows !== undefined)
    warn(
      "LOOKS_LIKE_FLOWS",
      msg`If ${quote(flows)} holds an account's deposits and withdrawals, use ${asFlag("flowColumn")}${prices ? msg` in place of ${asFlag("prices")}` : ""}. Otherwise each counts as a gain or a loss.`,
    );
  if (numericDates && !numericDates.startsWith("yyyymm"))
    warn("DATES", `Read the numbers in ${form === "across" ? "the header" : label(dates[0])} as ${numericDates}.`);
  if (prices && dates.length === 0 && form === "wide")
    warn("DATES", "The file has no dates, so its first price counts as the oldest.");
}

/** Throws if the table has no numbers. One of several files may have none, and so may the assets that `columns` picks. */
function requireNumbers({ plan: { values }, numbers, settings: { columns, joins } }: Filling): void {
  if (values.some((column) => numbers.hasNumbers(column))) return;
  if (columns && (joins || values.length > 0)) return;
  if (joins && values.some((column) => !numbers.hasText(column))) return;
  for (const column of values) numbers.refuseText(column);
  throw unreadable("The file holds no column of numbers.");
}

/**
 * Records an account's deposits and withdrawals. Under `duplicates` it records zeros too, since such a row may be the
 * one that is kept.
 */
async function takeFlows(
  { plan, numbers, collection: { heap, flows }, settings }: Filling,
  batch: Batch,
  rows: IndexedRows,
  firstSlot = 0,
): Promise<void> {
  const cells = await batch.cells(plan.values.length);
  const column = plan.flow as number;
  numbers.sift(batch, cells, column, rows.slots);
  numbers.refuseText(column);
  for (const [row, amount] of heap.doublesAt(cells.values, batch.rows).entries()) {
    const slot = heap.int(rows.slots, row);
    if (slot !== DROPPED && (amount || settings.duplicates))
      flows.push({ slot: firstSlot + slot, label: heap.int(rows.labels, row), amount: amount || 0 });
  }
}

function hasDatePerRow({ form, dates }: ReadPlan, { duplicates, capital }: ReadSettings): boolean {
  const datesMayRepeat = duplicates || capital;
  return form === "wide" && dates.length > 0 && !datesMayRepeat;
}

/** What reading a table found out, which threads compare between their parts. */
export interface Filled {
  /** For each column of values: whether it holds text, and whether only percentages. */
  traits: string;
  /** Whether its last rows affect how further rows would be read. */
  needsNextRow: boolean;
}

export function fill(
  detected: Detected,
  collection: Collection,
  settings: ReadSettings,
  file?: Filling["file"],
): Promise<Filled> {
  collection.labels.startFile(detected.plan);
  return fillRows(detected, collection, settings, file);
}

/** Reads all rows of a table. `labels.startFile` must have been called. */
export async function fillRows(
  { decoder, plan }: Detected,
  collection: Collection,
  settings: ReadSettings,
  file?: Filling["file"],
): Promise<Filled> {
  const isUndated = plan.dates.length === 0 && plan.form === "wide";
  if (isUndated && settings.joins) {
    throw ambiguous(
      msg`It has no dates, so it cannot be joined with other files. Name its dates with ${asFlag("dateColumn")}, or read it on its own.`,
    );
  }
  const numbers = new NumberReader(collection.heap, plan, settings);
  const rows = plan.form === "wide" && !settings.joins ? await decoder.countRows?.() : undefined;
  const filling = { plan, settings, collection, numbers, file, rows };
  const form = FORMS[plan.form](filling);
  const indexer = new RowIndexer(filling, form);

  // Counts the rows ahead once there are many dates, so that a file past the limit is refused early.
  let countAhead = hasDatePerRow(plan, settings) ? (decoder.countRows ?? decoder.leastRows) : undefined;
  const labelsBefore = collection.labels.count;

  for await (const batch of decoder.batches(indexer.selection)) {
    if (countAhead && collection.labels.count > labelsBefore + MANY) {
      checkLimit("periods", await countAhead(), "dates");
      countAhead = undefined;
    }
    await collection.pace();
    const rows = await indexer.index(batch);
    const take = form.takeRows(batch, rows);
    for (let position = 0; position < plan.values.length; position++) {
      const found = batch.cells(position);
      const cells = found instanceof Promise ? await found : found;
      numbers.sift(batch, cells, plan.values[position], rows.slots);
      take(position, cells.values);
      if (position % COLUMNS_AT_A_STRETCH === COLUMNS_AT_A_STRETCH - 1) await collection.pace();
    }
    if (plan.flow !== undefined) await takeFlows(filling, batch, rows, form.firstSlot);
  }

  form.finish();
  collection.labels.endFile();
  if (isUndated) collection.undatedPeriods = indexer.rules.periods;
  requireNumbers(filling);
  indexer.rules.skipped.report(settings.warn);
  reportColumns(filling);
  numbers.report();
  const traits = plan.values.map((column) => 2 * +numbers.hasText(column) + +numbers.isInPercent(column)).join("");
  return { traits, needsNextRow: indexer.rules.needsNextRow };
}
