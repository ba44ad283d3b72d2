/** All that was read, from which panels of any of its assets can be had. */
import { allocateValues } from "../../allocate.js";
import { unknownAsset } from "../../data/names.js";
import { Panel } from "../../data/panel.js";
import { DownsideRiskError } from "../../errors.js";
import type { Heap } from "../../kernel/read.js";
import { returnsFromPrices } from "../../series/returnsFromPrices.js";
import { grouped } from "../../text.js";
import type { Settings } from "../options.js";
import { LIMITS } from "../problems.js";
import { Assembler } from "./assembler.js";
import type { Collection } from "./collection.js";
import { UnitCheck } from "./units.js";

/** A quarter of a gigabyte. */
export const PANEL_VALUES = 32_000_000;

export class Dataset {
  readonly names: readonly string[];
  readonly periods: number;
  readonly times: Float64Array | undefined;
  readonly #heap: Heap;
  readonly #settings: Settings;
  readonly #assembler: Assembler;
  readonly #units: UnitCheck;
  readonly #positions: Map<string, number>;

  constructor(collection: Collection, settings: Settings) {
    this.#heap = collection.heap;
    this.#settings = settings;
    this.#assembler = new Assembler(collection, settings);
    this.#units = new UnitCheck(collection.heap, settings);
    const { names, periods, times } = this.#assembler;
    this.names = names;
    this.periods = Math.max(periods - +Boolean(settings.prices), 0);
    this.times = times?.subarray(periods - this.periods);
    this.#positions = new Map(names.map((name, asset) => [name, asset]));
  }

  /** A panel that `isLast` may use up what was read. */
  panel(names: readonly string[], isLast = false): Panel {
    const { periods, times } = this.#assembler;
    if (names.length * periods > LIMITS.panelValues) {
      throw new DownsideRiskError(
        "TOO_LARGE",
        `${grouped(names.length)} assets × ${grouped(periods)} periods are more than the ${grouped(LIMITS.panelValues)} values of one panel. Pick assets with --columns, or in a program, use readPanels.`,
      );
    }
    const { matrix } = this.#assembler;
    const fitsMatrix =
      isLast && matrix?.length === names.length * periods && this.names.every((name, asset) => name === names[asset]);
    const data = fitsMatrix ? matrix : allocateValues(names.length * periods, "The panel");
    for (const [i, name] of names.entries()) {
      const asset = this.#positions.get(name);
      if (asset === undefined) throw unknownAsset(name, this.names);
      const column = this.#assembler.column(asset);
      if (!this.#settings.prices) this.#units.add(name, column, periods);
      data.set(this.#heap.doublesAt(column, periods), i * periods);
    }
    const panel = Panel.of({ assets: names.length, periods, names, times }, data);
    if (!this.#settings.prices) return panel;
    try {
      return returnsFromPrices(panel);
    } catch (error) {
      if (!(error instanceof DownsideRiskError) || error.code !== "INVALID_VALUE") throw error;
      throw new DownsideRiskError(
        error.code,
        `${error.message} Use --na for a missing-value code, and leave out --prices if the file holds returns.`,
      );
    }
  }

  /** Each has as many assets as fit `maxValues`, and at least one. The warnings come before the last. */
  *panels(maxValues: number, names = this.names): Generator<Panel> {
    const each = Math.max(1, Math.floor(maxValues / Math.max(this.periods, 1)));
    for (let first = 0; first === 0 || first < names.length; first += each) {
      const panel = this.panel(names.slice(first, first + each), first + each >= names.length);
      if (first + each >= names.length) {
        this.#assembler.report();
        this.#units.report();
      }
      yield panel;
    }
  }
}
