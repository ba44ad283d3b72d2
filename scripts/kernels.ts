/** Compiles the AssemblyScript kernels into build/. That takes most of a build, so it is skipped while nothing has changed. */
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";

/** One binary per subject, so that a bundler drops those that a program never calls. */
const KERNELS = ["sums", "beta", "series", "rolling", "accumulator", "inference", "portfolio", "optimiser", "read"];
const STAMP = "build/kernels.sha256";

const binaryOf = (name: string): string => `build/${name}.wasm`;

function fingerprint(): string {
  const sources = readdirSync("assembly", { recursive: true, encoding: "utf8" }).filter((path) => path.endsWith(".ts"));
  const settings = ["asconfig.json", "package-lock.json", "scripts/kernels.ts"];
  const hash = createHash("sha256");
  for (const path of [...sources.sort().map((source) => `assembly/${source}`), ...settings, ...KERNELS.map(binaryOf)]) {
    if (existsSync(path)) hash.update(path).update(readFileSync(path));
  }
  return hash.digest("hex");
}

async function compileAll(): Promise<void> {
  const { default: asc } = await import("assemblyscript/asc");
  rmSync(STAMP, { force: true });
  for (const name of KERNELS) {
    const { error, stderr } = await asc.main([
      `assembly/${name}/index.ts`,
      "-o",
      binaryOf(name),
      "-t",
      `build/${name}.wat`,
    ]);
    if (error) throw new Error(stderr.toString());
  }
  writeFileSync(STAMP, fingerprint());
}

/** Each kernel's name and binary. */
export async function buildKernels(): Promise<[string, Buffer][]> {
  const isCurrent = existsSync(STAMP) && readFileSync(STAMP, "utf8") === fingerprint();
  if (!isCurrent) await compileAll();
  return KERNELS.map((name) => [name, readFileSync(binaryOf(name))]);
}
