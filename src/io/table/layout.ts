/** Decides what each column is for. Dates and row numbers are never taken for an asset. */
import { DownsideRiskError } from "../../errors.js";
import { quote } from "../../text.js";
import { NUMERIC_DATES, PERIOD_NUMBERS } from "../cells/dates.js";
import { isNumeric, type Kind } from "../cells/row.js";
import type { Settings } from "../options.js";
import { ambiguous, someNames } from "../problems.js";
import type { Outline } from "./header.js";
import type { SampleRow } from "./sample.js";

export interface Layout {
  /** "wide" has an asset per column, "long" a return per row, and "across" an asset per row with dates in the header. */
  form: "wide" | "long" | "across";
  /** Each column's heading, or "". */
  names: string[];
  /** The column of dates, or those of year, month and day. */
  dates: number[];
  /** The key in NUMERIC_DATES, where dates are bare numbers. */
  numericDates: string | undefined;
  /** Further columns of dates, which must repeat the first. */
  otherDates: number[];
  rowNumbers: number | undefined;
  /** The column that names the asset of a row. */
  key: number | undefined;
  values: number[];
}

const DATE_NAME =
  /^(trad(e|ing)|as.?of|price|nav|report(ing)?|observation|end|period|month|cal)?[ _]?(date|dates|datum|fecha|data|dt|datetime|time|timestamp|day|tag|month|monat|mois|period|periode|quarter|week|year|jahr|année|yyyymm(dd)?|日付|日期)([ _]?end(ing)?)?$/i;
const UNNAMED = /^(|#|unnamed: \d+|__index_level_\d+__|\.\.\.1|row\.?(names?|id)?|obs)$/i;
const COUNTER_NAME = /^(index|idx|id|no\.?|nr\.?|n|t|x|num(ber)?|line)$/i;
const KEY_NAMES = [
  /^(ticker|symbol|asset|tic|ric|unique_id)$/i,
  /^(permno|isin|cusip|sedol|gvkey|(asset|fund|security)[ _]?(id|name))$/i,
  /^(fund|fonds|security|stock|instrument|name|series|variable|id|code)$/i,
];
const RETURN_NAMES = [/^(total[ _])?(returns?|ret|rendite|value)$/i];
const PRICE_NAMES = [/^adj(usted)?[ _.]?(close|price)$/i, /^(close|price|prc|nav|kurs|value)$/i];

class Column {
  readonly index: number;
  readonly name: string;
  /** The cells that are neither empty nor missing. */
  readonly texts: string[] = [];
  readonly kinds: Kind[] = [];

  constructor(index: number, name: string, body: SampleRow[]) {
    this.index = index;
    this.name = name;
    for (const { kinds, texts } of body) {
      if (!kinds[index] || kinds[index] === "empty" || kinds[index] === "missing") continue;
      this.texts.push(texts[index]);
      this.kinds.push(kinds[index]);
    }
  }

  mostly(test: (kind: Kind) => boolean): boolean {
    return 2 * this.kinds.filter(test).length > this.kinds.length;
  }

  numbers(): number[] {
    return this.texts.filter((_, i) => isNumeric(this.kinds[i])).map((text) => Number(text.replace(",", ".")));
  }

  steps(): number[] {
    const numbers = this.numbers();
    return numbers.slice(1).map((value, i) => value - numbers[i]);
  }

  counts(): boolean {
    const steps = this.steps();
    return (
      this.mostly(isNumeric) &&
      this.numbers().every((value) => Number.isInteger(value) && value >= 0) &&
      steps.every((step) => step === steps[0] && Math.abs(step) === 1)
    );
  }

  /** The kind of numeric date that the column holds. Unless it is `named` as dates, it must look the part. */
  numericDates(named: boolean): string | undefined {
    const numbers = this.numbers();
    if (!this.mostly(isNumeric)) return undefined;
    // One bad cell must not turn a column of dates into an asset. It gets its own error later.
    const fits = (kind: string): boolean =>
      numbers.filter((value) => !Number.isNaN(NUMERIC_DATES[kind](value))).length >=
      (kind.startsWith("yyyymm") ? 0.6 : 1) * numbers.length;
    const kind = Object.keys(NUMERIC_DATES).find(fits);
    if (!kind || named || kind === "yyyymmdd") return kind;
    const steps = this.steps();
    if (!steps.every((step) => step >= 0) && !steps.every((step) => step <= 0)) return undefined;
    if (kind === "yyyymm") return kind;
    // Prices can lie in the same ranges, but not in whole and even steps, which allow for weekends and short months.
    const sizes = steps.map(Math.abs);
    const even = Math.max(...sizes) <= (kind === "years" ? 1 : 5) * Math.min(...sizes) && !sizes.includes(0);
    return steps.length >= 2 && even && this.kinds.every((each) => each === "whole") ? kind : undefined;
  }
}

function findColumn(columns: Column[], name: string | undefined, flag: string): Column | undefined {
  const found = columns.find((column) => column.name === name);
  if (found || name === undefined) return found;
  const known = someNames(columns.map((column) => column.name));
  throw new DownsideRiskError(
    "MISMATCH",
    `${flag} names ${quote(name)}, which is no column of the file. Its columns are ${known}.`,
  );
}

function firstNamed(columns: Column[], patterns: RegExp[]): Column | undefined {
  return patterns.flatMap((pattern) => columns.filter(({ name }) => pattern.test(name)))[0];
}

/** R's write.table leaves the row names out of the header, which makes it one cell short. */
function headings({ header, body }: Outline, width: number): string[] {
  const texts = header?.texts ?? [];
  const hasRowNames =
    body.every((row) => row.texts.length === texts.length + 1 && row.kinds[0] !== "number") &&
    body.some((row) => row.texts.at(-1) !== "") &&
    new Set(body.map((row) => row.texts[0])).size === body.length;
  const lacksFirst =
    header && hasRowNames && texts[0] !== "" && (!DATE_NAME.test(texts[0]) || body[0].kinds[1] === "date");
  return Array.from({ length: width }, (_, i) => texts[lacksFirst ? i - 1 : i] ?? "");
}

function isRowNumbers(column: Column, leads: boolean): boolean {
  const whole = column.mostly((kind) => kind === "whole");
  if (DATE_NAME.test(column.name) || (UNNAMED.test(column.name) && column.name !== "")) return whole;
  const numbers = column.numbers();
  const areIds = whole && !column.kinds.includes("number") && new Set(numbers).size === numbers.length;
  // An index may also be the level of a market.
  if (COUNTER_NAME.test(column.name)) return /^index$/i.test(column.name) ? column.counts() : areIds;
  const fromStart = numbers.length >= 3 && Math.min(...numbers) <= 1;
  return column.name === ""
    ? (leads && areIds) || (column.counts() && fromStart)
    : leads && column.counts() && fromStart;
}

interface Dates {
  columns: Column[];
  numeric?: string;
}

function findDates(columns: Column[], chosen: Column | undefined, hasHeader: boolean): Dates {
  const spelled = (column: Column): boolean =>
    (column.kinds.includes("date") && !column.kinds.includes("number")) || column.mostly((kind) => kind === "date");
  const dayFirst = (column: Column): boolean =>
    column.texts.length > 0 &&
    column.texts.every((text) => /^(0\d|1[0-2])\.(19|20)\d\d$/.test(text)) &&
    DATE_NAME.test(column.name);
  if (chosen)
    return { columns: [chosen], numeric: spelled(chosen) ? undefined : (chosen.numericDates(true) ?? PERIOD_NUMBERS) };
  const candidates = columns.filter((column) => spelled(column) || dayFirst(column));
  const text = candidates.find(({ name }) => DATE_NAME.test(name)) ?? candidates[0];
  const clock = columns.find(({ texts }) => texts.length > 0 && texts.every((each) => /^\d\d?:\d\d/.test(each)));
  if (text) return { columns: clock ? [text, clock] : [text] };

  const [year, month, day] = [/^(year|jahr)$/i, /^(month|monat)$/i, /^(day|tag)$/i].map((pattern) =>
    firstNamed(columns, [pattern]),
  );
  if (year && month && year.numericDates(true) === "years")
    return { columns: day?.mostly((kind) => kind === "whole") ? [year, month, day] : [year, month] };
  const used = columns.filter(({ texts }) => texts.length > 0);
  const named = used.filter(({ name }) => DATE_NAME.test(name));
  const leading = used.length > 1 ? used.slice(0, isRowNumbers(used[0], true) && used.length > 2 ? 2 : 1) : [];
  for (const column of [...named, ...leading]) {
    const numeric = KEY_NAMES.some((pattern) => pattern.test(column.name))
      ? undefined
      : column.numericDates(named.includes(column) || (hasHeader && column.name === ""));
    if (numeric) return { columns: [column], numeric };
  }
  const periods = named.find(
    (column) => column.mostly((kind) => kind === "whole") && new Set(column.texts).size < column.texts.length,
  );
  const isLong = columns.some((column) => column.mostly((kind) => kind === "text"));
  return periods && isLong ? { columns: [periods], numeric: PERIOD_NUMBERS } : { columns: [] };
}

/** The column that names each row's asset, if the table is long. */
function findKey(rest: Column[], dates: Column[], body: SampleRow[]): Column | undefined {
  const dateOf = (row: SampleRow): string => dates.map(({ index }) => row.texts[index]).join();
  const distinct = (keyOf: (row: SampleRow) => string): number => new Set(body.map(keyOf)).size;
  const repeats = ({ index }: Column): boolean => distinct((row) => row.texts[index]) < body.length;
  const datesRepeat = dates.length > 0 && distinct(dateOf) < body.length;
  // A column of fractions is an asset whatever its name. "NA" and "7203" are tickers, but unique ids are row numbers.
  const candidates = rest.filter((column) => {
    if (column.kinds.includes("number") || column.kinds.includes("date")) return false;
    if (column.kinds.includes("text") || KEY_NAMES[0].test(column.name)) return true;
    return column.texts.length === body.length && (datesRepeat || repeats(column));
  });
  const named = firstNamed(candidates, KEY_NAMES);
  if (named && (dates.length > 0 || repeats(named))) return named;
  const separates = ({ index }: Column): boolean =>
    distinct((row) => `${dateOf(row)},${row.texts[index]}`) === body.length;
  return datesRepeat
    ? candidates.find((column) => column.kinds.includes("text") && repeats(column) && separates(column))
    : undefined;
}

function findValue(rest: Column[], settings: Settings): Column {
  const numeric = rest.filter(
    (column) => column.kinds.some(isNumeric) || (column.name !== "" && column.texts.length === 0),
  );
  const value =
    firstNamed(rest, settings.prices ? PRICE_NAMES : RETURN_NAMES) ?? (numeric.length === 1 ? numeric[0] : undefined);
  if (value) return value;
  const candidates = someNames((numeric.length > 0 ? numeric : rest).map(({ name }) => name));
  throw ambiguous(
    `The table is long, and its ${settings.prices ? "prices" : "returns"} could be in any of ${candidates}. Name the column with --value-column.`,
  );
}

export function layoutOf(outline: Outline, settings: Settings): Layout {
  const { header, body } = outline;
  const used = (row: SampleRow): number => row.kinds.findLastIndex((kind) => kind !== "empty") + 1;
  const width = Math.max(header ? used(header) : Math.min(...body.map(({ texts }) => texts.length)), ...body.map(used));
  const names = headings(outline, width);
  const columns = names.map((name, index) => new Column(index, name, body));
  const indices = (some: Column[]): number[] => some.map(({ index }) => index);
  const none = { names, dates: [], numericDates: undefined, otherDates: [], rowNumbers: undefined, key: undefined };

  const across = columns.filter(({ index }) => header?.kinds[index] === "date");
  if (across.length >= 2 && !body.some(({ kinds }) => kinds.includes("date"))) {
    const key =
      findColumn(columns, settings.assetColumn, "--asset-column") ??
      firstNamed(columns, KEY_NAMES) ??
      columns.find((column) => column.texts.length > 0 && !across.includes(column));
    return { ...none, form: "across", key: key?.index, values: indices(across) };
  }

  const dates = findDates(columns, findColumn(columns, settings.dateColumn, "--date-column"), header !== undefined);
  let rest = columns.filter((column) => !dates.columns.includes(column));
  const key = findColumn(rest, settings.assetColumn, "--asset-column") ?? findKey(rest, dates.columns, body);
  const otherDates = rest.filter((column) => column !== key && column.mostly((kind) => kind === "date"));
  const leader = columns.find(({ texts }) => texts.length > 0);
  const withData = rest.filter(({ texts, name }) => texts.length > 0 || name !== "").length;
  const counters =
    withData > 1
      ? rest.filter(
          (column) =>
            column !== key && isRowNumbers(column, column === leader && (header !== undefined || column.counts())),
        )
      : [];
  const chosenValue = findColumn(rest, settings.valueColumn, "--value-column");
  rest = rest.filter((column) => column !== key && !otherDates.includes(column) && !counters.includes(column));

  const layout = {
    ...none,
    dates: indices(dates.columns),
    numericDates: dates.numeric,
    rowNumbers: counters[0]?.index,
  };
  if (!key) {
    return {
      ...layout,
      form: "wide",
      otherDates: settings.dateColumn === undefined ? indices(otherDates) : [],
      values: indices(chosenValue ? [chosenValue] : rest),
    };
  }
  if (dates.columns.length === 0) {
    throw ambiguous(
      `The table is long, with assets in ${quote(key.name)}, but no column of dates lines their periods up. Name one with --date-column.`,
    );
  }
  return { ...layout, form: "long", key: key.index, values: [(chosenValue ?? findValue(rest, settings)).index] };
}
