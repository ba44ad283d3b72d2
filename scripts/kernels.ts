/** Compiles the AssemblyScript kernels into build/. That takes most of a build, so one is skipped while its sources are unchanged. */
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

/** Each folder is one binary, so that a bundler drops those that a program never calls. */
const KERNELS = readdirSync("assembly").filter((name) => existsSync(`assembly/${name}/index.ts`));
const SETTINGS = ["asconfig.json", "node_modules/assemblyscript/package.json", "scripts/kernels.ts"];

/** These work in a workspace's memory, where a table of their own would overwrite its values, and be overwritten. */
const WITHOUT_TABLES = ["sums", "risk", "powers"];

function fingerprint(paths: string[]): string {
  const hash = createHash("sha256");
  for (const path of paths) if (existsSync(path)) hash.update(path).update(readFileSync(path));
  return hash.digest("hex");
}

async function build(name: string): Promise<Buffer> {
  const binary = `build/${name}.wasm`;
  const stamp = `build/${name}.json`;
  const last = existsSync(stamp) ? JSON.parse(readFileSync(stamp, "utf8")) : undefined;
  if (last && SETTINGS.every((path) => last.paths.includes(path)) && last.hash === fingerprint(last.paths))
    return readFileSync(binary);

  const { default: asc } = await import("assemblyscript/asc");
  const paths = [binary, `build/${name}.d.ts`, ...SETTINGS];
  const readFile = (path: string): string | null => {
    if (!existsSync(path)) return null;
    paths.push(path);
    return readFileSync(path, "utf8");
  };
  const args = [`assembly/${name}/index.ts`, "-o", binary, "-t", `build/${name}.wat`, "--bindings", "raw"];
  const { error, stderr } = await asc.main(args, { readFile });
  if (error) throw new Error(stderr.toString());
  if (WITHOUT_TABLES.includes(name) && readFileSync(`build/${name}.wat`, "utf8").includes("(data "))
    throw new Error(`The kernel ${name} may have no static data, such as the tables of Math.log and Math.pow.`);
  writeFileSync(stamp, JSON.stringify({ paths, hash: fingerprint(paths) }));
  return readFileSync(binary);
}

/** A kernel's exports as an interface, from the compiler's declarations. WebAssembly gives a boolean back as 0 or 1. */
function interfaceOf(name: string): string {
  const functions = readFileSync(`build/${name}.d.ts`, "utf8").matchAll(/^\s*export function (.*)$/gm);
  const members = Array.from(functions, ([, signature]) => `  ${signature.replace(/: boolean;$/, ": number;")}\n`);
  const type = `${name[0].toUpperCase()}${name.slice(1)}Kernel`;
  return `/** assembly/${name}/ documents each function. Arrays are passed by address. */\nexport interface ${type} {\n${members.join("")}}\n`;
}

/** Returns each kernel's name and binary, and writes their types to src/generated/kernels.ts. */
export async function buildKernels(): Promise<[string, Buffer][]> {
  const built: [string, Buffer][] = [];
  for (const name of KERNELS) built.push([name, await build(name)]);
  writeFileSync("src/generated/kernels.ts", KERNELS.map(interfaceOf).join("\n"));
  return built;
}
