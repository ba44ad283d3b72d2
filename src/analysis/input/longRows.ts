/** Rows in memory with one value each, as a database's driver gives them. */

import { parseIso } from "../../data/dates.js";
import { DECIMAL, firstValues } from "../../data/long.js";
import { Panel } from "../../data/panel.js";
import { invalidInput, mismatch } from "../../errors.js";
import { type FieldKind, fieldKind } from "../../io/detect/fields.js";
import { DATE_NAME } from "../../io/detect/headings.js";
import { ambiguous, someNames } from "../../io/problems.js";
import { asOption, msg } from "../../message.js";
import { quote, typeTag } from "../../text.js";
import type { Settings } from "../options/table.js";

const isDate = (value: unknown): boolean =>
  typeTag(value) === "Date" || (typeof value === "string" && !/^\d*$/.test(value) && !Number.isNaN(parseIso(value)));

const isNumber = (value: unknown): boolean =>
  typeof value === "number" || typeof value === "bigint" || (typeof value === "string" && DECIMAL.test(value));

/** The one column that the first of some lists to have any holds. */
function onlyColumn(option: "dateColumn" | "valueColumn", keys: string[], ...lists: string[][]): string {
  const found = lists.find((list) => list.length > 0) ?? [];
  if (found.length === 1) return found[0];
  const what = option === "dateColumn" ? "dates" : "values";
  throw ambiguous(
    msg`The rows' ${what} could be in any of ${someNames(found.length > 0 ? found : keys)}. Name the column with ${asOption(option)}.`,
  );
}

export function panelOfLongRows(input: unknown, settings: Settings): Panel {
  const { assetColumn: asset, prices, timeZone } = settings;
  const samples = firstValues(input);
  if (samples.size === 0) throw invalidInput("There are no rows. Check the query.");
  const all = [...samples.keys()];
  for (const option of ["assetColumn", "dateColumn", "valueColumn"] as const) {
    const key = settings[option];
    if (key !== undefined && !samples.has(key))
      throw mismatch(
        msg`${asOption(option)} names ${quote(key)}, which the rows lack. Their columns are ${someNames(all)}.`,
      );
  }
  const keys = all.filter((key) => key !== asset);
  const dated = keys.filter((key) => isDate(samples.get(key)));
  const date =
    settings.dateColumn ??
    onlyColumn(
      "dateColumn",
      keys,
      dated.filter((key) => DATE_NAME.test(key)),
      dated,
    );

  const rest = keys.filter((key) => key !== date);
  const numeric = rest.filter((key) => isNumber(samples.get(key) ?? 0) && !/(^|_)id$/i.test(key));
  const ofKind = (kind: FieldKind): string[] => numeric.filter((key) => fieldKind(key) === kind);
  const named = prices ? [ofKind("adjusted"), ofKind("close")] : [ofKind("return")];
  const value = settings.valueColumn ?? onlyColumn("valueColumn", rest, ...named, numeric);
  return Panel.fromLong(input as never, { asset, date, value, timeZone });
}
