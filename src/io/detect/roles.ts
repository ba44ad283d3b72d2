/** Decides what each column is for. Dates and row numbers are never taken for an asset. */
import { quote } from "../../text.js";
import type { Settings } from "../options.js";
import { ambiguous } from "../problems.js";
import { onePerAsset, type Picked, pickBars } from "./bars.js";
import { chosenDates, findDates } from "./dateColumns.js";
import { KEY_NAMES } from "./headings.js";
import { findId, findKey, findValue } from "./longColumns.js";
import type { Outline } from "./outline.js";
import { pairRoles } from "./pairs.js";
import type { Roles } from "./plan.js";
import { chosenColumn, firstNamed, indicesOf, type Profile } from "./profile.js";
import { isIdentifier, isRowNumbers } from "./rowNumbers.js";
import { findStackedHeader } from "./stackedHeader.js";

function acrossRoles(own: Profile[], { header, body }: Outline, { assetColumn }: Settings): Roles | undefined {
  const periods = own.filter(({ index }) => header?.kinds[index] === "date");
  if (periods.length < 2 || body.some(({ kinds }) => kinds.slice(0, own.length).includes("date"))) return undefined;
  const key =
    chosenColumn(own, assetColumn, "--asset-column") ??
    firstNamed(own, KEY_NAMES) ??
    own.find((column) => !column.isEmpty && !periods.includes(column));
  return { form: "across", dates: [], otherDates: [], key: key?.index, values: indicesOf(periods) };
}

function wideValues(
  rest: Profile[],
  { above = [] }: Outline,
  chosen: () => Profile | undefined,
  settings: Settings,
): Picked & Pick<Roles, "headerLines"> {
  const holdsValues = (column: Profile): boolean =>
    !column.mostly("text") && (!column.isEmpty || above.some(({ texts }) => texts[column.index]));
  const stacked = above.length > 1 ? findStackedHeader(above, indicesOf(rest.filter(holdsValues))) : undefined;
  if (stacked) return { ...onePerAsset(stacked.columns, settings), headerLines: stacked.lines };
  const value = chosen();
  return value ? { values: [value.index] } : pickBars(rest, settings);
}

/** `fromFolders` are the columns that the names of folders add. They can date or name a row, and are never values. */
export function findRoles(own: Profile[], fromFolders: Profile[], outline: Outline, settings: Settings): Roles {
  const across = acrossRoles(own, outline, settings);
  if (across) return across;

  const hasHeader = outline.header !== undefined;
  const all = [...own, ...fromFolders];
  const dateColumn = chosenColumn(all, settings.dateColumn, "--date-column");
  const dates = dateColumn ? chosenDates(dateColumn) : findDates(own, fromFolders, hasHeader);
  const undated = all.filter((column) => !dates.columns.includes(column));
  const key =
    chosenColumn(undated, settings.assetColumn, "--asset-column") ?? findKey(undated, dates.columns, outline.body);

  const pairs = key || dateColumn ? undefined : pairRoles(own, dates, outline, settings);
  if (pairs) return pairs;

  const id = key && settings.assetColumn === undefined ? findId(key, undated) : undefined;
  const others = undated.filter((column) => column !== key && column !== id && column.index < own.length);
  const otherDates = others.filter((column) => column.mostly("date"));
  const leader = own.find(({ isEmpty }) => !isEmpty);
  const leads = (column: Profile): boolean => column === leader && (hasHeader || column.counts());
  const isAlone =
    undated.filter(({ isEmpty, name, index }) => index < own.length && (!isEmpty || name !== "")).length <= 1;
  const counters = isAlone ? [] : others.filter((column) => isRowNumbers(column, leads(column)));
  const isWanted = ({ name }: Profile): boolean => isAlone || settings.columns?.includes(name) === true;
  const spent = new Set([
    ...otherDates,
    ...counters,
    ...others.filter((column) => isIdentifier(column) && !isWanted(column)),
  ]);
  const rest = others.filter((column) => !spent.has(column));
  const common = { dates: indicesOf(dates.columns), numericDates: dates.numeric, rowNumbers: counters[0]?.index };
  const chosenValue = (): Profile | undefined =>
    chosenColumn(
      undated.filter(({ index }) => index < own.length),
      settings.valueColumn,
      "--value-column",
    );
  if (!key) {
    const values = wideValues(rest, outline, chosenValue, settings);
    return { ...common, ...values, form: "wide", otherDates: dateColumn ? [] : indicesOf(otherDates) };
  }
  const chosen = chosenValue();
  if (dates.columns.length === 0) {
    throw ambiguous(
      `The table is long, with assets in ${quote(key.name)}, but no column of dates lines their periods up. Name one with --date-column.`,
    );
  }
  const { column, isPicked } = chosen ? { column: chosen, isPicked: false } : findValue(rest, settings);
  const fields = isPicked ? [column.name] : undefined;
  return { ...common, form: "long", otherDates: [], key: key.index, id: id?.index, values: [column.index], fields };
}
