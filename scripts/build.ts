/** Compiles the kernels, embeds each binary in a module under src/generated/, and emits dist/. */
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import { buildSync } from "esbuild";
import { emitPackage } from "./emit.js";

/** One binary per subject, so that a bundler drops those that a program never calls. */
const KERNELS = ["sums", "beta", "series", "rolling", "accumulator", "inference", "portfolio", "optimiser", "read"];

async function compile(name: string): Promise<Buffer> {
  const outFile = `build/${name}.wasm`;
  const { error, stderr } = await asc.main([`assembly/${name}/index.ts`, "-o", outFile, "-t", `build/${name}.wat`]);
  if (error) throw new Error(stderr.toString());
  return readFileSync(outFile);
}

function embed(name: string, constant: string, text: string): void {
  writeFileSync(`src/generated/${name}.ts`, `export const ${constant}: string = ${JSON.stringify(text)};\n`);
}

for (const folder of ["dist", "src/generated", "build/types"]) rmSync(folder, { recursive: true, force: true });
mkdirSync("src/generated");
// Hex keeps the bytes aligned, so it gzips a third smaller than base64.
for (const name of KERNELS) embed(name, "binary", (await compile(name)).toString("hex"));

const worker = buildSync({
  entryPoints: ["src/parallel/worker.ts"],
  bundle: true,
  minify: true,
  globalName: "worker",
  write: false,
});
embed("worker", "source", worker.outputFiles[0].text);

emitPackage();
