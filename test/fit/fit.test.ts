import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { simulate } from "../../bench/simulations/fits.js";
import { normalCdf } from "../../src/distributions/normal.js";
import * as risk from "../../src/index.js";
import { anyLayout } from "../arbitraries.js";
import { expectClose, expectError, isoDays, LAYOUTS, randomColumns } from "../helpers.js";
import { mean, observed, sum } from "../reference/measures.js";

const { downsideDeviation, downsideSummary, fitDistribution, Panel } = risk;
const FITS = ["normal", "lognormal", "forsey-sortino"];
const variance = (values) => sum(values.map((value) => (value - mean(values)) ** 2)) / (values.length - 1);

test("the normal distribution function has full precision in the tail", () => {
  // From mpmath's ncdf at 40 digits.
  const table = [
    [-37.3, "8.205494844930773347e-305"],
    [-20.1, "3.689680863721389554e-90"],
    [-10, "7.619853024160526066e-24"],
    [-5.7, "5.990371401063528188e-9"],
    [-3.1, "0.000967603213218356602"],
    [-2, "0.0227501319481792072"],
    [-1.501, "0.06667778078440004024"],
    [-1.499, "0.06693681602969744829"],
    [-0.7, "0.2419636522230730286"],
    [0, "0.5"],
    [1.2, "0.8849303297782917234"],
    [4, "0.9999683287581668801"],
  ];
  for (const [z, expected] of table) expectClose(normalCdf(z), Number(expected), 2e-15, 0, `${z}`);
});

/** The return at each standard normal score, from the definitions. */
function plainQuantile(fit, returns) {
  const [m, sd] = [mean(returns), Math.sqrt(variance(returns))];
  if (fit === "normal") return (z) => m + sd * z;
  const [low, high] = [Math.min(...returns), Math.max(...returns)];
  const beyond = m - low <= high - m ? low - 4 * sd : high + 4 * sd;
  const bound = fit === "lognormal" ? -1 : beyond;
  const sigma = Math.sqrt(Math.log1p((sd / (m - bound)) ** 2));
  return (z) => m + (m - bound) * Math.expm1(Math.sign(m - bound) * sigma * z - sigma ** 2 / 2);
}

/** E[s^order] by Simpson's rule over the score, from the target's score outwards. `side` −1 gives the gains. */
function integrate(quantile, score, order, side = 1) {
  const steps = 20_000;
  const width = side * score < -2 ? 45 / Math.abs(score) : side * score + 14;
  let total = 0;
  for (let i = 0; i <= steps; i++) {
    const z = score - (side * width * i) / steps;
    total +=
      (i === 0 || i === steps ? 1 : 2 + 2 * (i % 2)) *
      Math.abs(quantile(score) - quantile(z)) ** order *
      Math.exp(-0.5 * z * z);
  }
  return (total * width) / steps / 3 / Math.sqrt(2 * Math.PI);
}

const SHAPES = { "skewed up": [-0.8, -0.5, -0.3, 0, 1.7], "skewed down": [0.8, 0.5, 0.3, 0, -1.7] };
const GRID = FITS.flatMap((fit) =>
  Object.keys(SHAPES).flatMap((shape) => [1e-4, 1e-3, 0.01, 0.1, 0.5].map((sd) => [fit, shape, sd])),
);

describe.each(GRID)("%s, %s, volatility %d", (fit, shape, sd) => {
  const returns = SHAPES[shape].map((value) => sd * (0.1 + value));

  test("agrees with numerical integration", () => {
    const quantile = plainQuantile(fit, returns);
    for (const score of [-20, -9, -3.01, -2.99, -1.6, -0.4, 0.3, 2, 5]) {
      const mar = quantile(score);
      const [chance, first, second] = [0, 1, 2].map((order) => integrate(quantile, score, order));
      const [chanceAbove, gain] = [0, 1].map((order) => integrate(quantile, score, order, -1));
      const expected = {
        downsideFrequency: chance,
        downsidePotential: first,
        downsideDeviation: Math.sqrt(second),
        sortinoRatio: (mean(returns) - mar) / Math.sqrt(second),
        omegaRatio: gain / first,
        upsidePotentialRatio: gain / chanceAbove / Math.sqrt(second / chance),
      };
      expectClose(downsideSummary(returns, { fit, mar }), expected, 1e-8, 0, `score ${score}`);
    }
  });

  test("is positive and monotone out to 20 standard deviations, as far as the distribution reaches", () => {
    const { mean: m, standardDeviation, bound = -Infinity, cdf } = fitDistribution(returns, { fit });
    const targets = Array.from({ length: 801 }, (_, i) => m + (i / 40 - 20) * standardDeviation);
    const summary = downsideSummary(Panel.fromColumns(targets.map(() => returns)), { fit, mar: { perAsset: targets } });
    for (const values of [summary.downsideFrequency, summary.downsidePotential, summary.downsideDeviation]) {
      const wrong = targets.filter((mar, i) => {
        if (bound < m && mar <= bound) return values[i] !== 0;
        return cdf(mar) > 1e-280 && !(values[i] > (values[i - 1] ?? 0));
      });
      expect(wrong).toEqual([]);
    }
  });
});

test("the published check: mean 12%, deviation 22% and bound −50% give 10.54% against 7.5%", () => {
  // Dividing by 0.5 moves the bound to −1.
  const returns = [-1, 1].map((sign) => (0.12 + (sign * 0.22) / Math.SQRT2) / 0.5);
  expect(0.5 * downsideDeviation(returns, { fit: "lognormal", mar: 0.15 })).toBeCloseTo(0.1054, 4);
});

test("around the fitted mean, a normal has half of its variance below", () => {
  const returns = SHAPES["skewed up"];
  expectClose(risk.semiDeviation(returns, { fit: "normal" }), Math.sqrt(variance(returns) / 2));
  expectClose(risk.semiVariance(returns, { fit: "normal" }), variance(returns));
  expect(downsideSummary(returns, { fit: "lognormal", mar: "mean" })).toMatchObject({ sortinoRatio: 0, omegaRatio: 1 });
});

test("beyond an upper bound every return is a shortfall", () => {
  const returns = SHAPES["skewed down"];
  expectClose(
    risk.downsideVariance(returns, { fit: "forsey-sortino", mar: 9 }),
    (9 - mean(returns)) ** 2 + variance(returns),
  );
});

test("rounding does not pick the direction of the bound", () => {
  for (const returns of [
    [0.1, 0.2, 0.3],
    [0.07, -0.01, 0.03],
    [0.3, 0.7],
  ]) {
    expect(fitDistribution(returns, { fit: "forsey-sortino" }).bound).toBeLessThan(Math.min(...returns));
  }
});

test.each(FITS)("%s: a constant is a point mass, and one asset without a fit stops nothing", (fit) => {
  const result = downsideSummary({ constant: [-0.1, -0.1], short: [-0.1], none: [], gain: [0.1, 0.1] }, { fit });
  expectClose(result.downsideDeviation, { constant: 0.1, short: Number.NaN, none: Number.NaN, gain: 0 });
  expect([result.observations.short, result.mean.short, result.downsideFrequency.short]).toEqual([1, -0.1, Number.NaN]);
  const { pdf, cdf } = fitDistribution([0.1, 0.1], { fit });
  expect([pdf(0), pdf(0.1), cdf(0), cdf(0.1)]).toEqual([0, Infinity, 0, 1]);
  expect(downsideDeviation([0.1, -0.1, null], { fit, missing: "propagate" })).toBeNaN();
});

test("a lognormal needs a mean above −100%", () => expect(downsideDeviation([-3, -1], { fit: "lognormal" })).toBeNaN());

test.each(FITS.flatMap((fit) => Object.keys(SHAPES).map((shape) => [fit, shape])))(
  "fitDistribution: %s, %s",
  (fit, shape) => {
    const returns = SHAPES[shape].map((value) => value / 10);
    const { pdf, cdf, bound, mu, sigma, ...moments } = fitDistribution(returns, { fit });
    expectClose(moments, { mean: mean(returns), standardDeviation: Math.sqrt(variance(returns)) });
    expectClose(cdf(plainQuantile(fit, returns)(0)), 0.5);
    expectClose(pdf(0.03), (cdf(0.030001) - cdf(0.029999)) / 2e-6, 1e-7);
    expect([cdf(-Infinity), cdf(Infinity), pdf(-Infinity), pdf(Infinity)]).toEqual([0, 1, 0, 0]);
    if (fit === "normal") expect(bound).toBeUndefined();
    else expectClose(Math.exp(mu + sigma ** 2 / 2), Math.abs(moments.mean - bound));
  },
);

describe("style index", () => {
  function plainStyle(fund, aligned, whole) {
    const common = fund.map((r, t) => [aligned[t], r]).filter(([x, y]) => !Number.isNaN(x + y));
    if (common.length < 3) return [Number.NaN, Number.NaN];
    const [xs, ys] = [0, 1].map((k) => common.map((point) => point[k]));
    const beta = sum(common.map(([x, y]) => (x - mean(xs)) * (y - mean(ys)))) / (variance(xs) * (xs.length - 1));
    const predict = (x) => mean(ys) + beta * (x - mean(xs));
    const y = observed(whole).map(predict);
    return [mean(y), Math.sqrt(variance(y) + sum(common.map(([x, r]) => (r - predict(x)) ** 2)) / (xs.length - 2))];
  }

  test("every layout equals the plain regression", () => {
    const property = fc.property(fc.nat(), fc.integer({ min: 1, max: 300 }), anyLayout, (seed, periods, layout) => {
      const columns = randomColumns(seed, 5, periods);
      const [styleIndex] = randomColumns(seed + 1, 1, periods, ["none", "scattered", "late"]);
      const {
        sortinoRatio,
        semiVariance,
        downsideDeviation: deviation,
      } = downsideSummary(LAYOUTS[layout](columns), { fit: "normal", styleIndex });
      for (const [i, column] of columns.entries()) {
        const [m, sd] = plainStyle(column, styleIndex, styleIndex);
        expectClose([sortinoRatio[i] * deviation[i], semiVariance[i]], [m, sd * sd], 1e-9, 1e-14);
      }
    });
    fc.assert(property);
  });

  test("a dated index lends its longer history", () => {
    const [index, fund] = randomColumns(1, 2, 40, ["none"]);
    const dates = isoDays(45);
    const styleIndex = Panel.from(index, { dates: dates.slice(0, 40) });
    const fitted = fitDistribution(Panel.from(fund.slice(0, 15), { dates: dates.slice(30) }), {
      fit: "normal",
      styleIndex,
    });
    expectClose([fitted.mean, fitted.standardDeviation], plainStyle(fund.slice(0, 10), index.slice(30), index));
  });

  test("an index that is constant over the common periods fits nothing", () => {
    expect(downsideDeviation([null, 0.1, -0.2, 0.3], { fit: "normal", styleIndex: [0.5, 0.1, 0.1, 0.1] })).toBeNaN();
  });

  test("it more than halves the error of a 24-month history", () => {
    const result = simulate("normal", 600);
    expect(result["normal, style index"].error).toBeLessThan(result.empirical.error / 2);
  });
});

test.each([
  [() => downsideDeviation([1, 2], { fit: "normal", mar: [0, 0] }), "INVALID_OPTION", /per-period/],
  [() => downsideDeviation([1, 2], { styleIndex: [0, 0] }), "INVALID_OPTION", /needs `fit`/],
  [() => downsideDeviation([1, 2], { fit: "normal", styleIndex: [0] }), "MISMATCH", /1 values for 2 periods/],
  [() => downsideDeviation([1, Infinity], { fit: "normal" }), "INVALID_VALUE", /infinite/],
  [
    () =>
      downsideDeviation(
        { date: ["2020-01"], a: [1] },
        { fit: "normal", styleIndex: Panel.from([1], { dates: ["2020-02"] }) },
      ),
    "MISMATCH",
    /shares no dates/,
  ],
  [() => risk.kappaRatio([1, 2], { order: 3, fit: "normal" }), "INVALID_OPTION", /does not take the option "fit"/],
  [() => fitDistribution([1, 2]), "INVALID_OPTION", /`fit` is required/],
  [() => fitDistribution([[1, 2]], { fit: "normal" }), "INVALID_INPUT", /one asset/],
  [() => fitDistribution([1, 2], { fit: "normal" }).cdf("1"), "INVALID_VALUE", /text "1"/],
])("refusal %#", (run, code, message) => expectError(run, code, message));
