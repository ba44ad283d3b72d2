/** The packed package in a Vite project without configuration, and its bundle behind a script tag. */
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { build, createServer, preview } from "vite";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { launchChromium } from "../../bench/browsers.js";
import { standardErrors } from "../../src/index.js";
import { EXAMPLE, hasShared, ROOT, readJson, scratchFolder, shared } from "../files.js";
import { expectClose, randomColumns } from "../helpers.js";
import { WRITERS } from "../io/formats.js";
import { parseTable, runCase } from "../reference/cases.js";

const { folder: root, write } = scratchFolder();
const ISOLATING = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };
const config = { root, configFile: false, logLevel: "error" };
const browser = await launchChromium();
afterAll(() => browser.close());

beforeAll(async () => {
  const npm = (cwd, ...args) => execFileSync("npm", args, { cwd, encoding: "utf8", stdio: "pipe" });
  write("package.json", '{ "type": "module" }');
  npm(
    root,
    "install",
    `./${npm(ROOT, "pack", "--ignore-scripts", "--pack-destination", root).trim().split("\n").at(-1)}`,
  );
  write("index.html", '<link rel="icon" href="data:,"><script type="module" src="/main.js"></script>');
  write(
    "main.js",
    `import * as risk from "downside-risk";
     import { analyze } from "downside-risk/analysis";
     import { readReturns } from "downside-risk/io";
     import { createPool } from "downside-risk/parallel";
     Object.assign(window, { risk, analyze, readReturns, createPool, runCase: ${runCase} });`,
  );
  await build(config);
});

describe.each([
  ["dev", false],
  ["dev", true],
  ["build", false],
  ["build", true],
])("Vite %s, isolated: %s", (mode, isolated) => {
  const options = { host: "127.0.0.1", port: 0, headers: isolated ? ISOLATING : {} };
  let server: { close(): Promise<void>; resolvedUrls };
  let page: Awaited<ReturnType<typeof browser.newPage>>;

  beforeAll(async () => {
    server =
      mode === "dev"
        ? await (await createServer({ ...config, server: options })).listen()
        : await preview({ ...config, preview: options });
    page = await browser.newPage();
    await page.goto(server.resolvedUrls.local[0]);
    await page.waitForFunction(() => window.risk);
  });

  afterAll(async () => {
    await page.close();
    await server.close();
  });

  test("the analysis reads a Blob and writes Parquet", async () => {
    const found = await page.evaluate(async () => {
      const report = await (await window.analyze(new Blob(["a\n0.1\n-0.2\n"]))).summary({ measures: "all" });
      return [report.rows()[0].maxDrawdown, new TextDecoder().decode((await report.encode("parquet")).subarray(0, 4))];
    });
    expect(found).toEqual([expect.closeTo(0.2, 14), "PAR1"]);
  });

  test("a large Blob is read on workers, to the same result", async () => {
    const workers = [];
    page.on("worker", (worker) => workers.push(worker));
    const [one, two] = await page.evaluate(async () => {
      const rows = Array.from(
        { length: 9000 },
        (_, t) => `${3000 - (t % 900)}-01-1${Math.floor(t / 900)},#,${Math.sin(t) / 99}\n`,
      ).join("");
      const file = new Blob([
        "date,ticker,return\n",
        ...Array.from({ length: 300 }, (_, i) => rows.replaceAll("#", `A${i}`)),
      ]);
      const summaryOn = async (threads) => (await (await window.analyze(file, { threads })).summary()).rows();
      return [await summaryOn(1), await summaryOn(2)];
    });
    expect(workers).toHaveLength(1);
    expect(one).toHaveLength(300);
    expect(two).toEqual(one);
  });

  async function checkCases(caseFile, tableOf) {
    for (const name of ["measures", "risk-table", "standard-errors", "fitted", "portfolio", "optimal", "rebalance"]) {
      const cases = readJson(caseFile(`${name}.json`));
      for (const [data, group] of cases.reduce(
        (map, item) => map.set(item.data, [...(map.get(item.data) ?? []), item]),
        new Map(),
      )) {
        const table = parseTable(readFileSync(tableOf(data), "utf8"));
        const results = await page.evaluate(
          ([table, group]) => group.map((item) => window.runCase(window.risk, table, item)),
          [table, group],
        );
        for (const [i, item] of group.entries())
          expectClose(results[i], item.expected, item.tolerance, 1e-15, item.call);
      }
    }
  }

  test("the reference cases", () =>
    checkCases(
      (name) => join(ROOT, "test/fixtures", name),
      () => EXAMPLE,
    ));

  test.skipIf(!hasShared)("the cases on third-party tables", () =>
    checkCases(
      (name) => shared(`reference/${name}`),
      (name) => shared(`data/${name}`),
    ),
  );

  test("the pool equals the synchronous calls bit for bit, and detaches nothing", async () => {
    const columns = randomColumns(1, 40, 300, ["none", "late"]);
    const result = await page.evaluate(async (columns) => {
      const { risk, createPool } = window;
      const panel = risk.Panel.allocate({ assets: 40, periods: 300, shared: true });
      panel.data.set(columns.flat());
      const pool = createPool({ threads: 2 });
      const calls = [
        ["downsideSummary"],
        ["rolling", { window: 20 }],
        ["semiCovariance"],
        ["portfolioDownside", columns.map(() => 1)],
        ["standardErrors", { methods: ["IFcor", "BOOTcor"] }],
      ];
      const pooled = await Promise.all(calls.map(([name, ...rest]) => pool[name](panel, ...rest)));
      const direct = calls.map(([name, ...rest]) => risk[name](panel, ...rest));
      const error = await pool
        .semiSD([Infinity])
        .catch((thrown) => [thrown instanceof risk.DownsideRiskError, thrown.code]);
      await pool.close();
      return {
        pooled,
        direct,
        error,
        state: [crossOriginIsolated, !(panel.data.buffer instanceof ArrayBuffer), panel.data.length],
      };
    }, columns);
    expect(result.pooled).toEqual(result.direct);
    expect([result.error, result.state]).toEqual([
      [true, "INVALID_VALUE"],
      [isolated, isolated, 12_000],
    ]);
    expect([...result.pooled[4].BOOTcor]).toEqual(
      columns.map((column) => standardErrors(column, { methods: ["BOOTcor"] }).BOOTcor),
    );
  });

  test.runIf(mode === "build")("under Trusted Types, the pool needs the policy in the docs", async () => {
    const [, policy] = /```javascript\n(.*?)```/s.exec(readFileSync(join(ROOT, "docs/browser.md"), "utf8"));
    const strict = await browser.newPage();
    await strict.route(server.resolvedUrls.local[0], async (route) => {
      const response = await route.fetch();
      const headers = { ...response.headers(), "Content-Security-Policy": "require-trusted-types-for 'script'" };
      await route.fulfill({ response, headers });
    });
    await strict.goto(server.resolvedUrls.local[0]);
    const compute = () =>
      strict.evaluate(() =>
        window
          .createPool()
          .downsidePotential([-1, 1])
          .catch(({ code }) => code),
      );
    expect(await compute()).toBe("POOL_FAILURE");
    await strict.evaluate(`{ ${policy}; 0 }`);
    expect(await compute()).toBe(0.5);
    await strict.close();
  });

  test("the pool survives an abort and a worker that dies", async () => {
    const result = await page.evaluate(async () => {
      const pool = window.createPool({ threads: 1 });
      const slow = (signal) =>
        pool.standardErrors(new Float64Array(5000).map(Math.random), { methods: ["BOOTiid"], replicates: 1e7, signal });
      const aborted = await slow(AbortSignal.timeout(100)).catch(({ name }) => name);
      const { postMessage } = Worker.prototype;
      // A task that is no object makes the worker throw where nothing catches it.
      Worker.prototype.postMessage = function () {
        postMessage.call(this, null);
      };
      const died = await slow().catch(({ code }) => code);
      Worker.prototype.postMessage = postMessage;
      const after = await pool.downsidePotential([-1, 1]);
      await pool.close();
      return [aborted, died, after];
    });
    expect(result).toEqual(["TimeoutError", "POOL_FAILURE", 0.5]);
  });

  test.each([...Object.keys(WRITERS), "CSV"])("readReturns reads %s", async (format) => {
    const table = { date: [new Date("2025-01-31"), new Date("2025-02-28")], A: [0.01, -0.02] };
    const bytes =
      format === "CSV" ? Buffer.from("date;A\n31.01.2025;1,0 %\n28.02.2025;-2,0 %") : await WRITERS[format](table);
    const read = async (bytes) => {
      const panel = await window.readReturns(new Blob([Uint8Array.from(bytes)]));
      return [panel.dates, [...panel.data]];
    };
    expect(await page.evaluate(read, [...bytes])).toEqual([["2025-01-31", "2025-02-28"], table.A]);
  });
});

test("the script tag in the docs works with the file that `unpkg` names, and needs no other", async () => {
  const html = /```html\n(.*?)```/s.exec(readFileSync(join(ROOT, "docs/browser.md"), "utf8"))[1];
  const bundle = join(root, "node_modules/downside-risk", readJson(join(ROOT, "package.json")).unpkg);
  const page = await browser.newPage();
  const requests = [];
  await page.route("**/*", (route) => {
    const { pathname } = new URL(route.request().url());
    requests.push(pathname);
    return route.fulfill(
      pathname === "/" ? { contentType: "text/html", body: html } : { contentType: "text/javascript", path: bundle },
    );
  });
  await page.goto("http://localhost/");
  await expect.poll(() => page.innerText("body")).toBe("0.0228");
  expect(requests).toEqual(["/", "/downside-risk.min.js"]);
});
