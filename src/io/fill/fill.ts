/** Reads a file's batches into the collection by its plan, and reports what it left out. */

import { asFlag, msg } from "../../message.js";
import type { Detected } from "../detect/detect.js";
import type { ReadPlan } from "../detect/plan.js";
import { plainSettings, type ReadSettings } from "../options.js";
import { ambiguous, checkLimit, unreadable } from "../problems.js";
import { acrossForm } from "./across.js";
import type { Collection } from "./collection.js";
import type { Filling } from "./form.js";
import { RowIndexer } from "./indexer.js";
import { MANY } from "./labels.js";
import { longForm } from "./long.js";
import { NumberReader } from "./numberReader.js";
import { linesOf } from "./place.js";
import { reportColumns } from "./reportColumns.js";
import { StatementReader } from "./statementReader.js";
import { wideForm } from "./wide.js";

const FORMS = { wide: wideForm, pairs: wideForm, long: longForm, across: acrossForm };

/** One batch of a wide table may hold all its values, so reading also gives way after so many columns. */
const COLUMNS_AT_A_STRETCH = 64;

/** Throws if the table has no numbers. One of several files may have none, and so may the assets that `columns` picks. */
function requireNumbers({ plan: { values }, numbers, settings: { columns, joins } }: Filling): void {
  if (values.some((column) => numbers.hasNumbers(column))) return;
  if (columns && (joins || values.length > 0)) return;
  if (joins && values.some((column) => !numbers.hasText(column))) return;
  for (const column of values) numbers.refuseText(column);
  throw unreadable("The file holds no column of numbers.");
}

function hasDatePerRow({ form, dates }: ReadPlan, { duplicates, capital }: ReadSettings): boolean {
  const datesMayRepeat = duplicates || capital;
  return form === "wide" && dates.length > 0 && !datesMayRepeat;
}

/** Whether the values of a table may stay in its file, for as long as its rows prove to be sorted by asset. */
export function mayDefer({ decoder, plan }: Detected, { defersValues }: ReadSettings): boolean {
  return Boolean(defersValues && decoder.decodesInAnyOrder) && plan.form === "long" && !plan.statement;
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
  const statement = plan.statement && new StatementReader(filling, plan.statement);

  // Counts the rows ahead once there are many dates, so that a file past the limit is refused early.
  let countAhead = hasDatePerRow(plan, settings) ? (decoder.countRows ?? decoder.leastRows) : undefined;
  const labelsBefore = collection.labels.count;
  const defers = mayDefer({ decoder, plan }, settings);
  // The first values are always decoded, because a column without any numbers is an error.
  let hasStoredNumbers = false;

  for await (const batch of decoder.batches(indexer.selection)) {
    if (countAhead && collection.labels.count > labelsBefore + MANY) {
      checkLimit("periods", await countAhead(), "dates");
      countAhead = undefined;
    }
    await collection.pace();
    const rows = await indexer.index(batch);
    if (defers && hasStoredNumbers && collection.pending.defer(rows.slots, rows.labels, batch.rows, linesOf(batch))) {
      collection.deferred ??= { plan, settings: plainSettings(settings) };
      continue;
    }
    const take = form.takeRows(batch, rows);
    if (statement) await statement.read(batch, rows);
    for (let position = 0; position < plan.values.length; position++) {
      const found = batch.cells(position);
      const cells = found instanceof Promise ? await found : found;
      numbers.sift(batch, cells, plan.values[position], rows.slots);
      hasStoredNumbers = cells.kinds === 0 && numbers.hasNumbers(plan.values[position]);
      if (position === 0) statement?.book(batch, rows, cells.values, form.firstSlot);
      take(position, cells.values);
      if (position % COLUMNS_AT_A_STRETCH === COLUMNS_AT_A_STRETCH - 1) await collection.pace();
    }
  }

  form.finish();
  collection.labels.endFile();
  if (isUndated) collection.undatedPeriods = indexer.rules.periods;
  requireNumbers(filling);
  indexer.rules.report();
  statement?.finish();
  const traits = plan.values.map((column) => 2 * +numbers.hasText(column) + +numbers.isInPercent(column)).join("");
  reportColumns(filling, traits);
  numbers.report();
  return { traits, needsNextRow: indexer.rules.needsNextRow };
}
