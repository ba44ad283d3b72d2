/** Compiles the AssemblyScript kernels into build/. That takes most of a build, so one is skipped while its sources are unchanged. */
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

/** Each folder is one binary, so that a bundler drops those that a program never calls. */
const KERNELS = readdirSync("assembly").filter((name) => existsSync(`assembly/${name}/index.ts`));
const SETTINGS = ["asconfig.json", "node_modules/assemblyscript/package.json"];

function fingerprint(paths: string[]): string {
  const hash = createHash("sha256");
  for (const path of paths) if (existsSync(path)) hash.update(path).update(readFileSync(path));
  return hash.digest("hex");
}

async function build(name: string): Promise<Buffer> {
  const [binary, stamp] = [`build/${name}.wasm`, `build/${name}.json`];
  const last = existsSync(stamp) ? JSON.parse(readFileSync(stamp, "utf8")) : undefined;
  if (last && last.hash === fingerprint(last.paths)) return readFileSync(binary);

  const { default: asc } = await import("assemblyscript/asc");
  const paths = [binary, ...SETTINGS];
  const readFile = (path: string): string | null => {
    if (!existsSync(path)) return null;
    paths.push(path);
    return readFileSync(path, "utf8");
  };
  const args = [`assembly/${name}/index.ts`, "-o", binary, "-t", `build/${name}.wat`];
  const { error, stderr } = await asc.main(args, { readFile });
  if (error) throw new Error(stderr.toString());
  writeFileSync(stamp, JSON.stringify({ paths, hash: fingerprint(paths) }));
  return readFileSync(binary);
}

/** Each kernel's name and binary. */
export async function buildKernels(): Promise<[string, Buffer][]> {
  const built: [string, Buffer][] = [];
  for (const name of KERNELS) built.push([name, await build(name)]);
  return built;
}
