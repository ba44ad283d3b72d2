/** Panels that live in kernel memory. Each has a memory of its own, so it never detaches and needs no `free()`. */
import { allocateValues, tooLarge } from "../allocate.js";
import { addBallast } from "./ballast.js";
import { COLUMN_TILE } from "./bank.js";
import { createMemory } from "./instantiate.js";
import {
  hasSharedKernels,
  OVERREAD,
  openWorkspace,
  scratchBytes,
  tiledWorkspace,
  type Workspace,
} from "./workspace.js";

/** What fits into the 4 GiB of one WebAssembly memory, beside the scratch space. */
const MAX_RESIDENT_VALUES = 500_000_000;
/** Scratch areas for workers in a shared memory. They take no physical memory until they are used. */
const WORKER_SCRATCHES = 64;

/** Each memory takes about 10 GB of addresses, and the kernels need some too. Further panels are ordinary arrays. */
const MOST_RESIDENCES = 1000;

interface Residence {
  memory: WebAssembly.Memory;
  workspace: Workspace;
  /** The addresses of the scratch areas that no worker is using. */
  free: number[];
}

const residences = new WeakMap<ArrayBufferLike, Residence>();
let alive = 0;
let departures: FinalizationRegistry<undefined> | undefined;

/** A browser lets threads share memory only on a cross-origin isolated page. */
export function canShareMemory(): boolean {
  return typeof SharedArrayBuffer === "function" && globalThis.crossOriginIsolated !== false && hasSharedKernels();
}

/** Allocates outside the kernel. Such an array gives the same results, but is copied tile by tile. */
export function allocateOrdinary(values: number, shared: boolean): Float64Array {
  if (!shared) return allocateValues(values, "The panel");
  try {
    const buffer = new SharedArrayBuffer(8 * values);
    addBallast(buffer);
    return new Float64Array(buffer);
  } catch {
    return allocateOrdinary(values, false);
  }
}

export function allocateResident(values: number, wantsShared: boolean): Float64Array {
  if (values > MAX_RESIDENT_VALUES) throw tooLarge("A panel from Panel.allocate", values, MAX_RESIDENT_VALUES);
  tiledWorkspace();
  const shared = wantsShared && canShareMemory();
  // Copying one tile costs less than a memory does.
  if (values <= COLUMN_TILE || alive >= MOST_RESIDENCES) return allocateOrdinary(values, shared);
  const free = Array.from({ length: shared ? WORKER_SCRATCHES : 0 }, (_, i) => (i + 1) * scratchBytes());
  const start = (free.length + 1) * scratchBytes();
  let memory: WebAssembly.Memory;
  try {
    memory = createMemory(start + values * 8 + OVERREAD, { shared });
  } catch {
    return allocateOrdinary(values, shared);
  }
  alive++;
  if (typeof FinalizationRegistry === "function") departures ??= new FinalizationRegistry(() => alive--);
  departures?.register(memory.buffer, undefined);
  if (shared) addBallast(memory.buffer);
  residences.set(memory.buffer, { memory, workspace: openWorkspace(memory, 0), free });
  return new Float64Array(memory.buffer, start, values);
}

/** The workspace that can read `data` in place, if there is one. */
export function residentWorkspace(data: Float64Array): Workspace | undefined {
  return residences.get(data.buffer)?.workspace;
}

/** A shared memory, and a scratch area in it that is one worker's alone. */
export interface SharedScratch {
  /** @internal */
  memory: WebAssembly.Memory;
  scratch: number;
}

/** Reserves a worker's scratch area beside `data`, if that is in shared memory and an area is free. */
export function reserveScratch(data: Float64Array): { shared: SharedScratch; release(): void } | undefined {
  const residence = residences.get(data.buffer);
  const scratch = residence?.free.pop();
  if (!residence || scratch === undefined) return undefined;
  return { shared: { memory: residence.memory, scratch }, release: () => residence.free.push(scratch) };
}

/** In a worker: lets the kernel read `data`, a view of the shared memory, in place while `work` runs. */
export function withScratch<Result>(data: Float64Array, shared: SharedScratch, work: () => Result): Result {
  const { memory, scratch } = shared;
  residences.set(data.buffer, { memory, workspace: openWorkspace(memory, scratch), free: [] });
  try {
    return work();
  } finally {
    residences.delete(data.buffer);
  }
}
