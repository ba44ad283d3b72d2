/** Weights, the divisor n − 1, the upside, beta and intervals, against plain twins. */
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as library from "../../src/index.js";
import { createPool } from "../../src/parallel/node.js";
import { anyLayout, anyOptions, anyTargetKind, makeTarget } from "../arbitraries.js";
import { expectClose, expectError, isoDays, LAYOUTS, randomColumns } from "../helpers.js";
import { absoluteTolerance, excesses, mean, optionsFor, plainMeasure, sum, TAKES } from "../reference/measures.js";

const { Panel, confidenceInterval, downsideBeta, downsideDeviation, downsideSummary, semiCovariance, upsideDeviation } =
  library;
const anyMeasure = fc.constantFrom(...Object.keys(TAKES));
const anyCase = fc
  .tuple(fc.nat(), fc.constantFrom(1, 2, 7, 40, 601), anyLayout, anyTargetKind)
  .map(([seed, periods, layout, kind]) => {
    const columns = randomColumns(seed, 3, periods);
    const counts = columns[0].map((_, t) => (seed + t * t) % 4);
    return { columns, counts, input: LAYOUTS[layout](columns), ...makeTarget(kind, layout, 3, periods) };
  });
const repeated = (series, counts) =>
  Array.isArray(series) ? series.flatMap((value, t) => Array(counts[t]).fill(value)) : series;
const list = (result) => Object.values(result);

test("whole-number weights equal repeating the periods, and equal weights equal none", () => {
  const property = fc.property(
    anyCase,
    anyMeasure,
    anyOptions,
    ({ columns, counts, input, mar, marOf }, name, given) => {
      const options = optionsFor(name, { ...given, mar });
      // Weights say how reliable a period is, so under `ddof` they differ from repeating it.
      const omitting = { ...options, missing: undefined, ddof: undefined };
      const expected = columns.map((column, i) =>
        plainMeasure(
          name,
          repeated(column, counts),
          optionsFor(name, { ...omitting, mar: repeated(marOf(i), counts) }),
        ),
      );
      expectClose(
        list(library[name](input, { ...omitting, periodWeights: counts })),
        expected,
        1e-10,
        absoluteTolerance(name),
        name,
      );
      expectClose(
        list(library[name](input, { ...options, periodWeights: counts.map(() => 0.3) })),
        list(library[name](input, options)),
        1e-10,
        absoluteTolerance(name),
        name,
      );
    },
  );
  fc.assert(property, { numRuns: 400 });
});

test("the weighted summary is its measures, with a weighted mean and a plain count", () => {
  const property = fc.property(anyCase, fc.constantFrom(0, 1), ({ columns, counts, input, mar, marOf }, ddof) => {
    const { observations, mean: means, ...measures } = downsideSummary(input, { mar, ddof, periodWeights: counts });
    for (const [name, values] of Object.entries(measures)) {
      const options = {
        ...optionsFor(name, { mar }),
        periodWeights: counts,
        ddof: /Potential$|Frequency|omega/.test(name) ? undefined : ddof,
      };
      expectClose(list(values), list(library[name](input, options)), 1e-12, 1e-15, name);
    }
    expect(list(observations)).toEqual(list(downsideSummary(input, { mar }).observations));
    const kept = (column, i) =>
      repeated(
        column.map((r, t) => r + 0 * (marOf(i)?.[t] ?? 0)),
        counts,
      ).filter((r) => !Number.isNaN(r));
    if (mar !== "mean")
      expectClose(
        list(means),
        columns.map((column, i) => mean(kept(column, i))),
        1e-10,
      );
  });
  fc.assert(property);
});

/** Entry (a, b) of the matrix by its definition. With a = b it is the downside variance. */
function plainEntry(a, b, { mar, weights, ddof = 0, subset = false }) {
  const shortfallsOf = (column, target) => {
    const own = [...column.keys()].filter((t) => !Number.isNaN(column[t]));
    const centre = sum(own.map((t) => weights[t] * column[t])) / sum(own.map((t) => weights[t]));
    const excess = column.map((r, t) => r - (target === "mean" ? centre : (target?.[t] ?? target ?? 0)));
    return excess.map((e) => (Math.abs(e) < 1e-15 ? 0 : Math.min(e, 0)));
  };
  const [x, y] = [shortfallsOf(a, mar[0]), shortfallsOf(b, mar[1])];
  const both = [...x.keys()].filter((t) => !Number.isNaN(x[t] + y[t]));
  const [total, product] = [sum(both.map((t) => weights[t])), sum(both.map((t) => weights[t] * x[t] * y[t]))];
  const counted = both.filter((t) => !subset || x[t] < 0).map((t) => weights[t]);
  const divisor = sum(counted) - (ddof * sum(counted.map((w) => w * w))) / sum(counted);
  if (total === 0) return Number.NaN;
  if (product === 0) return 0;
  return divisor > 1e-12 * sum(counted) ? product / divisor : Number.NaN;
}

test("ddof and a half-life follow their definitions, in the measures and the matrix", () => {
  const property = fc.property(
    anyCase,
    fc.constantFrom("none", "counts", "decay"),
    fc.constantFrom(0, 1),
    fc.boolean(),
    ({ columns, counts, input, mar = 0, marOf }, kind, ddof, subset) => {
      const weights = counts.map(
        (count, t) => ({ none: 1, counts: count, decay: 2 ** ((t - counts.length) / 30) })[kind],
      );
      const options = { mar, ddof, periodWeights: { counts, decay: { halfLife: 30 } }[kind] };
      const entry = (i, j, more = {}) =>
        plainEntry(columns[i], columns[j], { mar: [marOf(i), marOf(j)], weights, ddof, ...more });
      expectClose(
        list(library.downsideVariance(input, { ...options, method: subset ? "subset" : "full" })),
        [0, 1, 2].map((i) => entry(i, i, { subset })),
        1e-9,
      );
      expectClose(
        semiCovariance(input, options).data,
        [0, 1, 2].flatMap((i) => [0, 1, 2].map((j) => entry(i, j))),
        1e-9,
      );
    },
  );
  fc.assert(property, { numRuns: 300 });
});

test("a half-life does not underflow for an asset that ended long ago", () => {
  const gap = Array(5000).fill(null);
  const returns = { alive: [-0.1, -0.2, ...gap.map(() => 0)], ended: [-0.3, 0.1, ...gap] };
  const options = { mar: 0, periodWeights: { halfLife: 1 } };
  expectClose(downsideDeviation(returns, options).ended, Math.sqrt(0.09 / 3));
  expectClose(semiCovariance(returns, options).data.slice(1), [0.01, 0.01, 0.03]);
});

test("the upside deviation mirrors the downside, and windows take it and ddof", () => {
  const property = fc.property(anyCase, fc.constantFrom("full", "subset"), ({ columns, input, mar, marOf }, method) => {
    const plain = (column, i, ddof = 0) => {
      const all = excesses(column, marOf(i) ?? 0);
      const gains = all.filter((e) => e > 0);
      const divisor = (method === "full" ? all : gains).length - ddof;
      if (all.length === 0) return Number.NaN;
      return gains.length === 0 ? 0 : Math.sqrt(sum(gains.map((g) => g * g)) / (divisor || Number.NaN));
    };
    expectClose(
      list(upsideDeviation(input, { mar, method })),
      columns.map((column, i) => plain(column, i)),
    );
    const options = { measure: "upsideDeviation", mar, method, ddof: 1 };
    const expected = columns.map((column, i) => plain(column, i, 1));
    const rolled = library.rolling(input, { ...options, window: Infinity });
    expectClose(
      rolled.names.map((name) => rolled.column(name).at(-1)),
      expected,
      1e-10,
    );
    const hours = columns[0].map((_, t) => new Date(36e5 * t));
    expectClose(
      library.periodic(Panel.from(input, { dates: hours }), { ...options, by: "year" }).data,
      expected,
      1e-10,
    );
  });
  fc.assert(property);
});

test("each beta equals its plain twin", () => {
  const anyBeta = fc.tuple(
    fc.constantFrom("conditional", "hogan-warren", "estrada"),
    fc.constantFrom(undefined, 0.01, "mean"),
  );
  const property = fc.property(anyCase, anyBeta, ({ columns, input }, [definition, mar]) => {
    const [benchmark] = randomColumns(9, 1, columns[0].length, ["scattered"]);
    const expected = columns.map((column) => {
      const both = [...column.keys()].filter((t) => !Number.isNaN(column[t] + benchmark[t]));
      const [xs, ys] = [benchmark, column].map((series) =>
        excesses(
          both.map((t) => series[t]),
          mar ?? 0,
        ),
      );
      const [x, y] = [xs, ys].map((series) => series.filter((_, t) => xs[t] < 0));
      const [dx, dy] = [x, y].map((series) =>
        series.map((value) => value - (definition === "conditional" ? mean(series) : 0)),
      );
      return (
        sum(dx.map((value, t) => value * (definition === "estrada" ? Math.min(dy[t], 0) : dy[t]))) /
        sum(dx.map((value) => value * value))
      );
    });
    expectClose(list(downsideBeta(input, benchmark, { definition, mar })), expected, 1e-9, 1e-13);
  });
  fc.assert(property, { numRuns: 300 });
  expect(downsideBeta([0.1, 0.2, 0.4], [-0.1, -0.1, -0.1])).toBeNaN();
  expect(downsideBeta([0.1, null, 0.4], [-0.1, -0.2, -0.3], { missing: "propagate" })).toBeNaN();
});

describe("confidenceInterval", () => {
  const [returns] = randomColumns(7, 1, 60, ["none"]);
  const MEASURES = ["semiDeviation", "downsideDeviation", "downsideVariance", "downsidePotential", "sortinoRatio"];

  test.each(MEASURES)("%s equals a plain studentised bootstrap, up to its draws", (measure) => {
    const isRoot = measure.endsWith("Deviation");
    const studentised = (sample) => {
      const { estimate, IFiid } = library.standardErrors(sample, { measure, methods: ["IFiid"] });
      return isRoot ? [estimate ** 2, 2 * estimate * IFiid] : [estimate, IFiid];
    };
    const [value, error] = studentised(returns);
    const picks = fc.sample(fc.noBias(fc.nat(59)), 60 * 4000);
    const resamples = Array.from({ length: 4000 }, (_, i) => picks.slice(60 * i, 60 * i + 60).map((t) => returns[t]));
    const distances = Float64Array.from(resamples.map(studentised), ([each, own]) => (each - value) / own).sort();
    const [lower, upper] = [distances[3600], distances[400]].map(
      (distance) => (value - distance * error) ** (isRoot ? 0.5 : 1),
    );
    const found = confidenceInterval(returns, { measure, level: 0.8, replicates: 20_000 });
    expect(found.estimate).toBe(library[measure](returns));
    expectClose(found, { lower, upper }, 0, 0.05 * (upper - lower));
  });

  test("it follows units and annualising, and keeps to the measure's range", () => {
    const { lower, upper } = confidenceInterval(returns);
    expectClose(
      confidenceInterval(
        returns.map((r) => r * 1e-100),
        { periodsPerYear: 4 },
      ),
      { lower: 2e-100 * lower, upper: 2e-100 * upper },
      1e-9,
      0,
    );
    const spiky = [-1, ...returns.map((r) => r / 1e4)];
    for (const measure of MEASURES.slice(0, 4))
      expect(confidenceInterval(spiky, { measure, level: 0.99 }).lower).toBeGreaterThanOrEqual(0);
  });

  test("too little evidence gives the whole range", () => {
    const few = returns.map((r, t) => (t < 4 ? -0.01 : Math.abs(r)));
    expect(confidenceInterval(few, { measure: "downsideDeviation" })).toMatchObject({ lower: 0, upper: Infinity });
    expect(confidenceInterval(few, { measure: "sortinoRatio" })).toMatchObject({ lower: -Infinity, upper: Infinity });
    for (const [series, options] of [
      [Array(50).fill(-0.1), { measure: "downsideDeviation" }],
      [returns, { blockLength: 40 }],
      [returns, { replicates: 10 }],
    ]) {
      expect(confidenceInterval(series, options)).toMatchObject({ lower: 0, upper: Infinity });
    }
    expect(confidenceInterval([null])).toEqual({ estimate: Number.NaN, lower: Number.NaN, upper: Number.NaN });
  });
});

test("the pool gives the same", async () => {
  const [pool, columns] = [createPool({ threads: 2 }), randomColumns(4, 9, 50, ["none", "early"])];
  const periodWeights = { halfLife: 9 };
  const calls = [
    ["downsideSummary", { periodWeights, ddof: 1 }],
    ["upsideDeviation", {}],
    ["semiCovariance", { periodWeights }],
    ["semiCovariance", { ddof: 1 }],
    ["confidenceInterval", { blockLength: 3 }],
    ["downsideBeta", columns[0], { mar: "mean" }],
  ];
  for (const [name, ...rest] of calls)
    expect(await pool[name](Panel.fromColumns(columns), ...rest)).toEqual(
      library[name](Panel.fromColumns(columns), ...rest),
    );
  await pool.close();
});

const PAIR = [0.1, -0.1];

test.each([
  [() => downsideDeviation(PAIR, { periodWeights: [1, -1] }), "INVALID_VALUE", /negative weight -1 in period 1/],
  [() => downsideDeviation(PAIR, { periodWeights: [1, Infinity] }), "INVALID_VALUE", /infinite/],
  [() => downsideDeviation(PAIR, { periodWeights: [1] }), "MISMATCH", /1 values for 2 periods/],
  [() => downsideDeviation(PAIR, { periodWeights: [1, null], missing: "error" }), "MISSING_VALUE", /no weight/],
  [() => downsideDeviation([1, Infinity], { periodWeights: [1, 0] }), "INVALID_VALUE", /infinite/],
  [() => downsideDeviation(PAIR, { periodWeights: { halfLife: 0 } }), "INVALID_OPTION", /halfLife/],
  [
    () => downsideDeviation({ date: isoDays(2).reverse(), a: PAIR }, { periodWeights: { halfLife: 1 } }),
    "INVALID_DATES",
    /ascend/,
  ],
  [
    () => downsideDeviation(PAIR, { periodWeights: [1, 1], fit: "normal" }),
    "INVALID_OPTION",
    /`periodWeights` does not go with `fit`/,
  ],
  [() => downsideDeviation(PAIR, { ddof: 1, fit: "normal" }), "INVALID_OPTION", /`ddof` does not go with `fit`/],
  [() => downsideDeviation(PAIR, { ddof: 2 }), "INVALID_OPTION", /0 or 1/],
  [() => downsideDeviation(PAIR, { ddof: 1, potential: true }), "INVALID_OPTION", /order 1/],
  [() => library.kappaRatio(PAIR, { ddof: 1, order: 3 }), "INVALID_OPTION", /order 3/],
  [
    () => library.rolling(PAIR, { window: 1, periodWeights: [1, 1] }),
    "INVALID_OPTION",
    /does not support `periodWeights`/,
  ],
  [() => upsideDeviation([0, Infinity]), "INVALID_VALUE", /\(Infinity\)/],
  [() => downsideBeta(PAIR, undefined), "INVALID_INPUT", /benchmark/],
  [() => downsideBeta([Infinity, 0], PAIR), "INVALID_VALUE", /infinite/],
  [() => confidenceInterval(PAIR, { level: 95 }), "INVALID_OPTION", /0\.95/],
])("refusal %#", (call, code, message) => expectError(call, code, message));
