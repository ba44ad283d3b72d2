/** @module-tag slow */
import { expect, test } from "vitest";
import { solveWithScs } from "../../bench/scs.js";
import { judge } from "../../bench/simulations/judge.js";
import { hardProblem, randomProblem } from "../../bench/simulations/problems.js";
import { optimalPortfolio, Panel } from "../../src/index.js";
import { expectClose } from "../helpers.js";
import { sum } from "../reference/measures.js";

/** The seed of a problem whose constraints can hardly tell two assets apart. */
const NEARLY_EQUAL_MEANS = 11714;

const dot = (a, b) => sum(Array.from(a, (value, i) => value * b[i]));

/** The figures of any weights, by plain loops. */
function figuresOf({ excess, expected, riskFree }, weights) {
  const shortfalls = excess[0].map((_, t) =>
    Math.min(
      dot(
        weights,
        excess.map((column) => column[t]),
      ),
      0,
    ),
  );
  const downsideDeviation = Math.sqrt(dot(shortfalls, shortfalls) / shortfalls.length);
  const expectedReturn = dot(weights, expected);
  return { downsideDeviation, expectedReturn, gain: expectedReturn - riskFree * sum([...weights]) };
}

test("random problems agree with a general solver", async () => {
  const compared = { minRisk: 0, maxReturn: 0, maxSortino: 0, infeasible: 0 };
  for (const seed of [...Array(Number(process.env.RUNS ?? 300)).keys(), NEARLY_EQUAL_MEANS]) {
    const { columns, options, general } = randomProblem(seed);
    const {
      objective = "minRisk",
      minWeight,
      maxWeight,
      constraints,
      budget,
      minReturn = -Infinity,
      maxRisk = Infinity,
    } = general;
    const reference = await solveWithScs(general, 1e-10);
    let found: ReturnType<typeof optimalPortfolio<Panel>>;
    try {
      found = optimalPortfolio(Panel.fromColumns(columns), options);
    } catch (error) {
      expect([seed, error.code, reference.status === "solved"]).toEqual([seed, "INFEASIBLE", false]);
      compared.infeasible++;
      continue;
    }
    const ours = figuresOf(general, found.weights);
    expect(found.weights.every((weight, i) => weight >= minWeight[i] && weight <= maxWeight[i])).toBe(true);
    const sums = [
      ...constraints,
      { weights: columns.map(() => 1), min: budget, max: budget },
      { weights: general.expected, min: minReturn },
    ];
    for (const { weights, min = -Infinity, max = Infinity } of sums) {
      expect(Math.max(min - dot(weights, found.weights), dot(weights, found.weights) - max)).toBeLessThan(1e-9);
    }
    expect(ours.downsideDeviation).toBeLessThan(maxRisk + 1e-9);
    expectClose(found, { downsideDeviation: ours.downsideDeviation, expectedReturn: ours.expectedReturn }, 1e-9, 1e-14);
    expect(reference.status, `seed ${seed}`).not.toBe("infeasible");
    if (reference.status === "open") continue;
    const aim = ({ downsideDeviation, expectedReturn, gain }) =>
      ({ minRisk: downsideDeviation, maxReturn: expectedReturn, maxSortino: downsideDeviation / gain / 100 })[
        objective
      ];
    // The general solver's tolerance is on the square of a deviation, which blurs one of 0.
    expectClose(
      aim(ours),
      aim(figuresOf(general, reference.weights)),
      1e-6,
      ours.downsideDeviation < 1e-12 ? 1e-6 : 1e-10,
      `seed ${seed}`,
    );
    compared[objective]++;
  }
  expect(Math.min(...Object.values(compared))).toBeGreaterThan(20);
});

test("hard problems are right by HiGHS, and under one in a thousand is left open", () => {
  const outcomes = Array.from({ length: 4000 }, (_, seed) => judge(seed));
  const count = (outcome) => outcomes.filter((each) => each === outcome).length;
  const allowed = ["solved", "INFEASIBLE", "UNBOUNDED", "NOT_CONVERGED", "undecided"];
  expect(outcomes.flatMap((outcome, seed) => (allowed.includes(outcome) ? [] : `${seed}: ${outcome}`))).toEqual([]);
  expect(count("solved")).toBeGreaterThan(2000);
  expect(count("undecided")).toBeLessThan(80);
  const more = Array.from({ length: 12_000 }, (_, seed) => hardProblem(4000 + seed)).filter(({ columns, options }) => {
    try {
      return !optimalPortfolio(Panel.fromColumns(columns), options);
    } catch ({ code }) {
      return code === "NOT_CONVERGED";
    }
  });
  expect(count("NOT_CONVERGED") + more.length).toBeLessThan(16);
});

test.each([
  ["a ratio beside an asset that is nearly cash", [128, 25091, 32349]],
  ["twins among assets 1e7 times smaller", [9673, 12620, 17780]],
  ["a risk that rises very slowly with the return", [37816, 55233, 2100483]],
  ["a risk that is only rounding", [34631, 44844]],
])("%s is right by HiGHS", (_, seeds) => {
  expect(seeds.map((seed) => judge(seed))).toEqual(seeds.map(() => "solved"));
});

// These optima are finer than the tolerances of HiGHS. Their values come from an interior-point solver in 448 bits.
const BEST_RISKLESS = { objective: "maxReturn", maxRisk: 0, minReturn: undefined };
test.each([
  { seed: 71976, expected: { sortinoRatio: 6.2943950503332635 } },
  { seed: 21458, expected: { sortinoRatio: 0.4761491067644491 } },
  { seed: 31363, expected: { sortinoRatio: 2.12186682765764 } },
  { seed: 92461, expected: { sortinoRatio: Infinity } },
  { seed: 105239, expected: { downsideDeviation: 0 } },
  { seed: 7383, expected: { downsideDeviation: 0 } },
  { seed: 9772, expected: { downsideDeviation: 0 } },
  { seed: 4825, goal: BEST_RISKLESS, expected: { expectedReturn: 1.0112551341581035e-10 } },
  { seed: 192467, goal: BEST_RISKLESS, expected: { expectedReturn: 9.699270990738465e-11 } },
  { seed: 146449, goal: BEST_RISKLESS, expected: { expectedReturn: 1.3196727613600462e-9 } },
])("problem $seed, whose weights nearly cancel, reaches $expected", ({ seed, goal, expected }) => {
  const { columns, options } = hardProblem(seed);
  expectClose(optimalPortfolio(Panel.fromColumns(columns), { ...options, ...goal }), expected, 1e-6, 0);
});
