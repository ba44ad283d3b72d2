/** What was read, as panels of returns over all its dates. */
import { allocateValues } from "../../allocate.js";
import { formatTime } from "../../data/dates.js";
import { Panel } from "../../data/panel.js";
import { overLimit } from "../../errors.js";
import { asFlag, msg } from "../../message.js";
import { sharedRows } from "../../series/ownDates.js";
import { PriceConverter } from "../../series/priceConverter.js";
import { grouped, quote } from "../../text.js";
import type { Assembler } from "../fill/assembler.js";
import type { Collection } from "../fill/collection.js";
import type { ReadSettings } from "../options.js";
import { LIMITS } from "../problems.js";
import { PriceCheck, withAdviceOnReturns } from "./priceReader.js";
import { UnitCheck } from "./units.js";

export function checkPanelSize(assets: number, periods: number): void {
  if (assets * periods <= LIMITS.panelValues) return;
  throw overLimit(
    msg`${grouped(assets)} assets × ${grouped(periods)} periods are more than the ${grouped(LIMITS.panelValues)} values of one panel. Pick assets with ${asFlag("columns")}, or in a program, use readPanels.`,
  );
}

/** Each has as many assets as fit `maxValues`, and at least one. The warnings come before the last. */
export function* panelsOf(
  { collection, assembler }: { collection: Collection; assembler: Assembler },
  settings: ReadSettings,
  maxValues: number,
): Generator<Panel> {
  const { heap } = collection;
  const units = new UnitCheck(heap, settings);
  const priceCheck = new PriceCheck();
  const { names: all, periods: read, times: dates, matrix } = assembler;
  const valuesOf = (asset: number): Float64Array => heap.doublesAt(assembler.reader.column(asset), read);
  const rows =
    settings.gaps === "shared" ? sharedRows(all.length, read, (asset, into) => into.set(valuesOf(asset))) : undefined;
  const lead = +Boolean(settings.prices);
  const periods = Math.max((rows?.length ?? read) - lead, 0);
  const times = dates && (rows?.map((row) => dates[row]) ?? dates).subarray(lead);
  const dateOf = (period: number): string => (dates ? formatTime(dates[period]) : `period ${period}`);

  function returnsOf(asset: number, converter: PriceConverter | undefined): Float64Array {
    const name = all[asset];
    const values = valuesOf(asset);
    if (!converter) {
      units.add(name, values.byteOffset, read);
      return values;
    }
    converter.prices.set(values);
    const placeOf = (period: number): string =>
      `asset ${quote(name)}, period ${period}${dates ? ` (${dateOf(period)})` : ""}`;
    withAdviceOnReturns(converter, () => converter.requireSound(placeOf));
    priceCheck.findBridge([name], converter, dateOf);
    priceCheck.findSpike(name, converter, dateOf);
    return converter.convert(placeOf);
  }

  const each = Math.max(1, Math.floor(maxValues / Math.max(periods, 1)));
  for (let first = 0; first === 0 || first < all.length; first += each) {
    const names = all.slice(first, first + each);
    checkPanelSize(names.length, read);
    const size = names.length * periods;
    const data = names.length === all.length && matrix?.length === size ? matrix : allocateValues(size, "The panel");
    const converter = settings.prices ? new PriceConverter(read, settings, rows) : undefined;
    converter?.setTimes(dates);
    for (let i = 0; i < names.length; i++) data.set(returnsOf(first + i, converter), i * periods);
    if (first + each >= all.length) {
      assembler.report(settings.warn);
      units.report(all);
      priceCheck.report(settings.warn, all);
    }
    yield Panel.of({ assets: names.length, periods, names, times }, data);
  }
}
