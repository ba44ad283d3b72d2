/** Tables that lie side by side, each with its own column of dates. Terminals export several assets so. */
import { isNumeric } from "../cells/kinds.js";
import type { ReadSettings } from "../options.js";
import { onePerAsset } from "./bars.js";
import { chosenDates, type DateColumns } from "./dateColumns.js";
import { fieldKind } from "./fields.js";
import { DATE_NAME, namesNoAsset } from "./headings.js";
import type { Outline } from "./outline.js";
import type { Roles } from "./plan.js";
import type { Profile } from "./profile.js";
import { FIELD_CODE } from "./stackedHeader.js";

interface Group {
  dates: Profile;
  values: Profile[];
}

/** A heading without the number that pandas and R add to a repeated one. */
const unnumbered = (name: string): string => name.replace(/(\.+|[_ ])?\d+$/, "");

const isField = ({ word }: Profile): boolean => {
  const plain = word.replace(/\.+\d+$/, "");
  return fieldKind(plain) !== undefined || FIELD_CODE.test(plain) || namesNoAsset(plain);
};

function groupsOf(own: Profile[], { columns: [first, ...more], numeric }: DateColumns): Group[] {
  const holdsDates = (column: Profile): boolean =>
    numeric
      ? DATE_NAME.test(unnumbered(column.word)) && chosenDates(column).numeric === numeric
      : column.mostly("date");
  const groups: Group[] = [];
  for (const column of first && more.length === 0 ? own : []) {
    if (column === first || holdsDates(column)) groups.push({ dates: column, values: [] });
    else if (column.kinds.some(isNumeric) || (column.isEmpty && column.name !== "")) groups.at(-1)?.values.push(column);
  }
  return groups.every(({ values }) => values.length > 0) ? groups : [];
}

/**
 * Whether some groups are separate tables: "Date" twice, or "Date A" and "Date B", but not "Trade date" and "Settlement
 * date".
 */
function areAlike(groups: Group[]): boolean {
  const stemOf = ({ dates, values }: Group): string =>
    unnumbered(dates.word.toLowerCase().replace(values[0].word.toLowerCase(), "")).replace(/\P{L}/gu, "");
  const fieldsOf = ({ values }: Group): string => values.map(({ word }) => unnumbered(word)).join();
  const share = (trait: (group: Group) => string): boolean => new Set(groups.map(trait)).size === 1;
  const shareFields = groups[0].values.every(isField) && share(fieldsOf);
  return share(({ dates }) => unnumbered(dates.word)) || share(stemOf) || shareFields;
}

export function pairRoles(
  own: Profile[],
  dates: DateColumns,
  { header, above = [] }: Outline,
  settings: ReadSettings,
): Roles | undefined {
  const groups = groupsOf(own, dates);
  const isTerminals = groups.length === 1 && groups[0].values.every(({ name }) => FIELD_CODE.test(name));
  if ((groups.length < 2 && !isTerminals) || !areAlike(groups)) return undefined;
  const titles = above
    .filter((row) => row !== header)
    .findLast((row) => groups.every((group) => row.texts[group.dates.index] || row.texts[group.values[0].index]));
  const titleOf = ({ dates: { index, name, word }, values }: Group): string =>
    titles?.texts[values[0].index] || titles?.texts[index] || (DATE_NAME.test(unnumbered(word)) ? "" : name);
  const hasTitles = groups.every((group) => titleOf(group) !== "" && group.values.every(isField));
  // A title over each of several columns is a stacked header.
  if (isTerminals && (!hasTitles || groups[0].values.slice(1).some(({ index }) => titles?.texts[index])))
    return undefined;

  const columns = groups.flatMap((group) =>
    group.values.map(({ index, name }) => ({
      index,
      asset: hasTitles ? titleOf(group) : name || `column ${index + 1}`,
      field: name,
      kind: hasTitles ? fieldKind(name) : undefined,
    })),
  );
  return {
    ...onePerAsset(columns, settings),
    form: "pairs",
    dates: groups.map((group) => group.dates.index),
    numericDates: dates.numeric,
    otherDates: [],
    headerLines: hasTitles && titles ? [titles.line] : undefined,
  };
}
