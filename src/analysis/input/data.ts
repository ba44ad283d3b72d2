/** The values that an analysis works on. Files and values in memory both give each asset's history through it. */

import { byColumns } from "../../data/byColumns.js";
import { firstOutOfOrder } from "../../data/dates.js";
import { DenseTable } from "../../data/denseTable.js";
import { isPanel, tableOf } from "../../data/input.js";
import { positionsOf } from "../../data/names.js";
import { Panel, tableOfAny } from "../../data/panel.js";
import type { Table } from "../../data/table.js";
import { readTimeZone } from "../../data/timeZone.js";
import { invalidOption } from "../../errors.js";
import type { AccountDates } from "../../io/fill/collection.js";
import type { DeferredFile } from "../../io/fill/deferred.js";
import type { StripIndex } from "../../io/fill/stripReader.js";
import type { Warn } from "../../io/problems.js";
import { asOption, type Message, msg } from "../../message.js";
import { type Allocate, type Calendars, type History, historyFinder } from "../../series/ownDates.js";
import { has } from "../options/settings.js";
import { OPTIONS, type OptionKey, READING_OPTIONS, type Settings } from "../options/table.js";
import { panelOfLongRows } from "./longRows.js";

export interface Data {
  names: readonly string[];
  /** The place of each name among them. */
  positions: Map<string, number>;
  /** All the dates, oldest first. Without dates, the periods count from 0. */
  times: Float64Array;
  isDated: boolean;
  /** Whether the periods may have come in another order. */
  wasSorted: boolean;
  /** About how many values there are. */
  size: number;
  /** How many threads they were worth reading on. */
  readers: number;
  /** The columns whose numbers all have a percent sign. */
  inPercent: ReadonlySet<string>;
  /** The columns that were read as accounts or trade logs. */
  accounts: ReadonlyMap<string, AccountDates>;
  /** Why the order of the periods is unknown, if it is. */
  openOrder?: Message;
  /** Where the values lie, if that is in memory which other threads can read. */
  shared?: StripIndex;
  /** The file in which values were left, if any were. */
  deferred?: DeferredFile;
  /** For such a file: decodes the values of some assets. Only they have a history until the next call. */
  fetch?(assets: number[]): Promise<void>;
  history(asset: number, calendars: Calendars, allocate: Allocate): History;
  /** Gives the warnings that arose while the histories were assembled. */
  report?(warn: Warn): void;
}

export const countedPeriods = (periods: number): Float64Array => new Float64Array(periods).map((_, period) => period);

const OF_LONG_ROWS: OptionKey[] = ["assetColumn", "dateColumn", "valueColumn"];

function tableInMemory(input: unknown, settings: Settings): Table {
  const { timeZone } = settings;
  const isLong = has(settings, "assetColumn");
  const appliesHere = (name: OptionKey): unknown => OPTIONS[name].inMemory || (isLong && OF_LONG_ROWS.includes(name));
  const forFiles = READING_OPTIONS.find((name) => has(settings, name) && !appliesHere(name));
  if (forFiles) {
    const ifLong = OF_LONG_ROWS.includes(forFiles)
      ? msg` For rows with one value each, add ${asOption("assetColumn")}.`
      : "";
    throw invalidOption(msg`${asOption(forFiles)} says how to read a file, and these values are in memory.${ifLong}`);
  }
  if (isLong) return tableOf(panelOfLongRows(input, settings));
  if (!isPanel(input)) return tableOfAny(input, readTimeZone(timeZone));
  return tableOf(timeZone === undefined ? input : Panel.from(input as Panel, { timeZone }));
}

/** The data of values in memory. A Panel is used in place, and other shapes are copied once, for speed. */
export function dataInMemory(input: unknown, settings: Settings): Data {
  const table = byColumns(tableInMemory(input, settings));
  const { assets, periods, times: dates } = table.frame;
  const order =
    dates && firstOutOfOrder(dates) >= 0 ? countedPeriods(periods).sort((a, b) => dates[a] - dates[b]) : undefined;
  const columns = Array.from({ length: assets }, (_, asset) => {
    const isShared = table instanceof DenseTable;
    let column = isShared
      ? table.data.subarray(asset * periods, (asset + 1) * periods)
      : new Float64Array(table.lengthOf(asset));
    if (!isShared) table.readColumn(asset, 0, column.length, column, 0);
    if (order) column = order.map((period) => column[period]);
    return settings.percent ? column.map((value) => value / 100) : column;
  });

  const historyOf = historyFinder(periods);
  const times = dates?.slice().sort() ?? countedPeriods(periods);
  const names = table.allNames();
  return {
    names,
    positions: positionsOf(names),
    times,
    isDated: dates !== undefined,
    wasSorted: order !== undefined,
    size: assets * periods,
    readers: 1,
    inPercent: new Set(),
    accounts: new Map(),
    history: (asset, calendars, allocate) => historyOf(columns[asset], calendars, allocate),
  };
}
