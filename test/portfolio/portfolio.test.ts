import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { downsideDeviation, downsideVariance, Panel, portfolioDownside, semiCovariance } from "../../src/index.js";
import { BLOCK } from "../../src/portfolio/blocks.js";
import { anyLayout, anyTargetKind, makeTarget } from "../arbitraries.js";
import { ROOT } from "../files.js";
import { expectClose, expectError, LAYOUTS, randomColumns, valuesFor } from "../helpers.js";
import { mean, observed, sum } from "../reference/measures.js";

/** Returns minus targets, NaN in the periods that any of the `required` assets lacks. */
function plainExcess(columns, marOf, required = []) {
  return columns.map((column, i) => {
    const kept = column.map((r, t) => (required.some((other) => Number.isNaN(other[t])) ? Number.NaN : r));
    const mar = marOf(i) === "mean" ? mean(observed(kept)) : marOf(i);
    return kept.map((r, t) => r - (mar[t] ?? mar));
  });
}

function plainMatrix(excess) {
  return excess.flatMap((a) => excess.map((b) => mean(observed(a.map((x, t) => Math.min(x, 0) * Math.min(b[t], 0))))));
}

const anyPeriods = fc.oneof(fc.integer({ min: 1, max: 70 }), fc.constantFrom(255, 256, 257, 513));
const anyTable = fc.tuple(fc.nat(), fc.integer({ min: 1, max: 10 }), anyPeriods, anyLayout, anyTargetKind);

test("the pairwise matrix equals its twin, is symmetric, and has the downside variances on its diagonal", () => {
  const property = fc.property(anyTable, ([seed, assets, periods, layout, kind]) => {
    const columns = randomColumns(seed, assets, periods);
    const { mar, marOf } = makeTarget(kind, layout, assets, periods);
    const input = LAYOUTS[layout](columns);
    const { data, names } = semiCovariance(input, { mar, periodsPerYear: 12 });
    expect(names).toEqual(Object.keys(columns));
    expectClose(
      data,
      plainMatrix(plainExcess(columns, (i) => marOf(i) ?? "mean")).map((entry) => 12 * entry),
      1e-11,
    );
    expect(data.map((_, k) => data[(k % assets) * assets + Math.floor(k / assets)])).toEqual(data);
    const diagonal = data.filter((_, k) => k % (assets + 1) === 0);
    expectClose(diagonal, Object.values(downsideVariance(input, { mar: mar ?? "mean", periodsPerYear: 12 })));
  });
  fc.assert(property, { numRuns: 200 });
});

test("the complete matrix equals its twin and is positive semidefinite", () => {
  const property = fc.property(anyTable, ([seed, assets, periods, layout, kind]) => {
    const columns = randomColumns(seed, assets, periods, ["none", "late", "single", "scattered"]);
    const { mar, marOf } = makeTarget(kind, layout, assets, periods);
    const expected = plainMatrix(plainExcess(columns, (i) => marOf(i) ?? "mean", columns));
    const run = () => semiCovariance(LAYOUTS[layout](columns), { mar, overlap: "complete" }).data;
    if (Number.isNaN(expected[0])) return expectError(run, "MISSING_VALUE", /no complete period/);
    const matrix = run();
    expectClose(matrix, expected, 1e-11);
    // Elimination meets only positive pivots exactly when the matrix, plus a trace of the identity, is definite.
    for (let i = 0; i < assets; i++) {
      const pivot = matrix[i * assets + i] + 1e-14;
      expect(pivot).toBeGreaterThan(0);
      for (let row = i + 1; row < assets; row++) {
        for (let k = i + 1; k < assets; k++)
          matrix[row * assets + k] -= (matrix[row * assets + i] * matrix[i * assets + k]) / pivot;
      }
    }
  });
  fc.assert(property);
});

test("blocks meet without seams", { tags: "slow" }, () => {
  const columns = randomColumns(1, BLOCK + 7, 9);
  expectClose(semiCovariance(Panel.fromColumns(columns), { mar: 0 }).data, plainMatrix(columns));
});

test("a constant has no semicovariance with anything", () => {
  expect([...semiCovariance({ a: [0.1, 0.1, 0.1], b: [0.1, 0.2, 0.3] }).data.subarray(0, 3)]).toEqual([0, 0, 0]);
});

test("a portfolio equals its twin, and its contributions add up", () => {
  const property = fc.property(anyTable, ([seed, assets, periods, layout, kind]) => {
    const columns = randomColumns(seed, assets, periods, ["none", "none", "late", "single", "scattered"]);
    const raw = columns.map((_, i) => [3, 0, -1, 2][i % 4]);
    const weights = raw.map((weight) => weight / sum(raw));
    const { mar, marOf } = makeTarget(kind, layout, assets, periods);
    const result = portfolioDownside(LAYOUTS[layout](columns), valuesFor(layout, weights), { mar });

    const excess = plainExcess(
      columns,
      (i) => marOf(i) ?? 0,
      columns.filter((_, i) => weights[i] !== 0),
    );
    const p = columns[0].map((_, t) => sum(excess.map((e, i) => weights[i] && weights[i] * e[t])));
    const deviation = Math.sqrt(mean(observed(p).map((x) => Math.min(x, 0) ** 2)));
    const contributions = excess.map((e, i) =>
      deviation === 0 || (weights[i] === 0 && deviation)
        ? 0
        : (weights[i] * mean(observed(p.map((x, t) => Math.min(x, 0) * e[t])))) / deviation,
    );
    expectClose(result, { downsideDeviation: deviation, observations: observed(p).length }, 1e-11);
    expectClose(Object.values(result.contributions), contributions, 1e-10);
    expectClose(sum(Object.values(result.contributions)), deviation, 1e-11);
  });
  fc.assert(property, { numRuns: 200 });
});

test("a portfolio of one series is that series, at any leverage", () => {
  const returns = [0.02, -0.01, 0.03, -0.05, 0.01];
  const expected = 2 * downsideDeviation(returns, { periodsPerYear: 12 });
  expectClose(portfolioDownside(returns, [2], { periodsPerYear: 12 }), {
    downsideDeviation: expected,
    contributions: expected,
  });
});

const TWO = { a: [0.1, -0.1], b: [-0.1, 0.2] };

test.each([
  [() => portfolioDownside(TWO, { a: 1 }), "MISMATCH", /no value for asset "b"/],
  [() => portfolioDownside(TWO, [0.5, 0.5]), "MISMATCH", /record by name/],
  [() => portfolioDownside([[1, 2]], [1]), "MISMATCH", /1 values for 2 assets/],
  [() => portfolioDownside(TWO, { a: 1, b: null }), "INVALID_VALUE", /weight of asset "b" is missing/],
  [() => portfolioDownside(TWO, { a: 1, b: 1 }, { mar: 0.01 }), "INVALID_VALUE", /add up to 2/],
  [() => portfolioDownside(TWO, { a: 1e300, b: 0 }), "INVALID_VALUE", /too large/],
  [() => portfolioDownside({ a: [1], b: [Infinity] }, { a: 1, b: 0 }), "INVALID_VALUE", /infinite/],
  [() => semiCovariance({ a: [1, null], b: [1, -Infinity] }, { overlap: "complete" }), "INVALID_VALUE", /infinite/],
  [() => semiCovariance({ a: [-1e200, 1] }), "INVALID_VALUE", /too large/],
  [() => semiCovariance({ a: [1], b: [1, 2] }), "MISMATCH", /line up/],
  [
    () => semiCovariance(Panel.wrap(new Float64Array(1e5), { assets: 1e5, periods: 1 })),
    "TOO_LARGE",
    /at most 20,000 assets/,
  ],
])("refusal %#", (run, code, message) => expectError(run, code, message));

test("the solver example beats equal weights, by the matrix and exactly", () => {
  const output = execFileSync(process.execPath, ["--import", "tsx", "examples/minimumSemivariance.ts"], {
    cwd: ROOT,
    encoding: "utf8",
  });
  const [best, equal] = [...output.matchAll(/([\d.]+)% by the matrix, +([\d.]+)% exact/g)].map((match) =>
    match.slice(1).map(Number),
  );
  expect(best[0]).toBeLessThan(equal[0]);
  expect(best[1]).toBeLessThan(equal[1]);
  expect(best[1]).toBeLessThan(best[0]);
});

test("in the walk-forward example, the risk within the sample understates the risk after it", { tags: "slow" }, () => {
  const output = execFileSync(process.execPath, ["--import", "tsx", "examples/walkForward.ts"], {
    cwd: ROOT,
    encoding: "utf8",
  });
  const pairs = [...output.matchAll(/([\d.]+)% within the sample, ([\d.]+)%/g)];
  expect(pairs.map(([, within, after]) => Number(within) < Number(after))).toEqual(Array(6).fill(true));
  expect(output).toMatch(/turnover.*drawdown of [\d.]+%/);
});
