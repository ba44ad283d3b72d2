/** Finds the columns that date the rows. */
import { DAY } from "../../data/dates.js";
import { asFlag, msg } from "../../message.js";
import { quote } from "../../text.js";
import { isUnixTime, NUMERIC_DATES, PERIOD_NUMBERS, stampOf } from "../cells/dates.js";
import { isNumeric } from "../cells/kinds.js";
import { ambiguous } from "../problems.js";
import { DATE_NAME, DATE_PART_NAMES, KEY_NAMES, LOAD_TIME_NAME } from "./headings.js";
import { wholeYearOf } from "./periodHeadings.js";
import { firstNamed, type Profile } from "./profile.js";
import { isRowNumbers } from "./rowNumbers.js";

export interface DateColumns {
  /** One, or the parts of a date from the year down. */
  columns: Profile[];
  /** The key in NUMERIC_DATES, or PERIOD_NUMBERS, where the dates are bare numbers. */
  numeric?: string;
  /** Whether the table is a calendar that was melted into rows of year, month and value. */
  isMelted?: boolean;
}

type Rule = (columns: Profile[], hasHeader: boolean) => DateColumns | undefined;

const hasDateName = ({ word }: Profile): boolean => DATE_NAME.test(word);

/** Whether a column holds the time at which its row was loaded, and not the date of the value. */
export const isLoadTime = (column: Profile): boolean =>
  LOAD_TIME_NAME.test(column.word) && (isSpelled(column) || column.always(/^1\d{9}(\d{3}){0,3}$/));

function isSpelled(column: Profile): boolean {
  return (column.has("date") && !column.has("number")) || column.mostly("date");
}

/** The kind of numeric date that a column holds. Unless it is `named` as dates, it must look the part. */
function numericKind(column: Profile, named: boolean): string | undefined {
  if (!column.mostly(isNumeric)) return undefined;
  const numbers = column.numbers();
  // One bad cell must not turn a column of dates into an asset. It gets its own error later.
  const fits = (kind: string): boolean =>
    numbers.filter((value) => !Number.isNaN(NUMERIC_DATES[kind](value))).length >=
    (kind.startsWith("yyyymm") ? 0.6 : 1) * numbers.length;
  const kind = Object.keys(NUMERIC_DATES).find(fits);
  if (!kind || named || kind === "yyyymmdd") return kind;
  const steps = column.steps();
  if (!steps.every((step) => step >= 0) && !steps.every((step) => step <= 0)) return undefined;
  // No price is as large as Unix milliseconds, and none near Unix seconds rises or falls for ten rows on end.
  const isTooLargeForPrice = numbers[0] > 1e11;
  const neverRests = steps.length >= 10 && !steps.includes(0);
  const mayBeUnixTime = isUnixTime(kind) && !column.has("number");
  const isSurelyTime = mayBeUnixTime && (isTooLargeForPrice || neverRests);
  if (kind === "yyyymm" || (isSurelyTime && steps.length > 0)) return kind;
  // Prices can lie in the same ranges, but not in whole and even steps, which allow for weekends and short months.
  const sizes = steps.map(Math.abs);
  const isEven = Math.max(...sizes) <= (kind === "years" ? 1 : 5) * Math.min(...sizes) && !sizes.includes(0);
  return steps.length >= 2 && isEven && column.kinds.every((each) => each === "whole") ? kind : undefined;
}

function isClock(column: Profile): boolean {
  return (
    column.always(/^\d\d?:\d\d/) || (/^time$/i.test(column.word) && column.always(/^([01]\d|2[0-3])([0-5]\d){2}$/))
  );
}

/** 2025-01-31, perhaps with 09:30 in another column. */
const spelledDates: Rule = (columns) => {
  const isMonthDotYear = (column: Profile): boolean =>
    hasDateName(column) && column.always(/^(0\d|1[0-2])\.(19|20)\d\d$/);
  const candidates = columns.filter((column) => isSpelled(column) || isMonthDotYear(column));
  const dates = candidates.find(hasDateName) ?? candidates.find((column) => !isLoadTime(column)) ?? candidates[0];
  const clock = dates && columns.find(isClock);
  return dates && { columns: clock ? [dates, clock] : [dates] };
};

function namesMonths({ texts }: Profile): boolean {
  const distinct = [...new Set(texts)];
  return distinct.length === 12 && wholeYearOf(distinct) !== undefined;
}

/** A year, a month and perhaps a day, each in a column of its own. */
const dateParts: Rule = (columns) => {
  const [year, month, day] = Object.values(DATE_PART_NAMES).map((pattern) => firstNamed(columns, [pattern]));
  if (!year || numericKind(year, true) !== "years") return undefined;
  if (!month) {
    const names = year.repeats && columns.find((column) => column.mostly("text") && namesMonths(column));
    return names ? { columns: [year, names], isMelted: true } : undefined;
  }
  return { columns: day?.mostly("whole") ? [year, month, day] : [year, month] };
};

/** 20250131 or Unix time, under a name for dates or at the left edge. */
const numericDates: Rule = (columns, hasHeader) => {
  const used = columns.filter(({ isEmpty }) => !isEmpty);
  // Some column must be left to hold the values. One with a name may well be empty in the sample.
  const others = columns.filter(({ isEmpty, name }) => !isEmpty || name !== "").length - 1;
  const leading = used.slice(0, Math.min(used.length > 0 && isRowNumbers(used[0], true) ? 2 : 1, Math.max(others, 0)));
  for (const column of [...used.filter(hasDateName), ...leading]) {
    if (KEY_NAMES.some((pattern) => pattern.test(column.word))) continue;
    const numeric = numericKind(column, hasDateName(column) || (hasHeader && column.name === ""));
    const clock = numeric === "yyyymmdd" && columns.find(isClock);
    if (numeric) return clock ? { columns: [column, clock] } : { columns: [column], numeric };
  }
  return undefined;
};

/** Periods 1, 2, 3 that repeat beside a column of names. */
const periodNumbers: Rule = (columns) => {
  const periods = columns.find((column) => hasDateName(column) && column.mostly("whole") && column.repeats);
  return periods && columns.some((column) => column.mostly("text"))
    ? { columns: [periods], numeric: PERIOD_NUMBERS }
    : undefined;
};

export function chosenDates(column: Profile): DateColumns {
  return { columns: [column], numeric: isSpelled(column) ? undefined : (numericKind(column, true) ?? PERIOD_NUMBERS) };
}

/** Throws if a file's one date differs from its folder's, since it may be the day on which the file was written. */
function requireAgreement([own]: Profile[], folder: Profile): void {
  const daysOf = ({ texts }: Profile): number[] => texts.map((text) => (stampOf(text)?.times.ymd ?? Number.NaN) / DAY);
  const days = daysOf(own);
  const [day] = daysOf(folder);
  const isElsewhere = days.every((each) => Math.abs(each - days[0]) < 1 && Math.abs(each - day - 0.5) > 1.5);
  if (!isElsewhere || folder.texts[0].length < 10 || /(date|day)$/i.test(own.word)) return;
  throw ambiguous(
    msg`The dates in ${quote(own.name)} differ from that of the folder ${quote(`${folder.name}=…`)}. Name the right ones with ${asFlag("dateColumn")}.`,
  );
}

/** A folder's name, such as year=2025, counts only where the file has no dates of its own, or only the time of loading. */
export function findDates(given: Profile[], fromFolders: Profile[], hasHeader: boolean): DateColumns {
  const dated = fromFolders.find(hasDateName);
  const own = dated ? given.filter((column) => !isLoadTime(column)) : given;
  const spelled = dated?.has("date") && spelledDates(own, hasHeader);
  if (dated && spelled) requireAgreement(spelled.columns, dated);
  const all = [...own, ...fromFolders];
  const attempts: [Rule, Profile[]][] = [
    [spelledDates, own],
    [dateParts, own],
    [numericDates, own],
    [spelledDates, fromFolders.length > 0 ? all : []],
    [dateParts, all],
    [numericDates, fromFolders.length > 0 ? all : []],
    [periodNumbers, all],
  ];
  for (const [rule, columns] of attempts) {
    const found = rule(columns, hasHeader);
    if (found) return found;
  }
  return { columns: [] };
}
