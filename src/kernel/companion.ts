import { typeTag } from "../text.js";
import { compile, instantiate } from "./instantiate.js";
import type { Workspace } from "./workspace.js";

type Kernel<Name extends string> = Record<Name, (...parameters: number[]) => number>;

/** Returns what gives each workspace an instance of a further binary, which works in that workspace's memory. */
export function companion<Name extends string>(binary: string): (workspace: Workspace) => Kernel<Name> {
  /** For ordinary and for shared memory. */
  const modules: WebAssembly.Module[] = [];
  const instances = new WeakMap<Workspace, Kernel<Name>>();
  return (workspace) => {
    const known = instances.get(workspace);
    if (known) return known;
    const isShared = typeTag(workspace.memory.buffer) === "SharedArrayBuffer";
    modules[+isShared] ??= compile(binary, isShared);
    const kernel = instantiate<Kernel<Name> & Partial<Kernel<"setScratch">>>(modules[+isShared], workspace.memory);
    kernel.setScratch?.(...workspace.scratch);
    instances.set(workspace, kernel);
    return kernel;
  };
}
