/** An instance of the sums kernel, with typed views of its scratch memory. */
import { binary } from "../generated/sums.js";
import { typeTag } from "../text.js";
import * as layout from "./bank.js";
import { compile, createMemory, instantiate } from "./instantiate.js";

/** The kernel's passes over a tile, and over its weighted samples; assembly/sums/ says what each adds up. */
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
  | `weighted${"Mean" | "Shortfalls" | "Gains" | "Divisors"}`;

type SumsKernel = Record<
  Loop | "sample" | "setScratch" | "setTile" | "tallySpacing",
  (...parameters: number[]) => number
>;

/** Doubles in a period-major tile, with room for the padding of its rows. */
const ROW_TILE = 2 * layout.BATCH * layout.ROW_BLOCK;
/** Bytes after any data that a pass may read and ignore. */
export const OVERREAD = 64;

const BANKS = 8;
const BANK_BYTES = layout.BANK_COLUMNS * layout.BANK_STRIDE * 8;
const RECORDS_AT = BANKS * BANK_BYTES;
const STEP_AT = RECORDS_AT + (layout.BATCH / 2) * layout.RECORD_BYTES;
const ARRAYS_AT = STEP_AT + 192;
/** Two series that a pass reads, and two places for samples that cannot stay in the tile. */
const ARRAYS = ["series", "beside", "spare", "spareBeside"] as const;

/** Each array takes `room` doubles and a little more. */
const arrayBytes = (room: number): number => 64 * Math.ceil(room / 8 + 2);

export const scratchBytes = (room = layout.COLUMN_TILE): number => ARRAYS_AT + ARRAYS.length * arrayBytes(room);

function openBank(buffer: ArrayBufferLike, address: number) {
  const column = (index: number): Float64Array =>
    new Float64Array(buffer, address + index * layout.BANK_STRIDE * 8, layout.BATCH);
  return {
    address,
    target: column(layout.TARGET),
    tolerance: column(layout.TOLERANCE),
    observations: column(layout.OBSERVATIONS),
    count: column(layout.COUNT),
    mean: column(layout.MEAN),
    below: column(layout.BELOW),
    above: column(layout.ABOVE),
    shortfall: column(layout.SHORTFALL),
    squares: column(layout.SQUARES),
    gain: column(layout.GAIN),
    gainSquares: column(layout.GAIN_SQUARES),
    excess: column(layout.EXCESS),
    deepest: column(layout.DEEPEST),
    power: column(layout.POWER),
    reduced: column(layout.REDUCED),
    reducedBelow: column(layout.REDUCED_BELOW),
    reducedAbove: column(layout.REDUCED_ABOVE),
    lowest: column(layout.LOWEST),
    highest: column(layout.HIGHEST),
    seriesMean: column(layout.SERIES_MEAN),
    seriesSquares: column(layout.SERIES_SQUARES),
    cross: column(layout.CROSS),
    centre: column(layout.CENTRE),
    cubes: column(layout.CUBES),
    fourths: column(layout.FOURTHS),
    growth: column(layout.GROWTH),
    doublings: column(layout.DOUBLINGS),
    trough: column(layout.TROUGH),
    fallSquares: column(layout.FALL_SQUARES),
    quantile: column(layout.QUANTILE),
    tailMean: column(layout.TAIL_MEAN),
    rangeRatio: column(layout.RANGE_RATIO),
    upCapture: column(layout.UP_CAPTURE),
    downCapture: column(layout.DOWN_CAPTURE),
    downsideSlope: column(layout.DOWNSIDE_SLOPE),
    riskFree: column(layout.RISK_FREE),
    perYear: column(layout.PER_YEAR),
  };
}

/** Inputs and results of passes for one batch of assets, by statistic. The next batch overwrites them. */
export type Bank = ReturnType<typeof openBank>;

export interface Workspace extends Record<(typeof ARRAYS)[number], Float64Array> {
  /** @internal */
  memory: WebAssembly.Memory;
  kernel: SumsKernel;
  /** The arguments of `setScratch`. */
  scratch: number[];
  banks: Bank[];
}

/** For ordinary and for shared memory. */
const modules: WebAssembly.Module[] = [];

/** A module that came compiled has no twin for shared memory. */
export const hasSharedKernels = (): boolean => typeof binary === "string";

function sumsModule(shared: boolean): WebAssembly.Module {
  modules[+shared] ??= compile(binary, shared);
  return modules[+shared];
}

/**
 * Uses `scratchBytes(room)` of `memory` from `address`.
 * @internal
 */
export function openWorkspace(memory: WebAssembly.Memory, address: number, room = layout.COLUMN_TILE): Workspace {
  const { buffer } = memory;
  const kernel = instantiate<SumsKernel>(sumsModule(typeTag(buffer) === "SharedArrayBuffer"), memory);
  const [series, beside, spare, spareBeside] = ARRAYS.map(
    (_, i) => new Float64Array(buffer, address + ARRAYS_AT + i * arrayBytes(room), room + 8),
  );
  const scratch = [address + RECORDS_AT, series.byteOffset, address + STEP_AT];
  kernel.setScratch(...scratch);
  const banks = Array.from({ length: BANKS }, (_, i) => openBank(buffer, address + i * BANK_BYTES));
  return { memory, kernel, scratch, banks, series, beside, spare, spareBeside };
}

interface Tiled {
  workspace: Workspace;
  tile: Float64Array;
}

function openTiled(room: number): Tiled {
  // Compiling comes first, because it explains a runtime without WebAssembly.
  sumsModule(false);
  const memory = createMemory(scratchBytes(room) + room * 8 + OVERREAD);
  return { workspace: openWorkspace(memory, 0, room), tile: new Float64Array(memory.buffer, scratchBytes(room), room) };
}

let tiled: Tiled | undefined;

/** The workspace and the tile that caller-owned data passes through. A tile for a very long series is made for the call. */
export function tiledWorkspace(room = 0): Tiled {
  if (room > ROW_TILE) return openTiled(room);
  tiled ??= openTiled(ROW_TILE);
  return tiled;
}
