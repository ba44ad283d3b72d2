/** Panels that live in kernel memory. Each has a memory of its own, so it never detaches and needs no `free()`. */
import { allocateValues, tooLarge } from "../input/series.js";
import { createMemory } from "./instantiate.js";
import { OVERREAD, openWorkspace, SCRATCH_BYTES, tiledWorkspace, type Workspace } from "./workspace.js";

/** What fits into the 4 GiB of one WebAssembly memory, beside the scratch space. */
export const MAX_RESIDENT_VALUES = 500_000_000;

const workspaces = new WeakMap<ArrayBufferLike, Workspace>();

export function allocateResident(values: number): Float64Array {
  if (values > MAX_RESIDENT_VALUES) throw tooLarge("A panel from Panel.allocate", values, MAX_RESIDENT_VALUES);
  tiledWorkspace();
  let memory: WebAssembly.Memory;
  try {
    memory = createMemory(SCRATCH_BYTES + values * 8 + OVERREAD);
  } catch {
    // Runtimes cap the number of live memories. An ordinary array gives the same results, through tiles.
    return allocateValues(values, "The panel");
  }
  workspaces.set(memory.buffer, openWorkspace(memory, 0));
  return new Float64Array(memory.buffer, SCRATCH_BYTES, values);
}

/** The workspace that can read `data` in place, if there is one. */
export function residentWorkspace(data: Float64Array): Workspace | undefined {
  return workspaces.get(data.buffer);
}
