/** From a sample to a plan, in phases: the outline of the table, its headings, the roles of its columns, the decimal mark. */

import { DAY } from "../../data/dates.js";
import { unknownAsset } from "../../data/names.js";
import { DownsideRiskError } from "../../errors.js";
import { stampOf } from "../cells/dates.js";
import { isNumeric, kindOf } from "../cells/kinds.js";
import type { Context, Decoder } from "../decode/batch.js";
import { rowOf } from "../decode/row.js";
import { spelledAs } from "../names.js";
import type { ReadSettings } from "../options.js";
import { tooManyCells, unreadable } from "../problems.js";
import { bareBarFields } from "./bareBars.js";
import { findMark } from "./decimalMark.js";
import { fieldKind } from "./fields.js";
import type { FolderColumn } from "./folders.js";
import { DATE_NAME } from "./headings.js";
import { holdsData, type Outline, outlineOf } from "./outline.js";
import type { ReadPlan, Roles } from "./plan.js";
import { Profile } from "./profile.js";
import { findRoles } from "./roles.js";
import { RowSample, type SampleRow, sampleRow } from "./sample.js";
import { calendarAsRows, loneLineAsColumn } from "./turn.js";

/** A file whose first rows have the pattern of the file before it takes that file's plan. */
const PATTERN_ROWS = 4;

/** Any other is planned from so many rows, if that gives the same plan. */
const GLANCE_ROWS = 24;

function outlineFor({ names }: Decoder, sample: RowSample, isDatedByFolder: boolean, settings: ReadSettings): Outline {
  const [first, ...rest] = sample.rows.filter(({ filled }) => filled);
  // With its date in a folder's name, a row without a value is all text, and would pass for the header.
  const isPartition = isDatedByFolder && !names && settings.header === undefined;
  const startsWithText = rest.length > 0 && !holdsData(first);
  if (isPartition && startsWithText && rest.every(({ texts }) => texts.length === first.texts.length))
    return { header: first, body: rest };
  if (!names) return outlineOf(sample.rows, settings.header);
  if (!sample.hasRows) throw unreadable("The file holds no rows.");
  return { header: sampleRow(rowOf(0, names), []), body: sample.rows.filter(({ filled }) => filled) };
}

/** R's write.table leaves the row names out of the header, which makes it one cell short. */
function lacksFirstHeading({ header, body }: Outline): boolean {
  if (!header || header.texts[0] === "") return false;
  const hasRowNames =
    body.every((row) => row.texts.length === header.texts.length + 1 && row.kinds[0] !== "number") &&
    body.some((row) => row.texts.at(-1) !== "") &&
    new Set(body.map((row) => row.texts[0])).size === body.length;
  return hasRowNames && (!DATE_NAME.test(header.texts[0]) || body[0].kinds[1] === "date");
}

function headingsOf(outline: Outline): string[] {
  const { header, body } = outline;
  const used = (row: SampleRow): number => row.kinds.findLastIndex((kind) => kind !== "empty") + 1;
  const width = Math.max(header ? used(header) : Math.min(...body.map(({ texts }) => texts.length)), ...body.map(used));
  const shift = +lacksFirstHeading(outline);
  return Array.from({ length: width }, (_, column) => header?.texts[column - shift] ?? "");
}

function withConstants(row: SampleRow, width: number, constants: string[]): SampleRow {
  const own = <Item>(items: Item[], filler: Item): Item[] =>
    Array.from({ length: width }, (_, i) => items[i] ?? filler);
  const kinds = constants.map((text) => kindOf(text, []));
  return { ...row, texts: [...own(row.texts, ""), ...constants], kinds: [...own(row.kinds, "empty"), ...kinds] };
}

/** In a wide table with names, the columns that `columns` leaves out are never read. */
function pickedValues(
  { form, values, assets }: Roles,
  headings: string[],
  hasHeader: boolean,
  settings: ReadSettings,
): number[] {
  const { columns, joins } = settings;
  const headingsAreAssets = form === "wide" && !assets && hasHeader;
  const isNamedByFile = joins && values.length === 1;
  if (!headingsAreAssets || !columns || isNamedByFile) return values;
  const names = spelledAs(headings, columns);
  const wanted = new Set(names);
  const known = new Set(headings);
  const absent = joins || known.has("") ? undefined : names.find((name) => !known.has(name));
  if (absent !== undefined)
    throw unknownAsset(
      absent,
      values.map((column) => headings[column]),
    );
  return values.filter((column) => wanted.has(headings[column]) || headings[column] === "");
}

/** The heading of a file's one series, if it is a word such as "Close" that another file may have too. */
function loneField({ values }: Roles, profiles: Profile[]): string | undefined {
  return values.length === 1 && fieldKind(profiles[values[0]].word) ? profiles[values[0]].word : undefined;
}

function areAtMidnight({ periods, dates }: Roles, body: SampleRow[]): boolean {
  const texts = periods ?? body.map((row) => row.texts[dates[0]] ?? "");
  return texts.every((text) => {
    const { times, offset = 0 } = (text.includes(":") && stampOf(text)) || { times: {} };
    return Object.values(times).every((time) => (time + offset) % DAY === 0);
  });
}

function planOf(decoder: Decoder, sample: RowSample, folders: FolderColumn[], settings: ReadSettings): ReadPlan {
  const outline = outlineFor(
    decoder,
    sample,
    folders.some(({ text }) => kindOf(text, []) === "date"),
    settings,
  );
  const { header } = outline;
  const own = headingsOf(outline);
  const width = own.length;
  const added = folders.filter(({ name }) => !own.some((heading) => heading.toLowerCase() === name.toLowerCase()));
  const constants = added.map(({ text }) => text);
  const headings = [...own, ...added.map(({ name }) => name)];
  // Rows of nothing but nulls are in no sample, and still have what their folders say.
  const rows = outline.body.length > 0 ? outline.body : [sampleRow(rowOf(1, []), [])];
  const body = added.length > 0 ? rows.map((row) => withConstants(row, width, constants)) : outline.body;
  const words = header ? [] : bareBarFields(outline.body);
  const profiles = headings.map((name, column) => new Profile(column, name, body, words[column]));
  const roles = findRoles(profiles.slice(0, width), profiles.slice(width), { ...outline, body }, settings);

  const overflow =
    header &&
    own[0] === header.texts[0] &&
    outline.body.find(({ kinds }) => kinds.slice(header.texts.length).some(isNumeric));
  if (overflow) throw tooManyCells(overflow.line, overflow.texts.length, header.texts.length);
  return {
    ...roles,
    values: pickedValues(roles, own, header !== undefined, settings),
    field: roles.field ?? loneField(roles, profiles),
    candidates: roles.values,
    headings,
    width,
    constants,
    headerLine: header?.line,
    firstLine: decoder.names ? 1 : body[0].line,
    mark: findMark(body, roles.values, settings, decoder.usualMark),
    countsFrom1904: decoder.countsFrom1904 === true,
    atMidnight: areAtMidnight(roles, body),
  };
}

/** A plan as text, without what its folders say. Two files with the same signature are read alike. */
export const signatureOf = (plan: ReadPlan | undefined): string =>
  JSON.stringify({ ...plan, constants: [], likeness: undefined });

/** The headings, the kind of each cell, and which names and dates repeat the cell above them. */
function patternOf({ names }: Decoder, rows: SampleRow[], folders: FolderColumn[]): string {
  const repeats = (row: number, cell: number): boolean => rows[row].texts[cell] === rows[row - 1]?.texts[cell];
  const cells = rows.map(({ kinds, line }, row) => [
    line,
    kinds.map((kind, cell) => (kind !== "number" && repeats(row, cell) ? `same ${kind}` : kind)),
  ]);
  const ofFolders = folders.map(({ name, text }) => [name, kindOf(text, [])]);
  return JSON.stringify([names ?? rows[0]?.texts, cells, ofFolders]);
}

/** The previous plan for a file of the same pattern. It must be that of a plain table with spelled dates. */
function reused(
  previous: ReadPlan,
  decoder: Decoder,
  rows: SampleRow[],
  folders: FolderColumn[],
  settings: ReadSettings,
): ReadPlan | undefined {
  const { form, dates, numericDates, rowNumbers, firstLine, headings, width, values } = previous;
  const hasSpelledDates = dates.length > 0 && !numericDates && rowNumbers === undefined;
  const body = rows.filter(({ line }) => line >= firstLine);
  const isPlain = (form === "wide" || form === "long") && hasSpelledDates && body.length > 1;
  if (!isPlain || findMark(body, values, settings, decoder.usualMark) !== previous.mark) return undefined;
  if (areAtMidnight(previous, body) !== previous.atMidnight) return undefined;
  const constants = headings.slice(width).map((heading) => folders.find(({ name }) => name === heading)?.text ?? "");
  return constants.some((text) => text.includes(":")) ? undefined : { ...previous, constants };
}

/** The plan from a short sample, if it equals the previous file's. That spares a full sample for each of many files. */
function confirmed(previous: ReadPlan, plan: () => ReadPlan): ReadPlan | undefined {
  try {
    const found = plan();
    return signatureOf(found) === signatureOf(previous) ? found : undefined;
  } catch (error) {
    if (error instanceof DownsideRiskError) return undefined;
    throw error;
  }
}

export interface Detected {
  decoder: Decoder;
  plan: ReadPlan;
  /** Whether it is a long table whose first rows are of one asset, as they are if it is sorted by asset. */
  startsByAsset?: boolean;
}

/** Finds a file's plan. Undefined for one of several files that has no rows, such as an empty partition. */
export async function detect(
  decoder: Decoder,
  context: Context,
  folders: FolderColumn[],
  previous?: ReadPlan,
): Promise<Detected | undefined> {
  const { settings } = context;
  const sample = new RowSample(decoder, settings);
  await sample.extend(PATTERN_ROWS);
  const firstRows = sample.rows.slice();
  const likeness = { dialect: decoder.dialect, pattern: settings.joins ? patternOf(decoder, firstRows, folders) : "" };
  const isAlike = previous?.likeness?.pattern === likeness.pattern;
  const known = isAlike && reused(previous, decoder, firstRows, folders, settings);
  if (known) return { decoder, plan: { ...known, likeness } };
  await sample.extend(previous && GLANCE_ROWS);
  const areNames = (kinds: SampleRow["kinds"]): boolean => !kinds.some(isNumeric) && !kinds.includes("date");
  const isOnlyNames = sample.rows.every(({ kinds, filled }, i) => !filled || (i === 0 && areNames(kinds)));
  if (settings.joins && sample.isWhole && (decoder.names ? !sample.hasRows : isOnlyNames)) return undefined;
  const calendar = await calendarAsRows(decoder, sample, context);
  if (calendar) return calendar;
  const glanced = previous && confirmed(previous, () => planOf(decoder, sample, folders, settings));
  if (glanced) return { decoder, plan: { ...glanced, likeness } };

  await sample.extend();
  await context.pace?.();
  const turned = loneLineAsColumn(decoder, sample, context);
  if (turned) return detect(turned, context, folders);
  const plan = { ...planOf(decoder, sample, folders, settings), likeness };
  const [first, second] = sample.rows.filter(({ line }) => line >= plan.firstLine);
  const startsByAsset = plan.key !== undefined && first?.texts[plan.key] === second?.texts[plan.key];
  return { decoder, plan, startsByAsset };
}
