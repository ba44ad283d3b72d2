import { allocateValues, MAX_VALUES, tooLarge } from "../allocate.js";
import { invalidInput, mismatch } from "../errors.js";
import type { Series } from "../guards.js";
import { allocateResident } from "../kernel/resident.js";
import { choice, flag, numberIn, type Options, readOptions, wholeNumber } from "../options.js";
import { describe, typeTag } from "../text.js";
import { type ArrowTable, arrowTable, isArrowTable } from "./arrow.js";
import { DAY, formatTime, readDateList } from "./dates.js";
import { DenseTable } from "./denseTable.js";
import { columnsOfFrame, type ForeignFrame } from "./frames.js";
import { isPanel, refuseQueryResult, tableOf } from "./input.js";
import { type LongOptions, pivot } from "./long.js";
import { positionsOf, readNames, unknownAsset } from "./names.js";
import { columnTable, namedColumns, plainTable } from "./shapes.js";
import type { Frame, Layout, Table } from "./table.js";
import { readTimeZone, type WallClock } from "./timeZone.js";
import type { DateInput, Declared, PlainReturns } from "./types.js";

/** Every shape that holds returns: a series, named columns, row objects, a matrix of periods × assets, or a Panel. */
export type Returns = PlainReturns | Panel;

/** `Returns`, and also rows and columns typed by an interface. */
export type Input<T> = T & (Returns | Declared<T>);

export interface PanelLabels {
  /** One per asset, all different. The default is "0", "1", … */
  names?: readonly string[];
  /** One per period, all different. */
  dates?: readonly DateInput[];
}

export interface PanelSize extends PanelLabels {
  assets: number;
  periods: number;
}

const LABELS = ["names", "dates"];

function labelled(frame: Frame, options: Options, local?: WallClock): Frame {
  return {
    shape: "panel",
    layout: frame.layout,
    assets: frame.assets,
    periods: frame.periods,
    names: options.names === undefined ? frame.names : readNames(options.names, frame.assets),
    times: options.dates === undefined ? frame.times : readDateList(options.dates, frame.periods, local),
  };
}

function sized(options: Options, layout: Layout): Frame {
  const assets = numberIn("assets", options.assets, wholeNumber(0));
  const periods = numberIn("periods", options.periods, wholeNumber(0));
  const values = Math.max(assets * periods, assets, periods);
  if (values > MAX_VALUES) throw tooLarge("The panel", values, MAX_VALUES);
  return labelled({ shape: "panel", layout, assets, periods }, options);
}

/**
 * Returns of many assets over the same periods, in one Float64Array. NaN is missing.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE, INVALID_DATES or MISMATCH for bad data.
 * @example
 * const panel = Panel.from({ date: ["2025-01-31", "2025-02-28"], a: [0.01, -0.02], b: [null, 0.03] });
 * panel.column("b"); // Float64Array [NaN, 0.03]
 */
export class Panel {
  readonly assets: number;
  readonly periods: number;
  /** "asset-major" keeps each asset's periods together, and "period-major" each period's assets. */
  readonly layout: Layout;
  readonly data: Float64Array;
  readonly #table: DenseTable;
  #names: readonly string[] | undefined;
  #dates: readonly string[] | undefined;
  #positions: Map<string, number> | undefined;

  private constructor(table: DenseTable) {
    if (!(table instanceof DenseTable)) {
      throw invalidInput("Make a Panel with Panel.from, fromColumns, wrap or allocate.");
    }
    this.assets = table.frame.assets;
    this.periods = table.frame.periods;
    this.layout = table.frame.layout;
    this.data = table.data;
    this.#table = table;
    Object.freeze(this);
  }

  /** Copies returns of any shape, a Map of columns, or a table of Arrow, Arquero or Polars, into an asset-major panel. In a `timeZone`, instants become wall-clock times. */
  static from<T>(input: Input<T> | ArrowTable | ForeignFrame, labels?: PanelLabels & { timeZone?: string }): Panel {
    const options = readOptions(labels, [...LABELS, "timeZone"], "Panel.from");
    const local = readTimeZone(options.timeZone);
    if (!isPanel(input)) return copyOf(tableOfAny(input, local), options, local);
    // Where a panel has any time of day, its midnights are instants too.
    const { times } = tableOf(input).frame;
    const instants =
      local && times?.some((time) => time % DAY) ? Array.from(times, (time) => new Date(time)) : undefined;
    return copyOf(tableOf(input), { ...options, dates: options.dates ?? instants }, local);
  }

  /**
   * Turns row objects, named columns or an Arrow table with one value per row into an asset-major panel. Assets come in
   * the order that they first appear, and dates ascend.
   *
   * @example
   * Panel.fromLong([{ date: "2025-01-31", ticker: "a", value: "0.01" }], { asset: "ticker" }).names; // ["a"]
   */
  static fromLong(input: readonly object[] | object, options?: LongOptions): Panel {
    const { frame, data } = pivot(input, options);
    return Panel.of(frame, data);
  }

  /** Copies one series per asset into an asset-major panel. */
  static fromColumns(columns: readonly Series[], labels?: PanelLabels): Panel {
    if (!Array.isArray(columns)) {
      throw invalidInput(`Panel.fromColumns takes an array of series, not ${describe(columns)}.`);
    }
    const options = readOptions(labels, LABELS, "Panel.fromColumns");
    const names = options.names === undefined ? undefined : readNames(options.names, columns.length);
    return copyOf(columnTable("panel", columns, names), { dates: options.dates });
  }

  /** Views the caller's array as a panel, without a copy. */
  static wrap(data: Float64Array, size: PanelSize & { layout?: Layout }): Panel {
    if (typeTag(data) !== "Float64Array") {
      throw invalidInput(`Panel.wrap takes a Float64Array, not ${describe(data)}. Panel.from copies other shapes.`);
    }
    const options = readOptions(size, ["assets", "periods", "layout", ...LABELS], "Panel.wrap");
    const frame = sized(options, choice("layout", options.layout, ["asset-major", "period-major"]) ?? "asset-major");
    const panel = new Panel(new DenseTable(frame, data));
    tableOf(panel);
    return panel;
  }

  /**
   * An asset-major panel of NaN in the kernel's own memory, which is read without a copy. Fill `data` in place.
   * With `shared`, a pool's workers read it without a copy too, where the runtime lets threads share memory.
   */
  static allocate(size: PanelSize & { shared?: boolean }): Panel {
    const options = readOptions(size, ["assets", "periods", "shared", ...LABELS], "Panel.allocate");
    const frame = sized(options, "asset-major");
    const data = allocateResident(frame.assets * frame.periods, flag("shared", options.shared));
    return new Panel(new DenseTable(frame, data.fill(Number.NaN)));
  }

  /** @internal */
  static of(frame: Omit<Frame, "shape" | "layout">, data: Float64Array): Panel {
    const { assets, periods, names, times } = frame;
    return new Panel(new DenseTable({ shape: "panel", layout: "asset-major", assets, periods, names, times }, data));
  }

  /** For the package's own use. */
  get "downside-risk/table"(): { frame: Frame; data: Float64Array } {
    return this.#table;
  }

  /** Matches panels from the other copy too, since a program may load the ES modules and CommonJS side by side. */
  static [Symbol.hasInstance](value: unknown): boolean {
    return isPanel(value);
  }

  get names(): readonly string[] {
    this.#names ??= Object.freeze(this.#table.allNames());
    return this.#names;
  }

  /** ISO strings: the date alone at midnight UTC, the full instant otherwise. */
  get dates(): readonly string[] | undefined {
    const { times } = this.#table.frame;
    this.#dates ??= times && Object.freeze(Array.from(times, formatTime));
    return this.#dates;
  }

  /** One asset's returns: a view of asset-major data, and a copy of period-major data. */
  column(indexOrName: number | string): Float64Array {
    const asset = this.#positionOf(indexOrName);
    const table = tableOf(this);
    if (this.layout === "period-major") return table.copyAssets(asset, 1);
    return this.data.subarray(asset * this.periods, (asset + 1) * this.periods);
  }

  /** An asset-major copy of the named assets, in the order given. */
  select(names: readonly string[]): Panel {
    const chosen = readNames(names);
    const table = tableOf(this);
    const data = allocateValues(chosen.length * this.periods, "The panel");
    for (const [i, name] of chosen.entries())
      table.readColumn(this.#positionOf(name), 0, this.periods, data, i * this.periods);
    return Panel.of({ ...table.frame, assets: chosen.length, names: chosen }, data);
  }

  #positionOf(key: number | string): number {
    if (typeof key === "string") {
      this.#positions ??= positionsOf(this.names);
      const asset = this.#positions.get(key);
      if (asset === undefined) throw unknownAsset(key, this.names);
      return asset;
    }
    if (Number.isInteger(key) && key >= 0 && key < this.assets) return key;
    throw mismatch(`There is no asset at ${describe(key)}. Give a name, or an index below ${this.assets}.`);
  }
}

export function tableOfAny(input: unknown, local: WallClock | undefined): Table {
  refuseQueryResult(input);
  if (isArrowTable(input)) return arrowTable(input, local);
  const columns = columnsOfFrame(input);
  if (!columns) return plainTable(input, local);
  // As in an Arrow table, a column of Dates needs no particular name.
  const dated = [...columns.keys()].find((name) => typeTag(Object(columns.get(name))[0]) === "Date");
  return namedColumns([...columns.keys()], (name) => columns.get(name), local, dated);
}

function copyOf(table: Table, labels: Options, local?: WallClock): Panel {
  table.requireAligned("a Panel");
  return Panel.of(labelled(table.frame, labels, local), table.copyAssets(0, table.frame.assets));
}
