import { allocateValues } from "../allocate.js";
import { byColumns } from "../data/byColumns.js";
import { type Input, Panel } from "../data/panel.js";
import type { Table } from "../data/table.js";
import { type DownsideRiskError, invalidValue } from "../errors.js";
import { openSeries } from "../kernel/series.js";
import { byAsset } from "../operation.js";
import { flag, readOptions } from "../options.js";
import { type CalendarPeriods, type CalendarUnit, readCalendar } from "./calendar.js";

export interface ResampleOptions {
  /** A week runs from Monday to Sunday. */
  to: CalendarUnit;
  /** The returns are logarithmic, so they add up. */
  log?: boolean;
}

interface ResampleJob {
  calendar: CalendarPeriods;
  log: boolean;
}

function readResampleJob(table: Table, given: unknown): ResampleJob {
  const options = readOptions(given, ["to", "log"], "resample");
  return { log: flag("log", options.log), calendar: readCalendar(table, "to", options.to, "resampling") };
}

export function allocateByCalendar({ frame }: Table, { calendar }: { calendar: CalendarPeriods }): Float64Array[] {
  return [allocateValues(frame.assets * calendar.ends.length, "The result")];
}

export function panelByCalendar(
  { frame }: Table,
  { calendar: { times } }: { calendar: CalendarPeriods },
  [data]: Float64Array[],
): Panel {
  return Panel.of({ ...frame, periods: times.length, times }, data);
}

function overflow(table: Table, asset: number): DownsideRiskError {
  if (table.find(asset, (value) => Math.abs(value) === Infinity) >= 0) return table.notFinite(asset, 1);
  return invalidValue(
    `The returns of ${table.describeAsset(asset)} are too large to compound. Check that they are fractions, and not prices.`,
  );
}

export function evaluateResample(given: Table, { calendar, log }: ResampleJob, [result]: Float64Array[]): void {
  const table = byColumns(given);
  const { assets, periods } = table.frame;
  const spans = calendar.ends.length;
  const { kernel, arrays } = openSeries({ returns: periods, ends: spans, joined: spans });
  const { returns, ends, joined } = arrays;
  ends.set(calendar.ends);
  for (let asset = 0; asset < assets; asset++) {
    table.readColumn(asset, 0, periods, returns, 0);
    if (!kernel.compound(returns.byteOffset, ends.byteOffset, spans, joined.byteOffset, log))
      throw overflow(table, asset);
    result.set(joined, asset * spans);
  }
}

/**
 * Compounds each asset's returns within calendar periods. Each is dated at its last day, and is NaN without a return.
 * @throws {DownsideRiskError} INVALID_DATES without ascending dates, or INVALID_VALUE or INVALID_OPTION.
 * @example
 * resample({ date: ["2025-01-02", "2025-01-03"], a: [0.1, -0.1] }, { to: "month" }).data; // Float64Array [-0.01]
 */
export const resample: <T>(returns: Input<T>, options: ResampleOptions) => Panel = /* @__PURE__ */ byAsset<ResampleJob>(
  {
    name: "resample",
    read: readResampleJob,
    allocate: allocateByCalendar,
    fill: evaluateResample,
    cost: () => 3,
    shape: panelByCalendar,
  },
);
