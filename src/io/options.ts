import { readNames } from "../data/names.js";
import { readTimeZone } from "../data/timeZone.js";
import { DownsideRiskError } from "../errors.js";
import { badOption, choice, flag, numberIn, POSITIVE, readOptions, wholeNumber } from "../options.js";
import { GAPS, type PriceRules } from "../series/priceConverter.js";
import type { ReadWarning, Warn } from "./problems.js";

export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const;
export const DECIMAL_MARKS = [".", ","] as const;
export const DUPLICATES = ["first", "last"] as const;
export const IDLE_DAYS = ["weekdays", "days"] as const;

export type DateOrder = (typeof DATE_ORDERS)[number];
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

/** Each option is a flag of the command too: `dateOrder` is `--date-order`. */
export interface ReadOptions {
  /** The values are prices. The result holds their returns. */
  prices?: boolean;
  /** With `prices`: logarithmic returns. */
  log?: boolean;
  /** With `prices`: what a period without a price does. The default, "bridge", takes each return from the asset's previous price. */
  gaps?: PriceRules["gaps"];
  /** With `prices`: a price of 0 that no positive price follows is a return of −100%. */
  totalLoss?: boolean;
  /** The values are an account's, after each date's deposits (positive) and withdrawals in this column. */
  flowColumn?: string;
  /** The values are profits in money, on this starting capital. Rows of one date add up. */
  capital?: number;
  /** A day of this kind within an asset's life that has no row gets a return of 0. Times are gathered into days. */
  idle?: (typeof IDLE_DAYS)[number];
  /** An IANA name. Instants become wall-clock times there. */
  timeZone?: string;
  /** Numbers without a percent sign are percentages. */
  percent?: boolean;
  /** Further spellings of a missing value. */
  na?: string | number | readonly (string | number)[];
  /** Read only these assets, in this order. */
  columns?: readonly string[];
  /** The rest settle what a file leaves open. */
  dateOrder?: DateOrder;
  decimal?: DecimalMark;
  delimiter?: string;
  encoding?: string;
  /** The line that holds the names, counted from 1, or 0 for none. */
  header?: number;
  dateColumn?: string;
  /** In a long table, the columns of the asset names and of the returns. */
  assetColumn?: string;
  valueColumn?: string;
  /** Which to keep where a date or a name appears twice. */
  duplicates?: (typeof DUPLICATES)[number];
  /** A line with too few cells lacks its last ones. */
  ragged?: boolean;
  sheet?: string;
  /** Hears of everything that was skipped or looks wrong. The default is `console.warn`. */
  onWarning?: (warning: ReadWarning) => void;
}

export interface Settings extends Omit<ReadOptions, "na" | "onWarning" | keyof PriceRules>, PriceRules {
  na: string[];
  warn: Warn;
  /** The analysis takes the values as they are, prices too, and knows itself whether the order of the periods matters. */
  forAnalysis: boolean;
  signal?: AbortSignal;
  /** Whether the file is one of several. */
  joins: boolean;
  /** Whether it came in a list or a folder, even as the only one. */
  isListed: boolean;
  /** Columns that the caller takes a target from. Among prices, they may hold rates. */
  rates: string[];
  /** The encoding to try first for a text that is not UTF-8. */
  likelyEncoding?: string;
  /** Whether the plain close comes before the adjusted one. */
  skipsAdjusted?: boolean;
  /** Whether the file's returns are logarithmic. */
  areLogs?: boolean;
  /** The one of `rates` that is a benchmark. */
  benchmark?: string;
}

const TEXTS = ["delimiter", "encoding", "dateColumn", "assetColumn", "valueColumn", "flowColumn", "sheet"] as const;

export const READ_OPTIONS = [
  "prices",
  "log",
  "gaps",
  "totalLoss",
  "timeZone",
  "percent",
  "na",
  "columns",
  "dateOrder",
  "decimal",
  "header",
  "duplicates",
  "ragged",
  "capital",
  "idle",
  ...TEXTS,
] as const;

/** The options that say what the values are, each with its flag. A value can be only one thing. */
const KINDS = { prices: "--prices", percent: "--percent", flowColumn: "--flow-column", capital: "--capital" };

function knownEncoding(label: string): boolean {
  try {
    return Boolean(new TextDecoder(label));
  } catch {
    return false;
  }
}

export function readSettings(given: unknown): Settings {
  const options = readOptions(given, [...READ_OPTIONS, "onWarning"], "readReturns");
  for (const name of TEXTS) {
    if (options[name] !== undefined && typeof options[name] !== "string")
      throw badOption(name, options[name], "a string");
  }
  const {
    na = [],
    onWarning = ({ message }: ReadWarning) => console.warn(`downside-risk: ${message}`),
    ...rest
  } = options as ReadOptions;
  const tokens = [na].flat();
  if (!tokens.every((token) => typeof token === "string" || typeof token === "number")) {
    throw badOption("na", na, "a string, a number or an array of them");
  }
  if (typeof onWarning !== "function") throw badOption("onWarning", onWarning, "a function");
  if (rest.delimiter !== undefined && !/^[\t !#$&*,/:;@^|~]$/.test(rest.delimiter)) {
    throw badOption("delimiter", rest.delimiter, "a tab, a space or one punctuation mark such as , ; |");
  }
  if (rest.encoding !== undefined && !knownEncoding(rest.encoding)) {
    throw badOption("encoding", rest.encoding, 'the name of an encoding, such as "windows-1250" or "shift_jis"');
  }
  const kinds = Object.entries(KINDS).flatMap(([name, word]) => (options[name as keyof typeof KINDS] ? [word] : []));
  if (kinds.length > 1) {
    throw new DownsideRiskError(
      "INVALID_OPTION",
      `${kinds[0]} and ${kinds[1]} do not go together: each says what the values are. Remove one of them.`,
    );
  }
  if (rest.capital && rest.duplicates) {
    throw new DownsideRiskError(
      "INVALID_OPTION",
      "--capital adds up the rows of one date, so it does not go with --duplicates.",
    );
  }
  const needsPrices = Object.entries({ "--log": rest.log, "--gaps": rest.gaps, "--total-loss": rest.totalLoss }).find(
    ([, value]) => value,
  );
  if (needsPrices && !rest.prices) {
    throw new DownsideRiskError(
      "INVALID_OPTION",
      `${needsPrices[0]} says how prices become returns, so it needs --prices.`,
    );
  }
  readTimeZone(rest.timeZone);
  return {
    ...rest,
    log: flag("log", rest.log),
    gaps: choice("gaps", rest.gaps, GAPS) ?? "bridge",
    totalLoss: flag("totalLoss", rest.totalLoss),
    prices: flag("prices", rest.prices),
    percent: flag("percent", rest.percent),
    capital: rest.capital === undefined ? undefined : numberIn("capital", rest.capital, POSITIVE),
    idle: choice("idle", rest.idle, IDLE_DAYS),
    ragged: flag("ragged", rest.ragged),
    na: tokens.map((token) => String(token).trim()),
    columns: rest.columns === undefined ? undefined : readNames(rest.columns, undefined, "columns"),
    dateOrder: choice("dateOrder", rest.dateOrder, DATE_ORDERS),
    decimal: choice("decimal", rest.decimal, DECIMAL_MARKS),
    duplicates: choice("duplicates", rest.duplicates, DUPLICATES),
    header: rest.header === undefined ? undefined : numberIn("header", rest.header, wholeNumber(0)),
    warn: (code, message) => onWarning({ code, message }),
    forAnalysis: false,
    joins: false,
    isListed: false,
    rates: [],
  };
}
