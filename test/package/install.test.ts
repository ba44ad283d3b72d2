import { execFileSync } from "node:child_process";
import { lstatSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { beforeAll, describe, expect, test } from "vitest";

import { EXAMPLE, ROOT, scratchFolder } from "../files.js";
import { WRITERS } from "../io/formats.js";
import { checkSample, runSample, samplesIn } from "../samples.js";

const run = (cwd, file, ...args) => execFileSync(file, args, { cwd, encoding: "utf8", stdio: "pipe" });

const LINTED = scratchFolder();

const SOURCES = {
  tarball: (folder) => {
    run(ROOT, "npm", "pack", "--ignore-scripts", "--pack-destination", folder);
    return `./${readdirSync(folder).find((name) => name.endsWith(".tgz"))}`;
  },
  "git URL": () => `git+${pathToFileURL(ROOT)}`,
};

describe.each(Object.keys(SOURCES))("installed from a %s into an empty folder", (source) => {
  const { folder, write } = scratchFolder();
  const node = (code) => run(folder, process.execPath, write("program.mjs", code)).trim();

  beforeAll(() => {
    write("package.json", '{ "type": "module" }');
    run(folder, "npm", "install", SOURCES[source](folder));
  });

  test("the import works", () => {
    expect(node('import { downsidePotential } from "downside-risk"; console.log(downsidePotential([-1, 1]));')).toBe(
      "0.5",
    );
  });

  test("the pool works, and lets the process end without being closed", () => {
    const program =
      'import { createPool } from "downside-risk/parallel"; console.log(await createPool().downsidePotential([-1, 1]));';
    expect(node(program)).toBe("0.5");
  });

  test("the reader works", () => {
    expect(
      node('import { readReturns } from "downside-risk/io"; console.log((await readReturns("a\\n1%")).data[0]);'),
    ).toBe("0.01");
  });

  test("the types compile in a strict project", () => {
    const code = `import { downsideDeviation } from "downside-risk";
      import { readReturns } from "downside-risk/io";
      import { createPool } from "downside-risk/parallel";
      export const values: Float64Array[] = [downsideDeviation([[1]]), await createPool().semiSD(await readReturns("1"))];`;
    const common = ["--ignoreConfig", "--strict", "--noEmit", "--module", "nodenext", write("program.ts", code)];
    const inNode = ["--lib", "es2022", "--types", "node", "--typeRoots", join(ROOT, "node_modules/@types")];
    for (const platform of [inNode, ["--lib", "es2022,dom"]]) {
      expect(run(folder, process.execPath, join(ROOT, "node_modules/typescript/bin/tsc"), ...common, ...platform)).toBe(
        "",
      );
    }
  });

  test("a library can emit declarations for what every entry returns", () => {
    const code = `import * as risk from "downside-risk";
      import { analyze } from "downside-risk/analysis";
      import { readPanels, readReturns } from "downside-risk/io";
      import { createPool } from "downside-risk/parallel";
      export const all = { ...risk, analyze, readPanels, readReturns, ...createPool() };
      export const summary = (p: risk.Panel) => [risk.downsideSummary(p), risk.downsideSummary(p, { measures: "all" })] as const;
      export const others = (p: risk.Panel) => [risk.standardErrors(p), risk.worstDrawdowns(p), risk.efficientFrontier(p), risk.fitDistribution([1], { fit: "normal" })] as const;
      export const reports = async () => { const a = await analyze([1]); return [a, a.returns(), await a.summary(), await a.drawdowns({ top: 1 })] as const; };`;
    const flags = [
      "--ignoreConfig",
      "--strict",
      "--declaration",
      "--module",
      "nodenext",
      "--lib",
      "es2022,dom",
      "--outDir",
      "out",
    ];
    expect(
      run(folder, process.execPath, join(ROOT, "node_modules/typescript/bin/tsc"), ...flags, write("library.ts", code)),
    ).toBe("");
  });

  test("every command in the README runs, and so do its programs", async () => {
    const lines = samplesIn("README.md", "sh").flatMap((block) => block.trim().split("\n"));
    const printed = lines.map((line) => run(folder, "sh", "-c", line)).join("");
    expect(printed).toContain(samplesIn("README.md", "text")[0]);
    expect(readFileSync(join(folder, "report.html"), "utf8")).toMatch(/^<!doctype html>/);
    const [toParquet, ...others] = samplesIn("README.md", "js");
    const flags = "--ignoreConfig --strict --noEmit --module nodenext --lib es2022 --types node --typeRoots".split(" ");
    const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
    expect(
      run(folder, process.execPath, tsc, ...flags, join(ROOT, "node_modules/@types"), write("readme.ts", toParquet)),
    ).toBe("");
    await runSample(toParquet, folder);
    expect(readFileSync(join(folder, "risk.parquet"), "latin1")).toMatch(/^PAR1/);
    for (const code of others) await checkSample(code, folder);
  });

  test("the command works", () => {
    expect(run(folder, "npx", "--no", "downside-risk", EXAMPLE)).toMatch(/^Equity +180 /m);
  });
});

test("publint and are-the-types-wrong find nothing", () => {
  expect(run(ROOT, "npx", "--no", "--", "publint", "--strict")).toMatch(/All good/);
  const { folder } = LINTED;
  const tarball = join(folder, SOURCES.tarball(folder));
  expect(run(ROOT, "npx", "--no", "--", "attw", tarball, "--format", "ascii")).toMatch(
    /No problems found.*downside-risk\/parallel/s,
  );
});

describe("in a CommonJS project", () => {
  const { folder, write } = scratchFolder();
  const bin = (name) => join(folder, "node_modules/.bin", name);
  const bytesIn = (path) =>
    readdirSync(path, { recursive: true })
      .map((name) => lstatSync(join(path, name)))
      .reduce((sum, stats) => sum + (stats.isFile() ? stats.size : 0), 0);
  let [installed, call, expected] = [0, "", ""];

  beforeAll(async () => {
    write("package.json", "{}");
    run(folder, "npm", "install", SOURCES.tarball(folder));
    installed = bytesIn(join(folder, "node_modules"));
    run(
      folder,
      "npm",
      "install",
      "jest@29",
      `node-${process.platform === "win32" ? "win" : process.platform}-${process.arch}@24`,
      "typescript@5.4",
      "bun@1",
      "deno@2",
    );
    const table = { date: [new Date("2025-01-31"), new Date("2025-02-28")], A: [-1, 1] };
    const files = [
      write("members.gz", Buffer.concat(["A\n-1\n", "1\n"].map((part) => gzipSync(part)))),
      write("rows.json", '[{"A":-1},{"A":1}]'),
    ];
    for (const [i, writer] of Object.values(WRITERS).entries()) files.push(write(`file${i}`, await writer(table)));
    write("runtimes.cjs", readFileSync(join(ROOT, "test/package/runtimes.cjs")));
    call = `require("./runtimes.cjs")(${JSON.stringify(files)})`;
    expected = JSON.stringify(files.map(() => [true, 0.5, 0.5]));
  });

  test("the install takes no more than 24 MB", () => expect(installed).toBeLessThan(24e6));

  test("Jest loads every entry in its default mode", () => {
    write("entries.test.js", `test("entries", async () => expect(await ${call}).toEqual(${expected}), 60000);`);
    expect(JSON.parse(run(folder, bin("jest"), "--json")).numPassedTests).toBe(1);
  });

  test("Node 24 runs both builds and the command", () => {
    const node = join(
      folder,
      "node_modules",
      readdirSync(join(folder, "node_modules")).find((name) => /^node-\w+-(x|arm)64$/.test(name)),
      "bin/node",
    );
    expect(run(folder, node, "--version")).toMatch(/^v24/);
    expect(
      run(folder, node, write("main.cjs", `${call}.then((found) => console.log(JSON.stringify(found)));`)).trim(),
    ).toBe(expected);
    expect(run(folder, node, bin("downside-risk"), EXAMPLE, "--se", "--threads", "2")).toMatch(/^Equity +180 /m);
  });

  test.each([
    ["bun", []],
    ["deno", ["run", "--allow-read", "--allow-env", "--allow-sys"]],
  ])("%s runs the library, the readers, the pool and the command", (name, flags) => {
    const program = `import { createRequire } from "node:module";
import { downsidePotential } from "downside-risk";
import { createPool } from "downside-risk/parallel";
const require = createRequire(import.meta.url);
const pool = createPool({ threads: 2 });
console.log(JSON.stringify([downsidePotential([-1, 1]), await pool.downsidePotential([-1, 1]), await ${call}]));
await pool.close();`;
    expect(run(folder, bin(name), ...flags, write("main.mjs", program)).trim()).toBe(`[0.5,0.5,${expected}]`);
    const command = join(folder, "node_modules/downside-risk/dist/cli/bin.js");
    expect(run(folder, bin(name), ...flags, command, EXAMPLE)).toMatch(/^Equity +180 /m);
  });

  test.each([
    ["commonjs", "node10"],
    ["node16", "node16"],
  ])("TypeScript resolves the types under %s and %s", (module, resolution) => {
    const code = `import { downsideDeviation } from "downside-risk";
      import { readReturns } from "downside-risk/io";
      import { createPool } from "downside-risk/parallel";
      export { analyze } from "downside-risk/analysis";
      export const values: Promise<Float64Array>[] = [readReturns("1").then((panel) => downsideDeviation(panel)), createPool().semiSD([[1]])];`;
    const flags = ["--strict", "--noEmit", "--target", "es2022", "--module", module, "--moduleResolution", resolution];
    expect(run(folder, bin("tsc"), ...flags, "--typeRoots", "none", write("program.ts", code))).toBe("");
  });
});
