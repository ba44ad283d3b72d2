/** Obeys a plan: takes a file's batches into the collection, and reports what it left out. */
import { quote } from "../../text.js";
import type { Detected } from "../detect/detect.js";
import type { Settings } from "../options.js";
import { ambiguous, some, someNames, unreadable } from "../problems.js";
import { acrossForm } from "./across.js";
import type { Collection } from "./collection.js";
import type { Filling } from "./form.js";
import { RowIndexer } from "./indexer.js";
import { longForm } from "./long.js";
import { NumberReader } from "./numberReader.js";
import { wideForm } from "./wide.js";

const FORMS = { wide: wideForm, pairs: wideForm, long: longForm, across: acrossForm };

function reportColumns({ plan, numbers, settings: { warn, prices } }: Filling): void {
  const { headings, width, dates, key, id, candidates, form, numericDates, fields } = plan;
  const label = (column: number): string => (headings[column] ? quote(headings[column]) : `column ${column + 1}`);
  const used = new Set([...dates, key, id, ...candidates]);
  const skipped = headings.slice(0, width).flatMap((name, column) => {
    if (numbers.hasText(column)) return [`${label(column)} (text)`];
    if (column === plan.rowNumbers) return [`${label(column)} (row numbers)`];
    return used.has(column) || name === "" ? [] : [label(column)];
  });
  if (fields)
    warn(
      "SKIPPED_COLUMNS",
      `Took each asset's values from ${someNames(fields)}, and skipped its other fields. --value-column picks another.`,
    );
  else if (skipped.length > 0 && !plan.assets)
    warn("SKIPPED_COLUMNS", `Skipped columns that hold no asset's ${prices ? "prices" : "returns"}: ${some(skipped)}.`);
  if (numericDates && !numericDates.startsWith("yyyymm"))
    warn("DATES", `Read the numbers in ${label(dates[0])} as ${numericDates}.`);
  if (prices && dates.length === 0 && form === "wide")
    warn("DATES", "The file has no dates, so its first price counts as the oldest.");
}

/** One of several files may well hold only missing values, and so may the assets that `columns` picks. */
function requireNumbers({ plan: { values }, numbers, settings: { columns, joins } }: Filling): void {
  if (values.some((column) => numbers.hasNumbers(column))) return;
  if (columns && (joins || values.length > 0)) return;
  if (joins && values.some((column) => !numbers.hasText(column))) return;
  for (const column of values) numbers.refuseText(column);
  throw unreadable("The file holds no column of numbers.");
}

/** What a table has shown, beside its values. */
export interface Filled {
  /** For each column of values: whether it holds text, and whether only percentages. */
  traits: string;
  /** Whether its last rows would change how further ones are read. */
  isWary: boolean;
}

export function fill(
  detected: Detected,
  collection: Collection,
  settings: Settings,
  file?: Filling["file"],
): Promise<Filled> {
  collection.labels.startFile(detected.plan);
  return fillRows(detected, collection, settings, file);
}

/** For a table whose labels have been started. */
export async function fillRows(
  { decoder, plan }: Detected,
  collection: Collection,
  settings: Settings,
  file?: Filling["file"],
): Promise<Filled> {
  const isUndated = plan.dates.length === 0 && plan.form === "wide";
  if (isUndated && settings.joins) {
    throw ambiguous(
      "It has no dates, so it cannot be joined with other files. Name its dates with --date-column, or read it on its own.",
    );
  }
  const numbers = new NumberReader(collection.heap, plan, settings);
  const rows = plan.form === "wide" && !settings.joins ? await decoder.countRows?.() : undefined;
  const filling = { plan, settings, collection, numbers, file, rows };
  const form = FORMS[plan.form](filling);
  const indexer = new RowIndexer(filling, form);

  for await (const batch of decoder.batches(indexer.selection)) {
    settings.signal?.throwIfAborted();
    const rows = await indexer.index(batch);
    const take = form.takeRows(batch, rows);
    for (let position = 0; position < plan.values.length; position++) {
      const found = batch.cells(position);
      const cells = found instanceof Promise ? await found : found;
      numbers.sift(batch, cells, plan.values[position], rows.slots);
      take(position, cells.values);
    }
  }

  form.finish();
  collection.labels.endFile();
  if (isUndated) collection.undatedPeriods = indexer.rules.periods;
  requireNumbers(filling);
  indexer.rules.skipped.report(settings.warn);
  reportColumns(filling);
  numbers.report();
  const traits = plan.values.map((column) => 2 * +numbers.hasText(column) + +numbers.isInPercent(column)).join("");
  return { traits, isWary: indexer.rules.isWary };
}
