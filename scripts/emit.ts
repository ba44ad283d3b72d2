/** Writes dist/: ES modules, CommonJS in dist/cjs/, their declarations, and the bundle for a script tag. */
import { execFileSync } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname } from "node:path";
import { type BuildOptions, buildSync, transformSync } from "esbuild";
import { DEPENDENCIES } from "./dependencies.js";

const LIBRARY = [
  "src/index.ts",
  "src/io/index.ts",
  "src/parallel/node.ts",
  "src/parallel/web.ts",
  "src/analysis/node.ts",
  "src/analysis/web.ts",
];
/** Dependencies that `require` can load. The CommonJS build holds a copy of what it needs of the others. */
const REQUIRABLE = ["@assemblyscript/loader", "@e965/xlsx", "chardet", "commander", "papaparse"];

/** No chunk has side effects, and bundlers warn of an import that is there only for those. */
const BARE_IMPORT = /^import "\.[^"]*";\n/gm;

/** esbuild puts each export behind two getters, which cost a run up to a tenth. No shared chunk changes one later. */
const PLAIN_EXPORTS = "module.exports={...module.exports};\n";

function write(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** Node takes a millisecond or two for each module that it loads, so the package has a few chunks, and not a file per source. */
function emitChunks(options: BuildOptions, convert = (code: string, _path: string): string => code): string[] {
  const { outputFiles, metafile } = buildSync({
    bundle: true,
    splitting: true,
    format: "esm",
    target: "es2022",
    platform: "neutral",
    mainFields: ["module", "main"],
    chunkNames: "chunks/[name]-[hash]",
    ...options,
    metafile: true,
    write: false,
  });
  for (const { path, text } of outputFiles ?? []) write(path, convert(text.replace(BARE_IMPORT, ""), path));
  return Object.keys(metafile?.inputs ?? {});
}

function licencesOf(inputs: string[]): string {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const notices = Array.from(folders, (folder) => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    const { name, license, author } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    return `${name}\n\n${file ? readFileSync(`${folder}/${file}`, "utf8") : `${license}, ${author?.name ?? author}`}`;
  });
  return notices.join("\n\n");
}

/** TypeScript writes these for inferred types, and cannot read them before version 5.7. */
const BUFFER_ARGUMENT = /(?<=\dArray)<ArrayBuffer(Like)?>/g;

/** The declarations that no public type refers to. */
const UNPUBLISHED = /^(cli|page)[\\/]|^generated[\\/](?!bank|kernels)/;

function emitDeclarations(): void {
  execFileSync(
    process.execPath,
    [createRequire(import.meta.url).resolve("typescript/bin/tsc"), "--emitDeclarationOnly", "--outDir", "build/types"],
    { stdio: "inherit" },
  );
  const paths = readdirSync("build/types", { recursive: true, encoding: "utf8" });
  for (const path of paths.filter((each) => each.endsWith(".d.ts") && !UNPUBLISHED.test(each))) {
    const text = readFileSync(`build/types/${path}`, "utf8").replace(BUFFER_ARGUMENT, "");
    for (const folder of ["dist", "dist/cjs"]) write(`${folder}/${path}`, text);
  }
}

/** `embedded` are further inputs, whose licences go with the package. */
export function emitPackage(embedded: string[]): void {
  emitDeclarations();
  buildSync({
    entryPoints: ["src/index.ts"],
    bundle: true,
    minify: true,
    format: "esm",
    outfile: "dist/downside-risk.min.js",
  });
  // The build for Cloudflare Workers shares the page with this one.
  emitChunks({
    entryPoints: [...LIBRARY, "src/generated/page.ts"],
    external: ["node:*", ...DEPENDENCIES],
    outdir: "dist",
  });

  // esbuild splits only ES modules, so each chunk is converted afterwards. Jest cannot run import().
  const toCommonJs = (code: string, path: string): string =>
    transformSync(code, {
      format: "cjs",
      platform: "node",
      minifyWhitespace: true,
      supported: { "dynamic-import": false },
    }).code + (basename(path).startsWith("chunk-") ? PLAIN_EXPORTS : "");
  const inputs = emitChunks(
    {
      entryPoints: [...LIBRARY, "src/cli/bin.ts"],
      external: ["node:*", ...REQUIRABLE],
      conditions: ["browser"],
      outdir: "dist/cjs",
    },
    toCommonJs,
  );
  // The command runs as CommonJS, which Node starts in two thirds of the time.
  write("dist/cli/bin.js", '#!/usr/bin/env node\nrequire("../cjs/cli/bin.js");\n');
  chmodSync("dist/cli/bin.js", 0o755);
  write("dist/cli/package.json", '{ "type": "commonjs" }\n');
  write("dist/cjs/package.json", '{ "type": "commonjs", "sideEffects": ["./cli/bin.js"] }\n');
  writeFileSync("dist/cjs/THIRD-PARTY-LICENSES.txt", licencesOf([...inputs, ...embedded]));
}
