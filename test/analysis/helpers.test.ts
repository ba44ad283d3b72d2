import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { random } from "../../bench/data.js";
import { analyzeOn } from "../../src/analysis/analysis.js";
import { analyze } from "../../src/analysis/node.js";
import { NODE } from "../../src/analysis/runtime/nodePlatform.js";
import { Study } from "../../src/analysis/study.js";
import { EXAMPLE } from "../files.js";
import { isoDays } from "../helpers.js";
import { IN_PROCESS, platformWith } from "./inProcess.js";

// Each asset is a chunk of its own, and any work is worth a helper.
const limits = vi.hoisted(() => ({ THREAD_BYTES: 1, LONG_WORK: 0, CHUNK_WORK: 1, WORTH_A_COPY: 0 }));
vi.mock("../../src/analysis/runtime/thresholds.js", () => limits);
const fromHelpers = vi.spyOn(Study.prototype, "addFindings");

const DATES = isoDays(120);

/** What may be odd about one asset's prices. Each draws a warning or an error. */
const ODDITIES = {
  none: (prices) => prices,
  late: (prices) => prices.fill(null, 0, 50),
  halted: (prices) => prices.fill(null, 20, 70),
  weekly: (prices) => prices.map((price, t) => (t % 7 === 0 ? price : null)),
  spike: (prices) => prices.with(40, 100 * prices[40]),
  negative: (prices) => prices.with(60, -1),
  empty: (prices) => prices.fill(null),
};

function linesOf({ oddities, seed, prices, repeats }) {
  const { normal } = random(seed);
  const lines = oddities.flatMap((oddity, asset) => {
    let price = 100;
    const values = ODDITIES[oddity](DATES.map(() => (price *= 1 + 0.01 * normal())));
    const scale = prices || asset === 3 ? 1 : 1e-4;
    return values.map((value, t) => `${DATES[t]},A${asset},${value === null ? "" : scale * value}`);
  });
  return ["date,ticker,value", ...lines, ...(repeats ? [lines[500], lines[900]] : [])];
}

const likelyOddity = fc.constantFrom(...Array(12).fill("none"), "late", "halted", ...Object.keys(ODDITIES));
const markets = fc.record({
  oddities: fc.array(likelyOddity, { minLength: 9, maxLength: 14 }),
  seed: fc.nat(),
  prices: fc.boolean(),
  repeats: fc.constantFrom(false, false, false, true),
});
const index = { date: DATES, index: DATES.map((_, t) => 1 + Math.sin(t) / 50) };
const settings = fc.constantFrom(
  {},
  { annualize: true, annualMar: 0.8 },
  { resample: "week", benchmarkColumn: "A1", commonPeriod: true },
  { benchmark: index, duplicates: "last" },
  { yield: { date: DATES, bill: DATES.map(() => 4) }, annualize: true, from: DATES[10] },
  { marColumn: "A2", duplicates: "first" },
  { weights: { A0: 0.5, A4: 0.5 } },
);
const calls = fc.constantFrom(
  ["summary", { measures: "all" }],
  ["summary", { se: true, seMethod: "IFiid" }],
  ["summary", { every: "month", last: ["1m", "all"], sort: "mean" }],
  ["rolling", { window: 10, measure: "sharpeRatio" }],
  ["periodic", { by: "month", measure: "valueAtRisk", model: "modified" }],
  ["drawdowns", {}],
  ["drawdowns", { top: 2 }],
);

async function outcome(platform, input, { weights, ...options }, [command, own]) {
  try {
    const report = await (await analyzeOn(platform, input, options))[command]({ ...own, weights });
    return { rows: report.rows(), warnings: report.warnings, notes: report.notes };
  } catch ({ code, message }) {
    return { code, message };
  }
}

// A Blob is read on threads into shared memory, and a string on one, so that its values go to the helpers as copies.
test.each([
  ["shared memory", (text) => new Blob([text])],
  ["copies", (text) => text],
])("every command gives the same on any threads, from %s", async (_, inputOf) => {
  let answered = 0;
  fromHelpers.mockClear();
  const property = fc.asyncProperty(markets, settings, calls, async (market, options, call) => {
    const input = inputOf(linesOf(market).join("\n"));
    const on = (threads) => outcome(IN_PROCESS, input, { ...options, prices: market.prices, threads }, call);
    const alone = await on(1);
    answered += +("rows" in alone);
    for (const threads of [2, 4]) expect(await on(threads)).toEqual(alone);
  });
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 40) });
  expect(answered).toBeGreaterThan(10);
  expect(fromHelpers.mock.calls.length).toBeGreaterThan(answered);
});

test("a real worker measures assets from shared memory", async () => {
  const input = new Blob([linesOf({ oddities: Array(400).fill("late"), seed: 1, prices: true }).join("\n")]);
  const on = (threads) => outcome(NODE, input, { prices: true, threads }, ["summary", { measures: "all" }]);
  fromHelpers.mockClear();
  expect(await on(2)).toEqual(await on(1));
  expect(fromHelpers).toHaveBeenCalled();
});

const CALLS = [
  ["summary", { se: true, seMethod: "IFiid" }],
  ["semicovariance", {}],
];

test.each(CALLS)("%s on one thread starts no worker, and goes on where none can start", async (command, options) => {
  const spawn = vi.fn(() => {
    throw new Error("workers are forbidden");
  });
  const on = (threads) => outcome(platformWith(spawn), { paths: [EXAMPLE] }, { threads }, [command, options]);
  const alone = await on(1);
  expect(alone).toHaveProperty("rows");
  expect(spawn).not.toHaveBeenCalled();
  expect(await on(2)).toEqual(alone);
  expect(spawn).toHaveBeenCalled();
});

test("a timer can abort a run on the caller's thread", async () => {
  const { normal } = random(1);
  const columns = Array.from({ length: 3000 }, (_, i) => [`A${i}`, DATES.map(() => 0.01 * normal())]);
  const analysis = await analyze(Object.fromEntries(columns), { threads: 1 });
  const onProgress = vi.fn();
  await expect(analysis.summary({ se: true, signal: AbortSignal.timeout(30), onProgress })).rejects.toThrow(/timeout/);
  expect(onProgress.mock.calls.length).toBeLessThan(3000);
});
