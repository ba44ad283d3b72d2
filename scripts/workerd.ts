/** Writes dist/workerd/. Cloudflare Workers forbid compiling from bytes, so there the kernels are .wasm modules. */
import { writeFileSync } from "node:fs";
import { build } from "esbuild";
import { DEPENDENCIES } from "./dependencies.js";
import { generatedAs } from "./generatedAs.js";

export async function emitForWorkerd(kernels: [name: string, binary: Buffer][]): Promise<void> {
  const modules = kernels.map(([name]) => [name, `export { default as binary } from "./${name}.wasm";`]);
  await build({
    entryPoints: { index: "src/index.ts", io: "src/io/index.ts", analysis: "src/analysis/web.ts" },
    outdir: "dist/workerd",
    bundle: true,
    splitting: true,
    minifyWhitespace: true,
    format: "esm",
    target: "es2022",
    external: DEPENDENCIES,
    logLevel: "error",
    plugins: [
      generatedAs({
        ...Object.fromEntries(modules),
        worker: 'export const source = "";',
        helper: 'export const source = "";',
        page: 'export { packed } from "../generated/page.js";',
      }),
    ],
  });
  for (const [name, binary] of kernels) writeFileSync(`dist/workerd/${name}.wasm`, binary);
}
