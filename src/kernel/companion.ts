import type { SumsKernel } from "../generated/kernels.js";
import { typeTag } from "../text.js";
import { compile, instantiate } from "./instantiate.js";
import type { Workspace } from "./workspace.js";

/** Returns a function that instantiates a further binary in a workspace's memory, once for each workspace. */
export function companion<Kernel>(binary: string): (workspace: Workspace) => Kernel {
  /** For ordinary and for shared memory. */
  const modules: WebAssembly.Module[] = [];
  const instances = new WeakMap<Workspace, Kernel>();
  return (workspace) => {
    const known = instances.get(workspace);
    if (known) return known;
    const isShared = typeTag(workspace.memory.buffer) === "SharedArrayBuffer";
    modules[+isShared] ??= compile(binary, isShared);
    const kernel = instantiate<Kernel & Partial<Pick<SumsKernel, "setScratch">>>(modules[+isShared], workspace.memory);
    kernel.setScratch?.(...workspace.scratch);
    instances.set(workspace, kernel);
    return kernel;
  };
}
