/** All that was read, from which panels of any of its assets can be had. */
import { allocateValues } from "../../allocate.js";
import { unknownAsset } from "../../data/names.js";
import { Panel } from "../../data/panel.js";
import { DownsideRiskError } from "../../errors.js";
import type { Heap } from "../../kernel/read.js";
import { grouped } from "../../text.js";
import type { Settings } from "../options.js";
import { LIMITS } from "../problems.js";
import { Assembler } from "./assembler.js";
import type { Collection } from "./collection.js";
import { PriceReader } from "./priceReader.js";
import { UnitCheck } from "./units.js";

/** A quarter of a gigabyte. */
export const PANEL_VALUES = 32_000_000;

export class Dataset {
  readonly names: readonly string[];
  readonly periods: number;
  readonly times: Float64Array | undefined;
  readonly #heap: Heap;
  readonly #prices: PriceReader | undefined;
  readonly #inPercent: ReadonlySet<string>;
  readonly #assembler: Assembler;
  readonly #units: UnitCheck;
  readonly #positions: Map<string, number>;

  constructor(collection: Collection, settings: Settings) {
    this.#heap = collection.heap;
    this.#inPercent = collection.slots.inPercent;
    this.#assembler = new Assembler(collection, settings);
    this.#units = new UnitCheck(collection.heap, settings);
    const { names, periods, times } = this.#assembler;
    this.#prices = settings.prices ? new PriceReader(periods, times, settings) : undefined;
    this.names = names;
    this.periods = Math.max(periods - +Boolean(settings.prices), 0);
    this.times = times?.subarray(periods - this.periods);
    this.#positions = new Map(names.map((name, asset) => [name, asset]));
  }

  /** A panel that `isLast` may use up what was read. */
  panel(names: readonly string[], isLast = false): Panel {
    const { periods } = this.#assembler;
    if (names.length * periods > LIMITS.panelValues) {
      throw new DownsideRiskError(
        "TOO_LARGE",
        `${grouped(names.length)} assets × ${grouped(periods)} periods are more than the ${grouped(LIMITS.panelValues)} values of one panel. Pick assets with --columns, or in a program, use readPanels.`,
      );
    }
    const { matrix } = this.#assembler;
    const size = names.length * this.periods;
    const fitsMatrix = isLast && matrix?.length === size && this.names.every((name, asset) => name === names[asset]);
    const data = fitsMatrix ? matrix : allocateValues(size, "The panel");
    const toReturns = this.#prices?.open();
    for (const [i, name] of names.entries()) {
      const values = this.#valuesOf(name);
      if (!toReturns) this.#units.add(name, values.byteOffset, periods);
      data.set(toReturns?.(name, values) ?? values, i * this.periods);
    }
    return Panel.of({ assets: names.length, periods: this.periods, names, times: this.times }, data);
  }

  /** They last until the next call. */
  #valuesOf(name: string): Float64Array {
    const asset = this.#positions.get(name);
    if (asset === undefined) throw unknownAsset(name, this.names);
    return this.#heap.doublesAt(this.#assembler.column(asset), this.#assembler.periods);
  }

  /** One column as the file has it, even among prices, and whether its numbers have percent signs. */
  asWritten(name: string): { panel: Panel; isInPercent: boolean } {
    const { periods, times } = this.#assembler;
    const panel = Panel.of({ assets: 1, periods, names: [name], times }, this.#valuesOf(name).slice());
    return { panel, isInPercent: this.#inPercent.has(name) };
  }

  /** Each has as many assets as fit `maxValues`, and at least one. The warnings come before the last. */
  *panels(maxValues: number, names = this.names): Generator<Panel> {
    const each = Math.max(1, Math.floor(maxValues / Math.max(this.periods, 1)));
    for (let first = 0; first === 0 || first < names.length; first += each) {
      const panel = this.panel(names.slice(first, first + each), first + each >= names.length);
      if (first + each >= names.length) {
        this.#assembler.report();
        this.#units.report();
        this.#prices?.report();
      }
      yield panel;
    }
  }
}
