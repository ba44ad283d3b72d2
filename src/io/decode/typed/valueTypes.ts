/** The types that Parquet and Arrow store: how each becomes a number, and how it reads as a date or a name. */
import { DAY, formatTime } from "../../../data/dates.js";
import { wallClockIn } from "../../../data/timeZone.js";
import { FLOATS, SIGNED, UNSIGNED } from "../../../kernel/constants.js";
import type { Dictionary, Heap } from "../../../kernel/read.js";
import { tidy } from "../../cells/numbers.js";
import { checkedCell } from "../../problems.js";

export interface ValueType {
  /** Identifies the type. Equal bytes under equal ids are equal values. */
  id: string;
  /** The bytes of a value, or 0 where each has its own length. */
  width: number;
  /** For numbers. It returns the address after the last value, or 0 if they run past `end`. */
  toNumbers?(heap: Heap, from: number, end: number, count: number, into: number): number;
  /** A value as text. Floats and decimals have none of their own: they are spelled as the number that they give. */
  spell?(bytes: Uint8Array): string;
  /** For decimals: the digits of a whole number, which may be an id that a double would round. */
  spellWhole?(bytes: Uint8Array): string | undefined;
  /** For dates: milliseconds since 1970, or NaN outside the years 0 to 9999. */
  timeOf?(bytes: Uint8Array): number;
}

/** What every cell of a column reads as whose type is never decoded. */
export const NESTED = "(nested data)";

/** Lists, structures, booleans, intervals and all else that can be neither a return, a date nor a name. */
export const OPAQUE: ValueType = { id: "opaque", width: 0 };

function plainNumbers(kind: number, width: number): ValueType["toNumbers"] {
  return ({ kernel }, from, _end, count, into) => {
    kernel.toNumbers(kind, width, from, count, into);
    return from + width * count;
  };
}

function wholeOf(bytes: Uint8Array, signed = true): bigint {
  let value = 0n;
  for (let i = bytes.length - 1; i >= 0; i--) value = (value << 8n) | BigInt(bytes[i]);
  return signed ? BigInt.asIntN(8 * bytes.length, value) : value;
}

const FLOAT_TYPES = new Map(
  [2, 4, 8].map((width) => [width, { id: `float${width}`, width, toNumbers: plainNumbers(FLOATS, width) }]),
);

export function floats(width: number): ValueType {
  return FLOAT_TYPES.get(width) as ValueType;
}

export function integers(width: number, signed: boolean): ValueType {
  const toNumbers = plainNumbers(signed ? SIGNED : UNSIGNED, width);
  return { id: `integer${width} ${signed}`, width, toNumbers, spell: (bytes) => String(wholeOf(bytes, signed)) };
}

export function decimals(width: number, scale: number, bigEndian: boolean): ValueType {
  const spellWhole = (bytes: Uint8Array): string | undefined => {
    const digits = wholeOf(bigEndian ? bytes.toReversed() : bytes);
    const unit = 10n ** BigInt(scale);
    return digits % unit === 0n ? String(digits / unit) : undefined;
  };
  return {
    ...(scale >= 0 && scale < 80 && { spellWhole }),
    ...(scale === 0 && { spell: spellWhole as ValueType["spell"] }),
    id: `decimal${width} ${scale} ${bigEndian}`,
    width,
    toNumbers: ({ kernel }, from, end, count, into) =>
      kernel.decimalsToNumbers(width, bigEndian, scale, Number(`1e${scale}`), from, end, count, into) >>> 0,
  };
}

const EARLIEST = -62_167_219_200_000;
const LATEST = 253_402_300_799_999;

/** Dates that are stored as one integer, which `scale` turns into milliseconds since 1970. */
export function instants(id: string, width: number, scale: (value: bigint) => number): ValueType {
  const timeOf = (bytes: Uint8Array): number => {
    const time = scale(wholeOf(bytes));
    return time >= EARLIEST && time <= LATEST ? time : Number.NaN;
  };
  return {
    id,
    width,
    timeOf,
    spell: (bytes) => (Number.isNaN(timeOf(bytes)) ? "Invalid Date" : formatTime(timeOf(bytes))),
  };
}

function milliseconds(ticks: bigint, perSecond: number): number {
  const scaled = ticks * 1000n;
  const divisor = BigInt(perSecond);
  return Number(scaled / divisor) - +(scaled % divisor < 0n);
}

export const DAYS = instants("days", 4, (days) => Number(days) * DAY);

/** Timestamps in a zone. They are spelled with their offset, which tells a date from an instant. */
function inZone(plain: ValueType, zone: string): ValueType {
  if (zone === "") return plain;
  const [, sign, hours, minutes = 0] = /^([+-])(\d\d):?(\d\d)?$/.exec(zone) ?? [];
  const fixed = sign ? Number(`${sign}1`) * (+hours * 60 + +minutes) * 60_000 : 0;
  const local = sign || zone === "UTC" ? undefined : wallClockIn(zone);
  const spell = (bytes: Uint8Array): string => {
    const time = plain.timeOf?.(bytes) as number;
    if (Number.isNaN(time)) return "Invalid Date";
    const offset = local ? local(time) - time : fixed;
    const suffix = offset === 0 ? "Z" : `${offset < 0 ? "-" : "+"}${clockText(Math.abs(offset)).replace(/:00$/, "")}`;
    return new Date(time + offset).toISOString().replace("Z", suffix);
  };
  return { id: `${plain.id} ${zone}`, width: plain.width, spell };
}

export function timestamps(perSecond: number, zone = ""): ValueType {
  return inZone(
    instants(`timestamp ${perSecond}`, 8, (ticks) => milliseconds(ticks, perSecond)),
    zone,
  );
}

/** Impala's and Spark's 96 bits: the nanoseconds of the day, and then the Julian day. */
export function julianTimestamps(zone: string): ValueType {
  const timeOf = (value: bigint): number =>
    (Number(value >> 64n) - 2_440_588) * DAY + milliseconds(BigInt.asIntN(64, value), 1e9);
  return inZone(instants("julian", 12, timeOf), zone);
}

export function clockText(time: number): string {
  return time >= 0 && time < DAY ? new Date(time).toISOString().slice(11, 23).replace(".000", "") : "Invalid Time";
}

export function timesOfDay(width: number, perSecond: number): ValueType {
  return {
    id: `time${width} ${perSecond}`,
    width,
    spell: (bytes) => clockText(milliseconds(wholeOf(bytes), perSecond)),
  };
}

const utf8 = new TextDecoder();

export function texts(width = 0): ValueType {
  return { id: `text${width}`, width, spell: (bytes) => tidy(checkedCell(utf8.decode(bytes))) };
}

export const UUIDS: ValueType = {
  id: "uuid",
  width: 16,
  spell: (bytes) =>
    Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0"))
      .join("")
      .replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-"),
};

/** Where decoded values go: as codes of the dictionary if there is one, and else as doubles. */
export interface Destination {
  address: number;
  dictionary?: Dictionary;
}

export function bytesPerRow({ dictionary }: Destination): number {
  return dictionary ? 4 : 8;
}

/** Decodes values that lie one after another, behind their lengths if they have no width. Returns where they end. */
export function convert(
  heap: Heap,
  type: ValueType,
  from: number,
  end: number,
  count: number,
  into: Destination,
): number {
  const { width, toNumbers } = type;
  const { address, dictionary } = into;
  let after = from + width * count;
  if (after > end) after = 0;
  else if (!dictionary) after = toNumbers?.(heap, from, end, count, address) ?? 0;
  else if (width > 0) heap.kernel.internFixed(dictionary.address, from, width, count, address);
  else after = heap.kernel.internPrefixed(dictionary.address, from, end, count, address) >>> 0;
  if (after === 0) throw new Error("a column has fewer values than it claims");
  return after;
}

/** Looks up indices among the `size` decoded values of a column's own dictionary. */
export function gather(
  heap: Heap,
  indices: number,
  count: number,
  table: number,
  size: number,
  into: Destination,
): void {
  const lookUp = into.dictionary ? heap.kernel.gatherCodes : heap.kernel.gatherNumbers;
  if (!lookUp(indices, count, table, size, into.address)) throw new Error("an index lies outside its dictionary");
}
