/** An instance of the sums kernel, with typed views of its scratch memory. */

import { BANK_COLUMNS, bankViews } from "../generated/bank.js";
import type { SumsKernel } from "../generated/kernels.js";
import { binary } from "../generated/sums.js";
import { typeTag } from "../text.js";
import { BANK_STRIDE, BATCH, COLUMN_TILE, RECORD_BYTES, ROW_BLOCK } from "./bank.js";
import { compile, createMemory, instantiate } from "./instantiate.js";

/** The passes of the sums kernel that take at most two flags: whether there is a series, and whether ties count. */
export type Loop = Exclude<keyof SumsKernel, "sample" | "setScratch" | "setTile" | "tallySpacing">;

/** Doubles in a period-major tile, with room for the padding of its rows. */
const ROW_TILE = 2 * BATCH * ROW_BLOCK;
/** Bytes after any data that a pass may read and ignore. */
export const OVERREAD = 64;

const BANKS = 8;
const BANK_BYTES = BANK_COLUMNS * BANK_STRIDE * 8;
const RECORDS_AT = BANKS * BANK_BYTES;
const STEP_AT = RECORDS_AT + (BATCH / 2) * RECORD_BYTES;
const ARRAYS_AT = STEP_AT + 192;
/** Two series that a pass reads, and two places for samples that cannot stay in the tile. */
const ARRAYS = ["series", "beside", "spare", "spareBeside"] as const;

/** Each array takes `room` doubles and a little more. */
const arrayBytes = (room: number): number => 64 * Math.ceil(room / 8 + 2);

export const scratchBytes = (room = COLUMN_TILE): number => ARRAYS_AT + ARRAYS.length * arrayBytes(room);

/** Inputs and results of passes for one batch of assets, by statistic. The next batch overwrites them. */
export type Bank = ReturnType<typeof bankViews> & { address: number };

function openBank(buffer: ArrayBufferLike, address: number): Bank {
  const views = bankViews((column) => new Float64Array(buffer, address + column * BANK_STRIDE * 8, BATCH));
  return Object.assign(views, { address });
}

export interface Workspace extends Record<(typeof ARRAYS)[number], Float64Array> {
  /** @internal */
  memory: WebAssembly.Memory;
  kernel: SumsKernel;
  /** The arguments of `setScratch`. */
  scratch: Parameters<SumsKernel["setScratch"]>;
  banks: Bank[];
}

/** For ordinary and for shared memory. */
const modules: WebAssembly.Module[] = [];

/** Whether kernels can use shared memory. A module that came compiled cannot. */
export const hasSharedKernels = (): boolean => typeof binary === "string";

function sumsModule(shared: boolean): WebAssembly.Module {
  modules[+shared] ??= compile(binary, shared);
  return modules[+shared];
}

/**
 * Uses `scratchBytes(room)` of `memory` from `address`.
 * @internal
 */
export function openWorkspace(memory: WebAssembly.Memory, address: number, room = COLUMN_TILE): Workspace {
  const { buffer } = memory;
  const kernel = instantiate<SumsKernel>(sumsModule(typeTag(buffer) === "SharedArrayBuffer"), memory);
  const [series, beside, spare, spareBeside] = ARRAYS.map(
    (_, i) => new Float64Array(buffer, address + ARRAYS_AT + i * arrayBytes(room), room + 8),
  );
  const scratch: Workspace["scratch"] = [address + RECORDS_AT, series.byteOffset, address + STEP_AT];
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
