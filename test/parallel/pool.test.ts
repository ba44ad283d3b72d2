import { execFileSync } from "node:child_process";
import { Worker } from "node:worker_threads";
import fc from "fast-check";
import { afterAll, afterEach, describe, expect, test, vi } from "vitest";
import * as risk from "../../src/index.js";
import { createPool } from "../../src/parallel/node.js";
import { anyOptions, anyTargetKind, makeTarget } from "../arbitraries.js";
import { ROOT } from "../files.js";
import { expectRejection, LAYOUTS, randomColumns, valuesFor } from "../helpers.js";
import { optionsFor, TAKES } from "../reference/measures.js";

function sharedPanel(columns) {
  const panel = risk.Panel.allocate({ assets: columns.length, periods: columns[0].length, shared: true });
  panel.data.set(columns.flat());
  return panel;
}

const INPUTS = { ...LAYOUTS, shared: sharedPanel };
const plain = (result) => (result instanceof risk.Panel ? [result.names, result.dates, result.data] : result);
const SLOW = { methods: ["BOOTiid"], replicates: 5_000_000 };
const [SERIES] = randomColumns(1, 1, 2000, ["none"]);

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

describe.each([1, 2, 3])("%i threads", (threads) => {
  const pool = createPool({ threads });
  afterAll(() => pool.close());

  test("concurrent calls equal the synchronous ones, bit for bit", { tags: "slow" }, async () => {
    const anySize = fc.tuple(fc.integer({ min: 1, max: 45 }), fc.constantFrom(1, 30, 77, 300));
    const property = fc.asyncProperty(
      fc.nat(),
      anySize,
      fc.constantFrom(...Object.keys(INPUTS)),
      anyTargetKind,
      anyOptions,
      async (seed, [assets, periods], layout, kind, options) => {
        const columns = randomColumns(seed, assets, periods, ["none", "none", "single", "late"]);
        const input = INPUTS[layout](columns);
        const { mar } = makeTarget(kind, layout, assets, periods);
        const calls = [
          ...Object.keys(TAKES).map((name) => [name, optionsFor(name, { ...options, mar })]),
          ["downsideSummary", { mar }],
          ["downsideSummary", { fit: "forsey-sortino", styleIndex: columns[0] }],
          ["rolling", { window: 9, mar }],
          [
            "standardErrors",
            { measure: "sortinoRatio", mar, methods: ["IFiid", "IFcorPW", "BOOTiid", "BOOTcor"], replicates: 30 },
          ],
          ["semiCovariance", { mar }],
          [
            "portfolioDownside",
            valuesFor(
              layout,
              columns.map(() => 1 / assets),
            ),
            { mar },
          ],
        ];
        const results = await Promise.all(calls.map(([name, ...rest]) => pool[name](input, ...rest)));
        for (const [i, [name, ...rest]] of calls.entries())
          expect(plain(results[i]), name).toEqual(plain(risk[name](input, ...rest)));
      },
    );
    await fc.assert(property, { numRuns: 25 });
  });

  test("series, ragged columns and empty tables", async () => {
    for (const input of [
      SERIES,
      [],
      {},
      Object.fromEntries(Array.from({ length: 30 }, (_, i) => [`a${i}`, SERIES.slice(0, i)])),
    ]) {
      expect(await pool.downsideSummary(input)).toEqual(risk.downsideSummary(input));
    }
  });

  test("errors keep their class, code and place", async () => {
    const columns = randomColumns(1, 20, 5, ["none"]);
    columns[17][3] = Infinity;
    for (const input of Object.values(INPUTS))
      await expectRejection(pool.omegaRatio(input(columns)), "INVALID_VALUE", /asset "17", period 3/);
    await expectRejection(pool.omegaRatio([1, "x"]), "INVALID_VALUE", /text "x"/);
    await expectRejection(pool.omegaRatio([1], { MAR: 0 }), "INVALID_OPTION", /did you mean/);
    await expectRejection(pool.omegaRatio([1], { signal: 1 }), "INVALID_OPTION", /AbortSignal/);
    await expectRejection(
      pool.semiCovariance([[1, null]], { overlap: "complete" }),
      "MISSING_VALUE",
      /no complete period/,
    );
  });

  test("progress climbs to its total", async () => {
    const seen = [];
    await pool.semiSD(LAYOUTS.matrix(randomColumns(1, 50, 5)), { onProgress: (progress) => seen.push(progress) });
    expect(seen.length).toBeGreaterThan(1);
    expect(seen.map(({ done }) => done)).toEqual(seen.map(({ done }) => done).sort((a, b) => a - b));
    expect(seen.at(-1)).toEqual({ done: 50, total: 50 });
  });

  test("an abort rejects with its reason, frees the threads, and spares other calls", async () => {
    const controller = new AbortController();
    const slow = pool.standardErrors(
      { a: SERIES, b: SERIES, c: SERIES, d: SERIES },
      { ...SLOW, signal: controller.signal },
    );
    const other = pool.downsidePotential([-1, 1]);
    setTimeout(() => controller.abort("enough"), 50);
    await expect(slow).rejects.toBe("enough");
    expect(await other).toBe(0.5);
    await expect(pool.semiSD([1], { signal: controller.signal })).rejects.toBe("enough");
  });

  test("an abort or a throw inside onProgress ends the call", async () => {
    const panel = sharedPanel(randomColumns(1, 50, 5));
    const controller = new AbortController();
    await expect(
      pool.semiSD(panel, { signal: controller.signal, onProgress: () => controller.abort("stop") }),
    ).rejects.toBe("stop");
    await expect(pool.semiSD(panel, { onProgress: () => JSON.parse("{") })).rejects.toThrow(SyntaxError);
    expect(await pool.semiSD(panel)).toEqual(risk.semiSD(panel));
  });

  test("a killed worker rejects its call and is replaced", async () => {
    const post = vi.spyOn(Worker.prototype, "postMessage");
    const doomed = pool.standardErrors(SERIES, SLOW);
    await vi.waitFor(() => expect(post).toHaveBeenCalled());
    const other = pool.downsidePotential([-1, 1]);
    post.mock.contexts[0].terminate();
    await expectRejection(doomed, "POOL_FAILURE", /worker stopped/);
    expect(await other).toBe(0.5);
  });
});

test("workers read a shared panel in place", async () => {
  const post = vi.spyOn(Worker.prototype, "postMessage");
  const [pool, panel] = [createPool({ threads: 2 }), sharedPanel(randomColumns(1, 8, 2500))];
  await pool.semiSD(panel);
  await pool.close();
  expect(post.mock.calls).toHaveLength(8);
  for (const [{ slices, scratch }] of post.mock.calls) {
    expect(slices[0].data.buffer).toBe(panel.data.buffer);
    expect(scratch.memory.buffer).toBe(panel.data.buffer);
  }
});

test("without cross-origin isolation it copies, and detaches nothing of the caller's", async () => {
  vi.stubGlobal("crossOriginIsolated", false);
  const [pool, panel] = [createPool({ threads: 2 }), sharedPanel(randomColumns(1, 40, 50))];
  expect(panel.data.buffer).toBeInstanceOf(ArrayBuffer);
  const series = Float64Array.from(SERIES);
  expect(await pool.semiCovariance(panel)).toEqual(risk.semiCovariance(panel));
  expect(await pool.omegaRatio(series, { mar: series })).toBeNaN();
  expect([series.length, panel.data.length]).toEqual([2000, 2000]);
  await pool.close();
});

test("close waits for calls under way and refuses later ones", async () => {
  const pool = createPool({ threads: 1 });
  const early = pool.semiCovariance([[-1], [1]]);
  await pool.close();
  expect([...(await early).data]).toEqual([0.5]);
  await expectRejection(pool.semiSD([1]), "POOL_FAILURE", /closed/);
});

test("an idle pool does not keep Node alive, and a busy one does", () => {
  const program =
    'import { createPool } from "downside-risk/parallel"; createPool().downsidePotential([-1, 1]).then(console.log);';
  expect(
    execFileSync(process.execPath, ["--input-type=module", "-e", program], {
      cwd: ROOT,
      encoding: "utf8",
      timeout: 60_000,
    }),
  ).toMatch("0.5");
});
