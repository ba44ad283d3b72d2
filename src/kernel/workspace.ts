/** An instance of the sums kernel, with typed views of its scratch memory. */
import { binary } from "../generated/sums.js";
import { typeTag } from "../text.js";
import * as constants from "./constants.js";
import { compile, createMemory, instantiate } from "./instantiate.js";

/** The kernel's passes over a tile; assembly/sums/ says what each adds up. */
export type Loop =
  | "squares"
  | "squaresBelowSeries"
  | "squaresBelowMean"
  | "all"
  | "allWithFlags"
  | "mean"
  | "meanBesideSeries"
  | "seriesMean"
  | "spread"
  | "regression"
  | "deepest"
  | "powers"
  | "wholePowers";

interface SumsKernel extends Record<Loop, (withSeries: number, ties: number) => number> {
  setOrder(order: number): void;
  setScratch(records: number, series: number, step: number): void;
  setTile(
    rows: number,
    bank: number,
    tile: number,
    stride: number,
    assets: number,
    periods: number,
    done: number,
    total: number,
  ): void;
}

/** Doubles in an asset-major tile. It stays in the L2 cache between the copy and the passes. */
export const COLUMN_TILE = 16384;
/** Doubles in a period-major tile, before the padding of its rows. */
const ROW_TILE = constants.BATCH * constants.ROW_BLOCK;
/** Bytes after any data that a pass may read and ignore. */
export const OVERREAD = 64;

const BANKS = 3;
const BANK_BYTES = constants.BANK_COLUMNS * constants.BANK_STRIDE * 8;
const RECORDS_AT = BANKS * BANK_BYTES;
const SERIES_AT = RECORDS_AT + (constants.BATCH / 2) * constants.RECORD_BYTES;
const STEP_AT = SERIES_AT + COLUMN_TILE * 8;
export const SCRATCH_BYTES = STEP_AT + 192;

function openBank(buffer: ArrayBufferLike, address: number) {
  const column = (index: number): Float64Array =>
    new Float64Array(buffer, address + index * constants.BANK_STRIDE * 8, constants.BATCH);
  return {
    address,
    target: column(constants.TARGET),
    tolerance: column(constants.TOLERANCE),
    observations: column(constants.OBSERVATIONS),
    below: column(constants.BELOW),
    above: column(constants.ABOVE),
    shortfall: column(constants.SHORTFALL),
    squares: column(constants.SQUARES),
    gain: column(constants.GAIN),
    deepest: column(constants.DEEPEST),
    power: column(constants.POWER),
    lowest: column(constants.LOWEST),
    highest: column(constants.HIGHEST),
    seriesMean: column(constants.SERIES_MEAN),
    seriesSquares: column(constants.SERIES_SQUARES),
    cross: column(constants.CROSS),
  };
}

/** Inputs and results of passes for one batch of assets, by field. The next batch overwrites them. */
export type Bank = ReturnType<typeof openBank>;

export interface Workspace {
  kernel: SumsKernel;
  banks: Bank[];
  series: Float64Array;
}

/** For ordinary and for shared memory. */
const modules: WebAssembly.Module[] = [];

function sumsModule(shared: boolean): WebAssembly.Module {
  modules[+shared] ??= compile(binary, shared);
  return modules[+shared];
}

/**
 * Uses `SCRATCH_BYTES` of `memory` from `address`.
 * @internal
 */
export function openWorkspace(memory: WebAssembly.Memory, address: number): Workspace {
  const kernel = instantiate<SumsKernel>(sumsModule(typeTag(memory.buffer) === "SharedArrayBuffer"), memory);
  kernel.setScratch(address + RECORDS_AT, address + SERIES_AT, address + STEP_AT);
  return {
    kernel,
    banks: Array.from({ length: BANKS }, (_, i) => openBank(memory.buffer, address + i * BANK_BYTES)),
    series: new Float64Array(memory.buffer, address + SERIES_AT, COLUMN_TILE),
  };
}

interface Tiled {
  workspace: Workspace;
  tile: Float64Array;
}

function openTiled(doubles: number): Tiled {
  // Compiling comes first, because it explains a runtime without WebAssembly.
  sumsModule(false);
  const memory = createMemory(SCRATCH_BYTES + doubles * 8 + OVERREAD);
  return { workspace: openWorkspace(memory, 0), tile: new Float64Array(memory.buffer, SCRATCH_BYTES, doubles) };
}

let tiled: Tiled | undefined;

/** The workspace and the tile that all caller-owned data passes through. */
export function tiledWorkspace(): Tiled {
  tiled ??= openTiled(2 * ROW_TILE);
  return tiled;
}

/** A workspace whose tile holds a whole series. */
export function workspaceHolding(doubles: number): Tiled {
  return doubles <= 2 * ROW_TILE ? tiledWorkspace() : openTiled(doubles);
}
