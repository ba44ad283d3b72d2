/** Compiles the kernels, embeds each binary in a module under src/generated/, and emits dist/ with the script-tag bundle. */
import { execFileSync } from "node:child_process";
import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import asc from "assemblyscript/asc";
import { buildSync } from "esbuild";

/** One binary per subject, so that a bundler drops those that a program never calls. */
const KERNELS = ["sums", "inference", "portfolio", "rolling", "series", "spacing", "accumulator", "optimiser", "read"];

async function compile(name: string): Promise<Buffer> {
  const outFile = `build/${name}.wasm`;
  const { error, stderr } = await asc.main([`assembly/${name}/index.ts`, "-o", outFile, "-t", `build/${name}.wat`]);
  if (error) throw new Error(stderr.toString());
  return readFileSync(outFile);
}

function embed(name: string, constants: Record<string, string | number>): void {
  const lines = Object.entries(constants).map(
    ([key, value]) => `export const ${key}: ${typeof value} = ${JSON.stringify(value)};\n`,
  );
  writeFileSync(`src/generated/${name}.ts`, lines.join(""));
}

for (const folder of ["dist", "src/generated"]) rmSync(folder, { recursive: true, force: true });
mkdirSync("src/generated");
// Hex keeps the bytes aligned, so it gzips a third smaller than base64.
for (const name of KERNELS) embed(name, { binary: (await compile(name)).toString("hex") });

const worker = buildSync({
  entryPoints: ["src/parallel/worker.ts"],
  bundle: true,
  minify: true,
  globalName: "worker",
  write: false,
});
embed("worker", { source: worker.outputFiles[0].text });

buildSync({
  entryPoints: ["src/index.ts"],
  bundle: true,
  minify: true,
  format: "esm",
  outfile: "dist/downside-risk.min.js",
});

// Node takes a millisecond or two for each module that it loads, so the package has a few chunks, and not a file per source.
buildSync({
  entryPoints: ["src/index.ts", "src/io/index.ts", "src/parallel/node.ts", "src/parallel/web.ts", "src/cli/bin.ts"],
  bundle: true,
  splitting: true,
  format: "esm",
  target: "es2022",
  platform: "neutral",
  packages: "external",
  external: ["node:*"],
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
});

execFileSync(
  process.execPath,
  [createRequire(import.meta.url).resolve("typescript/bin/tsc"), "--emitDeclarationOnly"],
  { stdio: "inherit" },
);
chmodSync("dist/cli/bin.js", 0o755);
