/** Decides what each column is for. Dates and row numbers are never taken for an asset. */

import { asFlag, msg, type Wording } from "../../message.js";
import { quote } from "../../text.js";
import type { ReadSettings } from "../options.js";
import { ambiguous } from "../problems.js";
import { acrossRoles } from "./across.js";
import { onePerAsset, type PickedColumns, pickBars } from "./bars.js";
import { chosenSum, type Term } from "./columnSum.js";
import { chosenDates, findDates, isLoadTime } from "./dateColumns.js";
import { FLAG_NAME } from "./headings.js";
import { findId, findKey, findValue } from "./longColumns.js";
import type { Outline } from "./outline.js";
import { pairRoles } from "./pairs.js";
import type { Roles } from "./plan.js";
import { chosenColumn, indicesOf, type Profile } from "./profile.js";
import { isIdentifier, isRowNumbers } from "./rowNumbers.js";
import { findStackedHeader } from "./stackedHeader.js";
import { accountValues, closingDates, type Statement, statementOf } from "./statement.js";

function wideValues(
  rest: Profile[],
  { above = [] }: Outline,
  chosen: () => Profile[] | undefined,
  settings: ReadSettings,
): PickedColumns & Pick<Roles, "headerLines"> {
  const holdsValues = (column: Profile): boolean =>
    !column.mostly("text") && (!column.isEmpty || above.some(({ texts }) => texts[column.index]));
  const stacked = above.length > 1 ? findStackedHeader(above, indicesOf(rest.filter(holdsValues))) : undefined;
  if (stacked) return { ...onePerAsset(stacked.columns, settings), headerLines: stacked.lines };
  const values = chosen();
  return values ? { values: indicesOf(values) } : pickBars(rest, settings);
}

/** The columns to skip, because they hold neither dates, names nor values. */
function skippedAmong(
  others: Profile[],
  own: Profile[],
  isAlone: boolean,
  hasHeader: boolean,
  settings: ReadSettings,
): { counters: Profile[]; skipped: Set<Profile> } {
  const leader = own.find(({ isEmpty }) => !isEmpty);
  const leads = (column: Profile): boolean => column === leader && (hasHeader || column.counts());
  const counters = isAlone ? [] : others.filter((column) => isRowNumbers(column, leads(column)));
  const isWanted = ({ name }: Profile): boolean => isAlone || settings.columns?.includes(name) === true;
  const isNoAsset = (column: Profile): boolean =>
    isIdentifier(column) || isLoadTime(column) || FLAG_NAME.test(column.name);
  const skipped = others.filter((column) => column.mostly("date") || (isNoAsset(column) && !isWanted(column)));
  return { counters, skipped: new Set([...counters, ...skipped]) };
}

/** `fromFolders` are the columns that the names of folders add. They can date or name a row, and are never values. */
export function findRoles(given: Profile[], fromFolders: Profile[], outline: Outline, settings: ReadSettings): Roles {
  const flow = chosenSum(given, settings.flowColumn, asFlag("flowColumn"));
  const across = flow.length === 0 && acrossRoles(given, outline, settings);
  if (across) return across;

  const hasHeader = outline.header !== undefined;
  const own = given.filter(({ index }) => !flow.some(({ column }) => column === index));
  const all = [...own, ...fromFolders];
  const dateColumn = chosenColumn(all, settings.dateColumn, asFlag("dateColumn")) ?? closingDates(own, settings);
  const dates = dateColumn ? chosenDates(dateColumn) : findDates(own, fromFolders, hasHeader);
  const undated = all.filter((column) => !dates.columns.includes(column));
  const key =
    chosenColumn(undated, settings.assetColumn, asFlag("assetColumn")) ??
    findKey(undated, dates.columns, outline.body, settings);

  const pairs = key || dateColumn || flow.length > 0 ? undefined : pairRoles(own, dates, outline, settings);
  if (pairs) return pairs;

  const id = key && settings.assetColumn === undefined ? findId(key, undated) : undefined;
  const inFile = undated.filter(({ index }) => index < given.length);
  const others = inFile.filter((column) => column !== key && column !== id);
  const isAlone = inFile.filter(({ isEmpty, name }) => !isEmpty || name !== "").length <= 1;
  const { counters, skipped } = skippedAmong(others, own, isAlone, hasHeader, settings);
  const rest = others.filter((column) => !skipped.has(column));
  const common = {
    dates: indicesOf(dates.columns),
    numericDates: dates.numeric,
    rowNumbers: counters[0]?.index,
  };
  let sum: Term[] = [];
  const statementFor = (values: number[]): Statement | undefined =>
    statementOf(others, values, { sum, flow }, settings);
  const chosenValues = (): Profile[] | undefined => {
    const terms = chosenSum(inFile, settings.valueColumn, asFlag("valueColumn"));
    const chosen = inFile.find(({ index }) => index === terms[0]?.column);
    if (terms.length > 1 || terms[0]?.sign < 0) sum = terms;
    return chosen ? [chosen] : accountValues(rest, key !== undefined, settings);
  };
  if (!key) {
    const picked = wideValues(rest, outline, chosenValues, settings);
    const otherDates = dateColumn ? [] : others.filter((column) => column.mostly("date") && !isLoadTime(column));
    const isOneSeries = dates.isMelted && picked.values.length === 1;
    return {
      ...common,
      ...picked,
      ...(isOneSeries && { assets: [""] }),
      form: "wide",
      statement: statementFor(picked.values),
      otherDates: indicesOf(otherDates),
    };
  }
  const [chosen] = chosenValues() ?? [];
  const lacks = (what: string, flag: Wording): Error =>
    ambiguous(msg`The table is long, with assets in ${quote(key.name)}, but no column ${what}. Name one with ${flag}.`);
  if (dates.columns.length === 0) throw lacks("of dates lines their periods up", asFlag("dateColumn"));
  if (!chosen && rest.length === 0) throw lacks("seems to hold their values", asFlag("valueColumn"));
  const { column, isPicked } = chosen ? { column: chosen, isPicked: false } : findValue(rest, settings);
  const fields = isPicked ? [column.name] : undefined;
  return {
    ...common,
    form: "long",
    otherDates: [],
    key: key.index,
    id: id?.index,
    values: [column.index],
    statement: statementFor([column.index]),
    fields,
    field: column.word,
  };
}
