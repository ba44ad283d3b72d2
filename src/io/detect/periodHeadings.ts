/** Headings that stand for periods of time, and not for assets. */
import { NUMERIC_DATES, stampOf } from "../cells/dates.js";
import { commonMonth, monthsAmong, withoutAccents } from "../cells/months.js";

const YEAR = /^(?:[FC]Y ?|YTD |X)?((?:1[89]|2[01])\d\d)(?:年|년|\.0| ?[*†‡¹²³]+| ?\(\w\)| ?\(?YTD\)?\**| \[YR\d+\])?$/i;

/** The year in a label such as "2023", "2023*" or "2024 YTD". */
export function yearOf(text: string): string | undefined {
  return YEAR.exec(text)?.[1];
}

const areConsecutive = (numbers: number[]): boolean =>
  numbers.length > 1 && [1, -1].some((step) => numbers.every((each, i) => each === numbers[0] + step * i));

/** The key in NUMERIC_DATES for whole numbers that run like dates. Tickers and prices do not. */
export function numericPeriods(texts: string[]): string | undefined {
  if (texts.length < 2 || !texts.every((text) => /^\d+$/.test(text))) return undefined;
  const numbers = texts.map(Number);
  const kind = ["yyyymmdd", "yyyymm", "years"].find((each) => !numbers.map(NUMERIC_DATES[each]).includes(Number.NaN));
  const isOrdered = [1, -1].some((sign) => numbers.every((each, i) => i === 0 || sign * (each - numbers[i - 1]) > 0));
  return (kind === "years" ? areConsecutive(numbers) : isOrdered) ? kind : undefined;
}

export const areYears = (texts: string[]): boolean => areConsecutive(texts.map((text) => Number(yearOf(text))));

/** A heading such as "Return (Jan 2025)" or "ret_2025_01", as its date and its other words. */
export function splitDate(heading: string): { date: string; field: string } | undefined {
  if (!/\d\d/.test(heading) || heading.length > 100) return undefined;
  // R puts an X before a name that starts with a digit.
  const words = heading
    .replace(/^X(?=\d{4})/, "")
    .split(/[\s_()[\]]+|:\s/)
    .filter(Boolean);
  for (let length = Math.min(words.length, 4); length > 0; length--) {
    for (let first = 0; first + length <= words.length; first++) {
      const own = words.slice(first, first + length);
      const date = [own.join(" "), own.join("-")].find(stampOf) ?? (length === 1 ? yearOf(own[0]) : undefined);
      if (date) return { date, field: words.toSpliced(first, length).join(" ") };
    }
  }
  return undefined;
}

const CHINESE = "一 二 三 四 五 六 七 八 九 十 十一 十二".split(" ");
/** The months' initials in English and its neighbours, in Spanish and in Italian. */
const INITIALS = /^(JFMAMJJ|EFMAMJJ|GFMAMGL)ASOND$/i;

/** 1 to 12 for "3", "M03", "3月" or "三月", and else 0. */
function numberedMonth(text: string): number {
  const plain = text.normalize("NFKC");
  const month = Number(
    /^[MX]?(\d\d?)(?:\.0| ?月份?|월)?$/i.exec(plain)?.[1] ?? CHINESE.indexOf(plain.replace(/月份?$/, "")) + 1,
  );
  return month <= 12 ? month : 0;
}

function monthsByInitial(texts: string[]): number[] {
  const first = texts.findIndex((_, i) => INITIALS.test(texts.slice(i, i + 12).join("")));
  return texts.map((_, i) => (first >= 0 && i >= first && i < first + 12 ? i - first + 1 : 0));
}

/** Each way to write the months. Names come last, since rare ones are slow to look up. */
const MONTH_SPELLINGS: ((texts: string[]) => number[])[] = [
  (texts) => (texts.some((text) => /^(0|1[3-9]|[2-9]\d)$/.test(text)) ? [] : texts.map(numberedMonth)),
  monthsByInitial,
  (texts) => (texts.filter((text) => /^\D+$/.test(text)).length >= 12 ? monthsAmong(texts) : []),
];

/** Where some headings make up a whole year: the month of each, or 0. */
export function wholeYearOf(texts: string[]): number[] | undefined {
  for (const monthsOf of MONTH_SPELLINGS) {
    const months = monthsOf(texts);
    if (new Set(months.filter(Boolean)).size === 12) return months;
  }
  return undefined;
}

/** Two or three groups of digits, one of them a year, or three that are parted as in a date. */
const DATE_LIKE =
  /(?<!\d)((19|20)\d\d\D{1,4}\d\d?|\d\d?\D{1,12}(19|20)\d\d|(19|20)\d\d[01]\d([0-3]\d)?|\d\d?[-/.]\w{1,9}[-/.]\d\d)(?!\d)/;

/** Headings that could be parts of a year. Beside dates they are more likely "Target 2030", or quartiles. */
const PART_OF_YEAR = /(?<!\d)(19|20)\d\d(?!\d)|^(Q[1-4]|[1-4]Q|H[12]|M\d\d?)$/i;

/** Whether most names look like dates, months or years. `hasDates` says that the rows are under a year apart. */
export function lookLikePeriods(names: readonly string[], hasDates: boolean): boolean {
  const some = names.slice(0, 200);
  const signs: ((name: string) => unknown)[] = [
    yearOf,
    (name) => DATE_LIKE.test(name) || /[\d一二三四五六七八九十] ?[月월年]/.test(name),
    (name) => !hasDates && PART_OF_YEAR.test(name),
    (name) => some.length > 2 && /^\D{3,10}$/.test(name) && commonMonth(withoutAccents(name).replace(".", "")),
    (name) => /^[a-z]{3,9}\W?\d{2,4}$/i.test(name) && commonMonth(name.replace(/\W?\d+/, "").toLowerCase()),
  ];
  const count = some.filter((name) => signs.some((shows) => shows(name))).length;
  return 2 * count > some.length;
}
