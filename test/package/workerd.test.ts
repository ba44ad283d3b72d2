/** The tarball in Cloudflare's runtime, bundled as Wrangler does: under the condition workerd, with .wasm files as modules. */
import { execFileSync } from "node:child_process";
import { copyFileSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { ROOT, scratchFolder } from "../files.js";
import { WRITERS } from "../io/formats.js";

const { folder, write } = scratchFolder();
const run = (cwd, file, ...args) => execFileSync(file, args, { cwd, encoding: "utf8", stdio: "pipe" });

const worker = (files) => `
import { downsidePotential, optimalPortfolio, Panel, rolling } from "downside-risk";
import { analyze } from "downside-risk/analysis";
import { readReturns } from "downside-risk/io";

export default {
  async test() {
    const files = ${JSON.stringify(files.map((bytes) => [...Buffer.from(bytes)]))};
    const read = [];
    for (const bytes of files) read.push(downsidePotential(await readReturns(Uint8Array.from(bytes)))[0]);
    const analysis = await analyze("date,A\\n2025-01-31,-50%\\n2025-02-28,50%\\n2025-03-31,0%\\n");
    const report = await analysis.summary({ measures: ["maxDrawdown", "downsideDeviation"], se: true, seMethod: "BOOTiid" });
    const resident = Panel.allocate({ assets: 1, periods: 2 });
    resident.data.set([-1, 1]);
    console.log(JSON.stringify({
      read,
      resident: downsidePotential(resident)[0],
      rolled: rolling([-1, 1], { window: 2, measure: "downsidePotential" })[1],
      weight: optimalPortfolio([[-0.1, 0], [0, -0.1]]).weights[0],
      drawdown: report.rows()[0].maxDrawdown,
      parquet: String.fromCharCode(...(await report.encode("parquet")).subarray(0, 4)),
      page: (await analysis.page()).slice(0, 15),
    }));
  },
};`;

test("the measures, the readers and the analysis work in workerd", async () => {
  write("package.json", '{ "type": "module" }');
  const tarball = run(ROOT, "npm", "pack", "--ignore-scripts", "--pack-destination", folder).trim().split("\n").at(-1);
  run(folder, "npm", "install", `./${tarball}`);
  const table = { date: [new Date("2025-01-31"), new Date("2025-02-28")], A: [-1, 1] };
  const files = [
    "A\n-1\n1\n",
    gzipSync("A\n-1\n1\n"),
    ...(await Promise.all(Object.values(WRITERS).map((each) => each(table)))),
  ];
  const asModule = ({ path, resolveDir }) => {
    copyFileSync(join(resolveDir, path), join(folder, basename(path)));
    return { path: `./${basename(path)}`, external: true };
  };
  await build({
    entryPoints: [write("source.js", worker(files))],
    outfile: join(folder, "worker.js"),
    bundle: true,
    format: "esm",
    conditions: ["workerd", "worker", "browser"],
    plugins: [{ name: "wasm", setup: (bundler) => bundler.onResolve({ filter: /\.wasm$/ }, asModule) }],
  });
  const kernels = readdirSync(folder).filter((name) => name.endsWith(".wasm"));
  // At this compatibility date the runtime has no FinalizationRegistry.
  const config = write(
    "config.capnp",
    `using Workerd = import "/workerd/workerd.capnp";
     const config :Workerd.Config = (services = [(name = "main", worker = (compatibilityDate = "2024-09-23", modules = [
       (name = "worker.js", esModule = embed "worker.js"),
       ${kernels.map((name) => `(name = "${name}", wasm = embed "${name}")`)}
     ]))]);`,
  );
  expect(JSON.parse(run(ROOT, "npx", "--no", "workerd", "test", config).match(/^\{.*/m)[0])).toEqual({
    read: files.map(() => 0.5),
    resident: 0.5,
    rolled: 0.5,
    weight: expect.closeTo(0.5, 9),
    drawdown: 0.5,
    parquet: "PAR1",
    page: "<!doctype html>",
  });
});
