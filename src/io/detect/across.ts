/** Tables with an asset per row, and dates in one of the rows over them. */

import { asFlag, msg } from "../../message.js";
import { PERIOD_NUMBERS } from "../cells/dates.js";
import { isNumeric } from "../cells/kinds.js";
import type { ReadSettings } from "../options.js";
import { ambiguous, someNames } from "../problems.js";
import { findDates } from "./dateColumns.js";
import { fieldKind, pickField } from "./fields.js";
import { KEY_NAMES } from "./headings.js";
import type { Outline } from "./outline.js";
import { areYears, numericPeriods, splitDate, yearOf } from "./periodHeadings.js";
import type { Roles } from "./plan.js";
import { chosenColumn, firstNamed, type Profile } from "./profile.js";
import type { SampleRow } from "./sample.js";

/** A column, its date, and what else its headings say. */
interface Period {
  index: number;
  date: string;
  field: string;
}

/** The columns under a row's dates. Over a row of fields, a merged cell holds its date in its first column only. */
function underDates(row: SampleRow, header: SampleRow, own: Profile[]): Period[] {
  const wholes = row.texts.filter((_, i) => row.kinds[i] === "whole");
  const dateKind = numericPeriods(wholes) ? "whole" : "date";
  let date = "";
  return own.flatMap(({ index, name }) => {
    const continues = row !== header && !row.texts[index] && name !== "";
    if (row.kinds[index] === dateKind) date = row.texts[index];
    else if (!continues) date = "";
    return date ? [{ index, date, field: row === header ? "" : name }] : [];
  });
}

function withinHeadings(own: Profile[]): Period[] {
  const periods = own
    .filter((column) => column.isEmpty || column.kinds.some(isNumeric))
    .flatMap(({ index, name }) => {
      const parts = splitDate(name);
      // In "H1 2025" the year is only a part of the date.
      return parts && !(yearOf(parts.date) && /\d/.test(parts.field)) ? [{ index, ...parts }] : [];
    });
  // "Target 2030" and "Target 2035" are funds.
  const years = [...new Set(periods.map(({ date }) => date))].filter(yearOf);
  return years.length > 0 && !areYears(years) ? [] : periods;
}

/** Of several fields for each date, the one that holds the values. */
function ofOneField(periods: Period[], { valueColumn, prices }: ReadSettings): Period[] {
  const fields = [...new Set(periods.map(({ field }) => field))];
  const datesRepeat = new Set(periods.map(({ date }) => date)).size < periods.length;
  if (fields.length === 1 || (!datesRepeat && fields.length === periods.length)) return periods;
  const chosen =
    valueColumn ??
    pickField(
      fields.map((field) => ({ field, kind: fieldKind(field) })),
      { prices },
    )?.field;
  if (chosen !== undefined && fields.includes(chosen)) return periods.filter(({ field }) => field === chosen);
  throw ambiguous(
    msg`The dates across the top have the fields ${someNames(fields)}. Name one with ${asFlag("valueColumn")}.`,
  );
}

export function acrossRoles(
  own: Profile[],
  { header, body, above = [] }: Outline,
  settings: ReadSettings,
): Roles | undefined {
  if (!header || body.some(({ kinds }) => kinds.slice(0, own.length).includes("date"))) return undefined;
  const isPlain = header.kinds.filter((kind) => kind === "date").length > 1;
  if (!isPlain) {
    const dates = findDates(own, [], true);
    const isDated = dates.columns.length > 0 && dates.numeric !== PERIOD_NUMBERS && !yearOf(dates.columns[0].name);
    if (isDated || settings.dateColumn !== undefined || !own.some((column) => column.mostly("text"))) return undefined;
  }
  const rows = [header, ...above.toReversed()];
  const hasSeveral = (periods: Period[]): boolean => new Set(periods.map(({ date }) => date)).size > 1;
  const hasTitle = (row: SampleRow): boolean =>
    row !== header && row.kinds.filter((kind) => kind === "text").length > 1;
  const found =
    rows
      .filter((row) => !hasTitle(row))
      .map((row) => underDates(row, header, own))
      .find(hasSeveral) ?? withinHeadings(own);
  if (!hasSeveral(found) && !isPlain) return undefined;

  const periods = ofOneField(found, settings);
  const dated = new Set(found.map(({ index }) => index));
  const key =
    chosenColumn(own, settings.assetColumn, asFlag("assetColumn")) ??
    firstNamed(own, KEY_NAMES) ??
    own.find(({ isEmpty, index }) => !isEmpty && !dated.has(index));
  const periodTexts = periods.map(({ date }) => date);
  return {
    form: "across",
    dates: [],
    otherDates: [],
    key: key?.index,
    values: periods.map(({ index }) => index),
    periods: periodTexts,
    numericDates: numericPeriods(periodTexts),
    headerLines: above.filter((row) => row.texts.includes(periodTexts[0])).map(({ line }) => line),
  };
}
