import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { random } from "../../bench/data.js";
import { METHODS } from "../../bench/simulations/standardErrors.js";
import { toTable } from "../../src/data/input.js";
import * as risk from "../../src/index.js";
import { readErrorJob } from "../../src/inference/controls.js";
import { loadInfluence } from "../../src/inference/methods.js";
import { closeSample, loadReturns, openStudy } from "../../src/inference/sample.js";
import { anyLayout, anyTargetKind, makeTarget } from "../arbitraries.js";
import { expectClose, expectError, isoDays, LAYOUTS, randomColumns } from "../helpers.js";
import { excesses, mean, sum } from "../reference/measures.js";
import { plainAutocorrelation, plainDensityAtZero, plainPeriodogram } from "../reference/spectrum.js";

const { standardErrors } = risk;
const WITH_TARGET = ["downsideDeviation", "downsideVariance", "downsidePotential", "sortinoRatio"];
const all = (returns, options = {}) => standardErrors(returns, { methods: METHODS, ...options });

function autoregressive(seed, n, phi) {
  const { normal } = random(seed);
  let state = 0;
  return Array.from({ length: n }, () => {
    state = phi * state + 0.02 * normal();
    return state;
  });
}

function kernelFor(returns, options) {
  const table = toTable(returns);
  const job = readErrorJob(table, options);
  const study = openStudy(table, job);
  loadInfluence(study, closeSample(study, loadReturns(study, table, 0, job), job), job);
  return study;
}

const influenceOf = (returns, options) => [...kernelFor(returns, options).arrays.influence];

describe("the influence series is the derivative of the estimator in the weight of each period", () => {
  const returns = autoregressive(1, 40, 0);
  function weightedEstimate(measure, mar, weights) {
    const average = (values) => sum(values.map((value, t) => value * weights[t]));
    const e = returns.map((r, t) => r - (mar === "mean" ? average(returns) : (mar[t] ?? mar)));
    const variance = average(e.map((x) => Math.min(x, 0) ** 2));
    const others = {
      downsideVariance: variance,
      downsidePotential: -average(e.map((x) => Math.min(x, 0))),
      sortinoRatio: average(e) / Math.sqrt(variance),
    };
    return others[measure] ?? Math.sqrt(variance);
  }
  const targets = [0.003, "mean", autoregressive(2, 40, 0).map((r) => r / 5)];
  test.each([["semiDeviation"], ["semiSD"], ...WITH_TARGET.flatMap((measure) => targets.map((mar) => [measure, mar]))])(
    "%s %#",
    (measure, mar) => {
      const h = 1e-6;
      const tilted = (t, by) =>
        weightedEstimate(
          measure,
          mar ?? "mean",
          returns.map((_, i) => (1 - by) / 40 + (i === t ? by : 0)),
        );
      expectClose(
        influenceOf(returns, { measure, mar }),
        returns.map((_, t) => (tilted(t, h) - tilted(t, -h)) / (2 * h)),
        1e-6,
        1e-9,
      );
    },
  );
});

test.each([4, 22, 97, 128, 171, 1009])("the periodogram of %i values equals a direct Fourier sum", (n) => {
  const { kernel, arrays } = kernelFor(autoregressive(n, n, 0.3), {});
  kernel.periodogram(arrays.influence.byteOffset, n, arrays.ordinates.byteOffset);
  expectClose(arrays.ordinates.subarray(0, n >> 1), plainPeriodogram([...arrays.influence]), 1e-9, 1e-25);
});

describe("the spectral methods equal their plain twin", { tags: "slow" }, () => {
  test.each([
    [1, 240, 0.6, {}, undefined],
    [2, 101, 0, {}, undefined],
    [3, 120, 0.8, { frequencies: "decimate", frequencyFraction: 0.3 }, (i) => i % 3 === 0],
    [4, 150, 0.7, { frequencies: "truncate" }, (i, count) => i + 1 <= count / 2],
    [
      5,
      90,
      0.5,
      { frequencies: "truncate", frequencyFraction: 0.8, adaptiveRange: [0, 0.9] },
      (i, count) => i + 1 <= count * 0.8,
    ],
    [6, 60, -0.6, {}, undefined],
  ])("seed %i, n = %i, φ = %d, %j", (seed, n, phi, controls, keep) => {
    const returns = autoregressive(seed, n, phi);
    const z = influenceOf(returns, {});
    const rho = plainAutocorrelation(z);
    const IFcor = Math.sqrt(plainDensityAtZero(z, keep) / n);
    const IFcorPW =
      Math.sqrt(
        plainDensityAtZero(
          z.slice(1).map((value, t) => value - rho * z[t]),
          keep,
        ) / n,
      ) /
      (1 - rho);
    const [a, b] = controls.adaptiveRange ?? [0.3, 0.7];
    const w = Math.min(Math.max((plainAutocorrelation(returns) - a) / (b - a), 0), 1);
    expectClose(all(returns, controls), { IFcor, IFcorPW, IFcorAdapt: (1 - w) * IFcor + w * IFcorPW }, 1e-6);
  });
});

describe("the bootstrap", () => {
  const returns = autoregressive(7, 60, 0.6);

  // The downside potential is a mean, so the variance over all resamples follows from the variance of one block.
  test.each([1, 4, 7])("with blocks of %i reaches the exact value for a mean", (blockLength) => {
    const s = returns.map((r) => Math.max(-r, 0));
    const blockVariance = (length) =>
      mean(s.map((_, start) => sum(Array.from({ length }, (_, t) => s[(start + t) % 60] - mean(s))) ** 2));
    const exact =
      Math.sqrt(Math.floor(60 / blockLength) * blockVariance(blockLength) + blockVariance(60 % blockLength)) / 60;
    expectClose(all(returns, { measure: "downsidePotential", blockLength, replicates: 100_000 }).BOOTcor, exact, 0.01);
  });

  test("BOOTiid is near IFiid for each measure and target", () => {
    const long = autoregressive(8, 1500, 0);
    for (const measure of WITH_TARGET) {
      for (const mar of [0.002, "mean"]) {
        const { IFiid, BOOTiid } = all(long, { measure, mar, replicates: 5000 });
        expectClose(BOOTiid, IFiid, 0.05, 0, `${measure} ${mar}`);
      }
    }
  });

  test("seed, replicates and blockLength have their defaults and their effects", () => {
    const usual = all(returns);
    expect(all(returns, { seed: 1, replicates: 1000, blockLength: 4 })).toEqual(usual);
    for (const change of [{ seed: 2 }, { replicates: 999 }])
      expect(all(returns, change).BOOTiid).not.toBe(usual.BOOTiid);
    expect(all(returns, { blockLength: 1 }).BOOTcor).toBe(usual.BOOTiid);
  });
});

test("cleanOutliers reaches the estimate and every method", () => {
  const returns = autoregressive(9, 100, 0);
  const [crash, worse] = [-1, -5].map((loss) => all(returns.with(50, loss), { cleanOutliers: true }));
  expectClose(crash, worse, 1e-9);
  const raw = all(returns.with(50, -1));
  for (const key of Object.keys(raw)) expect(crash[key], key).toBeLessThan(raw[key] / 3);
  const mostlyFlat = [0, 0, 0, 0, -0.5];
  expect(all(mostlyFlat, { cleanOutliers: true })).toEqual(all(mostlyFlat));
});

test("every shape and target gives what the asset gives alone, without its gaps", () => {
  const property = fc.property(
    fc.nat(),
    anyLayout,
    anyTargetKind,
    fc.constantFrom(...WITH_TARGET),
    (seed, layout, kind, measure) => {
      const columns = randomColumns(seed, 3, 70);
      const { mar, marOf } = makeTarget(kind, layout, 3, 70);
      const options = { measure, replicates: 50, methods: METHODS.filter((method) => method !== "IFcorAdapt") };
      const result = standardErrors(LAYOUTS[layout](columns), { ...options, mar });
      expect(result.estimate).toEqual(risk[measure](LAYOUTS[layout](columns), { mar }));
      for (const [i, column] of columns.entries()) {
        const alone = standardErrors(excesses(column, kind === "mean" ? 0 : (marOf(i) ?? 0)), {
          ...options,
          mar: kind === "mean" ? mar : 0,
        });
        for (const method of options.methods) expect(result[method][i], method).toBe(alone[method]);
      }
    },
  );
  fc.assert(property, { numRuns: 40 });
});

test("errors scale as their estimate does, and reordering assets changes nothing", () => {
  const property = fc.property(
    fc.nat(),
    fc.constantFrom(...WITH_TARGET),
    fc.boolean(),
    (seed, measure, cleanOutliers) => {
      const [a, b] = [autoregressive(seed, 90, 0.5), autoregressive(seed + 1, 57, 0)];
      const options = { measure, cleanOutliers, replicates: 100 };
      const base = all({ a, b }, { ...options, mar: 0.002 });
      expect(all({ b, a }, { ...options, mar: 0.002 })).toEqual(base);
      const factor = { downsideVariance: 1e4, sortinoRatio: 1 }[measure] ?? 100;
      const scaled = all(
        a.map((r) => 100 * r),
        { ...options, mar: 0.2 },
      );
      for (const key of Object.keys(base)) expectClose(scaled[key], factor * base[key].a, 1e-8, 0, key);
    },
  );
  fc.assert(property, { numRuns: 40 });
  const returns = autoregressive(1, 50, 0);
  expectClose(
    Object.values(all(returns, { periodsPerYear: 4 })),
    Object.values(all(returns)).map((value) => 2 * value),
  );
});

describe("short and degenerate assets", () => {
  const missingMethods = (result) => METHODS.filter((method) => Number.isNaN(result[method]));

  test.each([
    [0, METHODS],
    [1, METHODS],
    [2, ["IFcor", "IFcorPW", "IFcorAdapt", "BOOTcor"]],
    [21, ["IFcor", "IFcorPW", "IFcorAdapt"]],
    [22, ["IFcorPW"]],
    [23, []],
  ])("%i observations", (n, expected) => expect(missingMethods(all(autoregressive(3, n, -0.5)))).toEqual(expected));

  test("a constant, or no shortfall, has errors of 0, but NaN for an infinite Sortino ratio", () => {
    const gains = autoregressive(1, 50, 0).map(Math.abs);
    for (const result of [
      all(Array(50).fill(0.1)),
      all(Array(50).fill(-0.1), { measure: "downsideDeviation" }),
      all(gains, { measure: "downsideDeviation" }),
    ]) {
      expect(METHODS.map((method) => result[method])).toEqual([0, 0, 0, 0, 0, 0]);
    }
    expect(missingMethods(all(gains, { measure: "sortinoRatio" }))).toEqual(METHODS);
  });

  test("one shortfall has a flat spectrum, so IFcor is IFiid with divisor n − 1", () => {
    const { IFcor, IFiid } = all(Array(50).fill(0.01).with(7, -0.1), { measure: "downsideDeviation" });
    expectClose(IFcor, IFiid * Math.sqrt(50 / 49));
  });

  test("cycles, steps and trends give finite errors", () => {
    const shapes = [
      (t) => t % 2,
      (t) => t % 3,
      (t) => Math.sin((Math.PI * t) / 6),
      (t) => +(t > 30),
      (t) => t,
      (t) => -(2 ** t),
    ];
    for (const shape of shapes) {
      for (const cleanOutliers of [false, true]) {
        const result = all(
          Array.from({ length: 120 }, (_, t) => shape(t) / 100),
          { cleanOutliers },
        );
        for (const method of METHODS)
          expect(result[method], `${shape} ${method}`).toSatisfy((x) => x >= 0 && x < Infinity);
      }
    }
  });

  test("missing: propagate spoils the errors too", () => {
    expect(missingMethods(all([...autoregressive(1, 50, 0), null], { missing: "propagate" }))).toEqual(METHODS);
  });
});

test.each([
  [{ mar: 0 }, /semiDeviation does not take the option "mar"/],
  [{ measure: "downsidePotential", periodsPerYear: 12 }, /does not take the option "periodsPerYear"/],
  [{ measure: "omegaRatio" }, /`measure` must be one of/],
  [{ method: "IFiid" }, /did you mean `methods`/],
  [{ methods: "IFiid" }, /an array/],
  [{ methods: ["IF"] }, /"IFcorAdapt"/],
  [{ adaptiveRange: [0.5, 0.5] }, /a < b/],
  [{ replicates: 1 }, /from 2/],
  [{ frequencyFraction: 0 }, /above 0/],
  [{ seed: 0.5 }, /whole number/],
])("%j is refused", (options, message) =>
  expectError(() => standardErrors([1, 2], options), "INVALID_OPTION", message),
);

test("only the methods that allow for correlation need ascending dates", () => {
  const returns = { date: isoDays(2).reverse(), a: [-1, 1] };
  expectError(() => standardErrors(returns), "INVALID_DATES", /ascend for IFcor/);
  expectClose(standardErrors(returns, { methods: ["IFiid"], measure: "downsidePotential" }).IFiid.a, 0.5 / Math.SQRT2);
});
