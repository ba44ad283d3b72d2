/** The rest of the risk table against its twins: alone, in a summary, in windows and on the pool. */
import fc from "fast-check";
import { expect, test } from "vitest";
import * as library from "../../src/index.js";
import { createPool } from "../../src/parallel/node.js";
import { ROLLING_MEASURES } from "../../src/windows/rolling.js";
import { anyLayout, anyTargetKind, makeTarget } from "../arbitraries.js";
import { expectClose, isoDays, LAYOUTS, randomColumns } from "../helpers.js";
import { LEVELS, pathOf, plainRisk, RISK_MEASURES, takenBy } from "../reference/risk.js";

const { Panel, downsideSummary, drawdowns, periodic, rolling, worstDrawdowns } = library;
const NAMES = [...RISK_MEASURES, "sortinoRatio"];

const TEXTURES = {
  smooth: (r) => r,
  tied: (r) => Math.round(64 * r) / 64,
  illiquid: (r) => (Math.abs(r) < 0.05 ? 0 * r + 0 : r),
};

const anyOptions = fc.record({
  periodsPerYear: fc.constantFrom(undefined, 12),
  riskFree: fc.constantFrom(undefined, undefined, 0.0031),
  ddof: fc.constantFrom(undefined, 0, 1),
  log: fc.constantFrom(undefined, true),
  level: fc.constantFrom(undefined, ...LEVELS),
  model: fc.constantFrom(undefined, undefined, "gaussian", "modified"),
  missing: fc.constantFrom(undefined, undefined, "propagate"),
  capture: fc.constantFrom(undefined, "geometric"),
});

const anyCase = (longest) =>
  fc
    .tuple(
      fc.nat(),
      fc.integer({ min: 1, max: 5 }),
      fc.integer({ min: 1, max: longest }),
      fc.constantFrom(...Object.keys(TEXTURES)),
      anyLayout,
      anyTargetKind,
      anyOptions,
    )
    .map(([seed, assets, periods, texture, layout, kind, given]) => {
      const columns = randomColumns(seed, assets, periods).map((column) => column.map(TEXTURES[texture]));
      const [benchmark] = randomColumns(seed + 1, 1, periods, ["none", "late", "scattered"]);
      const { mar, marOf } = makeTarget(kind, layout, assets, periods);
      const optionsOf = (name, own = mar) => ({
        ...given,
        benchmark,
        mar: own,
        periodsPerYear: given.periodsPerYear ?? (["calmarRatio", "martinRatio"].includes(name) ? 4 : undefined),
      });
      return { columns, layout, optionsOf, twinOptions: (name, asset) => optionsOf(name, marOf(asset) ?? 0) };
    });

function call(functions, name, input, options) {
  const { benchmark, ...rest } = takenBy(name, options);
  return benchmark ? functions[name](input, benchmark, rest) : functions[name](input, rest);
}

/** A ratio's numerator can cancel, and a twin's drawdown is the difference of two numbers near 1. */
const expectTwin = (actual, expected, label) => expectClose(actual, expected, 1e-9, 1e-12, label);

const sliced = (options, keep) =>
  Object.fromEntries(
    Object.entries(options).map(([key, value]) => [
      key,
      Array.isArray(value) ? value.filter((_, t) => keep(t)) : value,
    ]),
  );

test.each(NAMES)("%s agrees with its twin", (name) => {
  const property = fc.property(fc.oneof(anyCase(12), anyCase(1500)), ({ columns, layout, optionsOf, twinOptions }) => {
    const result = call(library, name, LAYOUTS[layout](columns), optionsOf(name));
    for (const [asset, column] of columns.entries())
      expectTwin(result[asset], plainRisk(name, column, twinOptions(name, asset)), name);
    expectTwin(call(library, name, columns[0], twinOptions(name, 0)), result[0], name);
  });
  fc.assert(property, { numRuns: 60 });
});

test("a summary gives what each measure gives alone, in the order asked for", () => {
  const property = fc.property(
    anyCase(300),
    fc.shuffledSubarray(NAMES, { minLength: 1 }),
    ({ columns, layout, optionsOf }, measures) => {
      const [input, options] = [LAYOUTS[layout](columns), { ...optionsOf("calmarRatio"), ddof: 0 }];
      const summary = downsideSummary(input, { ...options, measures });
      expect(Object.keys(summary)).toEqual(measures);
      for (const name of measures) expectClose(summary[name], call(library, name, input, options), 1e-11, 1e-14, name);
    },
  );
  fc.assert(property);
});

test.each(NAMES.filter((name) => ROLLING_MEASURES.includes(name)))("rolling %s agrees with its twin", (measure) => {
  const anyWindow = fc.constantFrom(1, 2, 3, 7, 25, 200, Infinity);
  const property = fc.property(
    anyCase(90),
    anyWindow,
    fc.boolean(),
    fc.nat(3),
    ({ columns, layout, optionsOf, twinOptions }, window, skips, least) => {
      const own = takenBy(measure, { ...optionsOf(measure), model: undefined });
      const [skipMissing, minPeriods] = [skips && !own.missing, Math.min(least + 1, window)];
      const result = rolling(LAYOUTS[layout](columns), { ...own, measure, window, minPeriods, skipMissing });
      for (const [asset, column] of columns.entries()) {
        const options = takenBy(measure, { ...twinOptions(measure, asset), model: undefined });
        const series = [
          column,
          options.benchmark,
          (measure === "sortinoRatio" || options.riskFree === undefined) && options.mar,
        ];
        const isThere = (t) => series.filter(Array.isArray).every((each) => !Number.isNaN(each[t]));
        const counted = [...column.keys()].filter((t) => !skipMissing || isThere(t));
        const expected = column.map((_, end) => {
          const inside = counted.filter((t) => t <= end).slice(-window);
          if (!inside.includes(end) || inside.filter(isThere).length < minPeriods) return Number.NaN;
          const keep = (t) => inside.includes(t);
          return plainRisk(
            measure,
            column.filter((_, t) => keep(t)),
            sliced(options, keep),
          );
        });
        expectTwin(result.column(asset), expected, measure);
      }
    },
  );
  fc.assert(property, { numRuns: 40 });
});

test.each(NAMES)("periodic %s agrees with its twin", (measure) => {
  const property = fc.property(anyCase(100), fc.boolean(), ({ columns, optionsOf, twinOptions }, isRows) => {
    const dates = isoDays(columns[0].length);
    const { data, assets, periods, layout } = LAYOUTS[isRows ? "period-major" : "asset-major"](columns);
    const result = periodic(Panel.wrap(data, { assets, periods, layout, dates }), {
      ...takenBy(measure, optionsOf(measure)),
      measure,
      by: "month",
    });
    for (const [asset, column] of columns.entries()) {
      const expected = result.dates.map((end) => {
        const keep = (t) => dates[t].startsWith(end.slice(0, 7));
        return plainRisk(
          measure,
          column.filter((_, t) => keep(t)),
          sliced(twinOptions(measure, asset), keep),
        );
      });
      expectTwin(result.column(asset), expected, measure);
    }
  });
  fc.assert(property, { numRuns: 25 });
});

test("drawdowns and their episodes agree with a plain path", () => {
  const property = fc.property(anyCase(200), fc.boolean(), ({ columns, layout }, log) => {
    const input = LAYOUTS[layout](columns);
    const [series, worst] = [drawdowns(input, { log }), worstDrawdowns(input, { log, top: Infinity, durations: true })];
    for (const [asset, column] of columns.entries()) {
      const falls = pathOf(column, log).falls.map((fall) => (fall > -1e-12 ? 0 : fall));
      expectTwin(series.column(asset), falls);
      const starts = [...falls.keys()].filter(
        (t) => falls[t] < 0 && !(falls.slice(0, t).findLast((fall) => fall <= 0) < 0),
      );
      expect(worst[asset].map(({ start }) => start).sort((a, b) => a - b)).toEqual(starts);
      for (const [rank, { depth, start, trough, recovery, peak, length }] of worst[asset].entries()) {
        expect(peak ?? -1).toBe(falls.slice(0, start).lastIndexOf(0));
        expect(length).toBe(falls.slice(start, recovery ?? undefined).filter((fall) => fall < 0).length);
        expect(recovery ?? -1).toBe(falls.indexOf(0, start));
        const lowest = Math.min(...falls.slice(start, recovery ?? undefined).filter((fall) => fall < 0));
        expectTwin([-depth, falls[trough]], [lowest, lowest]);
        expect(depth).toBeLessThanOrEqual(worst[asset][rank - 1]?.depth ?? 1);
      }
    }
  });
  fc.assert(property);
});

test("the pool gives the same, on a shared panel and on a copy", async () => {
  const pool = createPool({ threads: 2 });
  const [columns, [benchmark, mar]] = [randomColumns(1, 30, 700), randomColumns(2, 2, 700, ["scattered"])];
  const shared = Panel.allocate({ assets: 30, periods: 700, dates: isoDays(700), shared: true });
  shared.data.set(columns.flat());
  const options = { benchmark, mar, periodsPerYear: "auto" };
  for (const input of [shared, Panel.from(shared)]) {
    for (const name of NAMES)
      expect(await call(pool, name, input, options)).toEqual(call(library, name, input, options));
    for (const [name, own] of [
      ["downsideSummary", { ...options, measures: "all", riskFree: 0.02 }],
      ["rolling", { ...options, measure: "beta", window: 20, minPeriods: 5 }],
      ["periodic", { ...options, measure: "alpha", by: "quarter" }],
      ["drawdowns", {}],
      ["worstDrawdowns", { top: 3 }],
    ])
      expect(await pool[name](input, own)).toEqual(library[name](input, own));
  }
  await pool.close();
});
