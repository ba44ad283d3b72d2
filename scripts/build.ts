/** Compiles the kernels, embeds each binary in a module under src/generated/, and emits dist/. */
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { emitPackage } from "./emit.js";
import { buildKernels } from "./kernels.js";

function embed(name: string, constant: string, text: string): void {
  writeFileSync(`src/generated/${name}.ts`, `export const ${constant}: string = ${JSON.stringify(text)};\n`);
}

for (const folder of ["dist", "src/generated", "build/types"]) rmSync(folder, { recursive: true, force: true });
mkdirSync("src/generated");
// Hex keeps the bytes aligned, so it gzips a third smaller than base64.
for (const [name, binary] of await buildKernels()) embed(name, "binary", binary.toString("hex"));

const worker = buildSync({
  entryPoints: ["src/parallel/worker.ts"],
  bundle: true,
  minify: true,
  globalName: "worker",
  write: false,
});
embed("worker", "source", worker.outputFiles[0].text);

emitPackage();
