/** What a report holds: its inputs as they were read, and its settings. It is plain data, and goes into the page as JSON. */

import { Panel } from "../../data/panel.js";
import { overLimit } from "../../errors.js";
import type { AccountDates } from "../../io/fill/collection.js";
import { asFlag, Message, msg, type Part, withoutFolders, worded, wordingOf } from "../../message.js";
import { Calendars } from "../../series/ownDates.js";
import { grouped } from "../../text.js";
import { type Data, dataInMemory } from "../input/data.js";
import type { Loaded, Read } from "../input/load.js";
import type { WarningCode } from "../messages/messages.js";
import type { Settings } from "../options/table.js";
import type { Platform } from "../runtime/platform.js";
import { columnsOn } from "../samples/columns.js";

/** Assets × periods. That makes a file of about 55 MB. */
const MOST_VALUES = 5_000_000;

interface StoredRead extends Pick<Data, "names" | "isDated" | "wasSorted"> {
  openOrder?: readonly Part[];
  times: number[];
  inPercent: string[];
  accounts: [string, AccountDates][];
  isFromFiles: boolean;
  warnings: { code: WarningCode; parts: Part[] }[];
  /** Doubles in Base64, asset after asset. */
  values: string;
}

export interface StoredReport {
  main: StoredRead;
  yields?: StoredRead;
  benchmark?: StoredRead;
  /** Without the inputs above. */
  settings: Settings;
}

function toBase64({ buffer }: Float64Array): string {
  const bytes = new Uint8Array(buffer);
  const pieces = [] as string[];
  for (let at = 0; at < bytes.length; at += 3 * 4096)
    pieces.push(btoa(String.fromCharCode(...bytes.subarray(at, at + 3 * 4096))));
  return pieces.join("");
}

function fromBase64(base64: string): Float64Array {
  const { fromBase64: native } = Uint8Array as { fromBase64?(text: string): Uint8Array };
  if (native) return new Float64Array(native(base64).buffer);
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Float64Array(bytes.buffer);
}

export function storedRead({ data, isFromFiles, warnings }: Read, names = data.names): StoredRead {
  const { times, isDated, wasSorted, openOrder, inPercent } = data;
  if (names.length * times.length > MOST_VALUES) {
    throw overLimit(
      msg`A report holds up to ${grouped(MOST_VALUES)} values, and this one would hold ${grouped(names.length)} assets × ${grouped(times.length)} periods. Keep fewer assets with ${asFlag("top")} and ${asFlag("sort")}, or with ${asFlag("columns")}.`,
    );
  }
  const values = new Float64Array(names.length * times.length);

  for (const [i, name] of names.entries()) {
    const own = data.history(
      data.positions.get(name) as number,
      new Calendars(times),
      (count) => new Float64Array(count),
    );
    values.set(columnsOn({ times: own.times, columns: [own.values] }, times)[0], i * times.length);
  }
  return {
    names,
    times: [...times],
    isDated,
    wasSorted,
    openOrder: openOrder?.parts,
    inPercent: names.filter((name) => inPercent.has(name)),
    accounts: [...data.accounts].filter(([name]) => names.includes(name)),
    isFromFiles,
    warnings: warnings.map((warning) => ({ code: warning.code, parts: wordingOf(warning).parts.map(withoutFolders) })),
    values: toBase64(values),
  };
}

function restoredRead(stored: StoredRead): Read {
  const { names, isDated, wasSorted, isFromFiles } = stored;
  const openOrder = stored.openOrder && new Message(stored.openOrder);
  const warnings = stored.warnings.map(({ code, parts }) => {
    const wording = new Message(parts);
    return worded({ code, message: String(wording) }, wording);
  });
  const times = isDated ? Float64Array.from(stored.times) : undefined;
  const panel = Panel.of(
    { assets: names.length, periods: stored.times.length, names, times },
    fromBase64(stored.values),
  );
  const labels = { inPercent: new Set(stored.inPercent), accounts: new Map(stored.accounts) };
  const data = { ...dataInMemory(panel, {}), wasSorted, openOrder, ...labels };
  return { input: panel, data, isFromFiles, canReread: false, warnings };
}

export function restored(stored: StoredReport, platform: Platform): Loaded {
  const [yields, benchmark] = [stored.yields, stored.benchmark].map((each) => each && restoredRead(each));
  const settings = { ...stored.settings, yield: yields?.input, benchmark: benchmark?.input } as Settings;
  return { platform, settings, main: restoredRead(stored.main), yields, benchmark };
}
