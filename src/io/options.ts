import { readTimeZone } from "../data/timeZone.js";
import { invalidOption } from "../errors.js";
import { asFlag, msg } from "../message.js";
import {
  AMOUNT,
  checkEach,
  countFrom,
  NAMES,
  type OptionKind,
  type OptionRow,
  oneOf,
  SWITCH,
  TEXT,
  textThat,
} from "../optionRows.js";
import { badOption, readOptions } from "../options.js";
import { GAPS, type PriceRules } from "../series/priceConverter.js";
import type { ReadWarning, Warn } from "./problems.js";

export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const;
const DECIMAL_MARKS = [".", ","] as const;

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
  /** With `prices`: a price of 0 or less that no positive price follows is a return of −100%. */
  totalLoss?: boolean;
  /** The values are an account's, after the deposits (positive) and withdrawals in this column, or in a sum such as "In-Out". */
  flowColumn?: string;
  /** Whether a flow on a value's date came at the end of its period, which is the default, or at the start. */
  flowTiming?: "end" | "start";
  /** The values are profits in money, on this starting capital. Rows of one date add up. */
  capital?: number;
  /** A day of this kind within an asset's life that has no row gets a return of 0. Times are gathered into days. */
  idle?: "weekdays" | "days";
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
  /** In a long table, the column of the asset names. */
  assetColumn?: string;
  /** The column of the values, or a sum such as "Profit+Commission". */
  valueColumn?: string;
  /** Which to keep where a date or a name appears twice. */
  duplicates?: "first" | "last";
  /** A line with too few cells lacks its last ones. */
  ragged?: boolean;
  sheet?: string;
  /** Hears of everything that was skipped or looks wrong. The default is `console.warn`. */
  onWarning?: (warning: ReadWarning) => void;
}

export interface ReadSettings extends Omit<ReadOptions, "na" | "onWarning" | keyof PriceRules>, PriceRules {
  na: string[];
  warn: Warn;
  /** Whether the caller is an analysis, which takes prices as they are, and checks the order of the periods itself. */
  forAnalysis: boolean;
  signal?: AbortSignal;
  /** Whether to hold the values where other threads can read them. */
  sharesMemory?: boolean;
  /** Whether the values of a long table may stay in its file, as fill/deferred.ts explains. */
  defersValues?: boolean;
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

/** The settings that can be sent to another thread. */
export type PlainSettings = Omit<ReadSettings, "warn" | "signal">;

export const plainSettings = ({ warn, signal, ...settings }: ReadSettings): PlainSettings => settings;

export interface ReadRow<Value = unknown> extends OptionRow<Value> {
  /** Whether an analysis applies it to values in memory too. */
  inMemory?: true;
  /** Whether an analysis applies it after reading, so that `with` can change it. */
  canChange?: true;
}

type ReadKey = Exclude<keyof ReadOptions, "onWarning">;
type Rows = { [Key in ReadKey]?: ReadRow<ReadOptions[Key]> };

function isEncoding(label: string): boolean {
  try {
    return Boolean(new TextDecoder(label));
  } catch {
    return false;
  }
}

function someTokens(name: string, value: unknown): string[] {
  const tokens = [value].flat();
  if (tokens.every((token) => typeof token === "string" || typeof token === "number"))
    return tokens.map((token) => String(token).trim());
  throw badOption(name, value, "a string, a number or an array of them");
}

const isDelimiter = (text: string): boolean => /^[\t !#$&*,/:;@^|~]$/.test(text);

const DELIMITER = textThat(isDelimiter, "a tab, a space or one punctuation mark such as , ; |", "delimiter");
const ENCODING = textThat(isEncoding, 'the name of an encoding, such as "windows-1250" or "shift_jis"');
const TIME_ZONE: OptionKind<string> = { syntax: "text", check: (_, name) => readTimeZone(name) && String(name) };

/** The options that say what the values are. */
export const VALUE_ROWS = {
  columns: { kind: NAMES, canChange: true, help: "only these assets, such as A,B" },
  prices: { kind: SWITCH, inMemory: true, help: "the values are prices" },
  log: { kind: SWITCH, canChange: true, help: "logarithmic returns" },
  gaps: { kind: oneOf(GAPS), canChange: true, help: "for a missing price (default: bridge, or shared with partners)" },
  totalLoss: { kind: SWITCH, canChange: true, help: "a final price of 0 or less is a return of -100%" },
  flowColumn: { kind: TEXT, help: "the values are an account's, with its deposits and withdrawals in this column" },
  flowTiming: {
    kind: oneOf(["end", "start"]),
    help: "when in its period a flow on a value's date came (default: end)",
  },
  capital: { kind: AMOUNT, help: "the values are profits in money, on this starting capital" },
  idle: { kind: oneOf(["weekdays", "days"]), help: "give these days a return of 0 where they have no row" },
  percent: { kind: SWITCH, inMemory: true, help: "the values are percentages" },
  na: { kind: { syntax: "token", check: someTokens }, help: "a further spelling of missing; repeatable" },
  timeZone: { kind: TIME_ZONE, inMemory: true, help: "read instants as the time of day there, such as Asia/Tokyo" },
} satisfies Rows;

/** The options that settle what a file leaves open. */
export const FILE_ROWS = {
  dateOrder: { kind: oneOf(DATE_ORDERS), help: "order of day, month and year" },
  decimal: { kind: oneOf(DECIMAL_MARKS), help: "decimal mark" },
  delimiter: { kind: DELIMITER, help: "what parts the cells; tab for a tab" },
  encoding: { kind: ENCODING, help: "such as windows-1250 or shift_jis" },
  header: { kind: countFrom(0), help: "the line of the names, or 0 for none" },
  dateColumn: { kind: TEXT, help: "the column of dates" },
  assetColumn: { kind: TEXT, help: "in a long table, the column of asset names" },
  valueColumn: { kind: TEXT, help: "the column of values, or a sum such as Profit+Commission" },
  duplicates: { kind: oneOf(["first", "last"]), help: "which to keep of a repeated date or name" },
  ragged: { kind: SWITCH, help: "short lines lack their last cells" },
  sheet: { kind: TEXT, help: "the sheet of a workbook" },
} satisfies Rows;

/** All rows. The type check fails here if an option has none. */
const ROWS: Record<ReadKey, ReadRow> = { ...VALUE_ROWS, ...FILE_ROWS };

export const READ_OPTIONS = Object.keys(ROWS) as ReadKey[];

function checkTogether(options: ReadOptions): void {
  const [one, other] = (["prices", "percent", "flowColumn", "capital"] as const).filter((name) => options[name]);
  if (other)
    throw invalidOption(
      msg`${asFlag(one)} and ${asFlag(other)} do not go together: each says what the values are. Remove one of them.`,
    );
  if (options.capital && options.duplicates)
    throw invalidOption(
      msg`${asFlag("capital")} adds up the rows of one date, so it does not go with ${asFlag("duplicates")}.`,
    );
  if (options.flowTiming && (options.flowColumn ?? options.capital) === undefined)
    throw invalidOption(msg`${asFlag("flowTiming")} needs ${asFlag("flowColumn")} or ${asFlag("capital")}.`);
  const ofPrices = (["log", "gaps", "totalLoss"] as const).find((name) => options[name]);
  if (ofPrices && !options.prices)
    throw invalidOption(msg`${asFlag(ofPrices)} says how prices become returns, so it needs ${asFlag("prices")}.`);
}

const toConsole = ({ message }: ReadWarning): void => console.warn(`downside-risk: ${message}`);

export function readSettings(given: unknown): ReadSettings {
  const { onWarning = toConsole, ...rest } = readOptions(given, [...READ_OPTIONS, "onWarning"], "readReturns");
  if (typeof onWarning !== "function") throw badOption("onWarning", onWarning, "a function");
  const options: ReadOptions & { na?: string[] } = checkEach(rest, ROWS);
  checkTogether(options);
  const { log = false, gaps = "bridge", totalLoss = false, na = [] } = options;
  const warn: Warn = (code, message) => onWarning({ code, message: String(message) });
  return { ...options, log, gaps, totalLoss, na, warn, forAnalysis: false, joins: false, isListed: false, rates: [] };
}
