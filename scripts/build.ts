/** Compiles the kernels, embeds each binary in a module under src/generated/, and emits dist/. */
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { generateBank } from "./bank.js";
import { emitPackage } from "./emit.js";
import { buildKernels } from "./kernels.js";
import { buildPage } from "./page.js";
import { emitForWorkerd } from "./workerd.js";

function embed(name: string, constant: string, text: string): void {
  writeFileSync(`src/generated/${name}.ts`, `export const ${constant}: string = ${JSON.stringify(text)};\n`);
}

for (const folder of ["dist", "src/generated", "build/types"]) rmSync(folder, { recursive: true, force: true });
mkdirSync("src/generated");
generateBank();
const kernels = await buildKernels();
// Hex keeps the bytes aligned, so it gzips a third smaller than base64.
for (const [name, binary] of kernels) embed(name, "binary", binary.toString("hex"));

embed("package", "version", JSON.parse(readFileSync("package.json", "utf8")).version);

/** Embeds a script that defines `worker`, and returns its inputs. It cannot load the `absent` packages. */
function embedWorker(name: string, entry: string, absent: string[] = []): string[] {
  const { outputFiles, metafile } = buildSync({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    globalName: "worker",
    external: absent,
    metafile: true,
    write: false,
  });
  embed(name, "source", `var worker=(require=>{${outputFiles[0].text};return worker})()`);
  return Object.keys(metafile.inputs);
}

embedWorker("worker", "src/parallel/worker.ts");
// The caller's thread reads the rare files that need these.
const helper = embedWorker("helper", "src/analysis/runtime/helperScript.ts", [
  "@e965/xlsx",
  "chardet",
  "hyparquet",
  "hyparquet-compressors",
]);
const page = await buildPage("src/page/main.ts");
embed("page", "packed", gzipSync(page.html, { level: 9 }).toString("base64"));
emitPackage([...helper, ...page.inputs]);
await emitForWorkerd(kernels);
