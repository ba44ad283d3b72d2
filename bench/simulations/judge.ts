/**
 * Judges the optimiser's answers with HiGHS. The deviation is convex and of degree 1, so it never lies below the plane
 * that its gradient spans at our answer. With that plane in its place, a linear programme bounds what any portfolio can reach.
 */
import { type DownsideRiskError, efficientFrontier, optimalPortfolio, Panel } from "downside-risk";
import loadHighs from "highs";
import type { GeneralProblem } from "../scs.js";
import { hardProblem } from "./problems.js";

const highs = await (loadHighs as unknown as typeof loadHighs.default)();

type Row = { weights: number[]; min?: number; max?: number };

const dot = (a: ArrayLike<number>, b: ArrayLike<number>): number =>
  Array.from(a).reduce((sum, value, i) => sum + value * b[i], 0);
const largest = (values: ArrayLike<number>): number => Math.max(0, ...Array.from(values, Math.abs));
const inPeriods = ({ excess }: GeneralProblem): number[][] =>
  Array.from(excess[0], (_, t) => excess.map((column) => column[t]));

function rowsOf({ expected, budget = 1, constraints = [], minReturn }: GeneralProblem): Row[] {
  return [
    { weights: expected.map(() => 1), min: budget, max: budget },
    ...constraints,
    { weights: expected, min: minReturn },
  ];
}

function limitsOf({
  expected,
  current = [],
  maxTurnover,
  maxGross,
}: GeneralProblem): { from: number[]; most: number }[] {
  const limits = [
    { from: current, most: maxTurnover },
    { from: expected.map(() => 0), most: maxGross },
  ];
  return limits.flatMap(({ from, most }) => (most === undefined ? [] : [{ from, most }]));
}

/** With the finest tolerances that HiGHS has. It is undefined where HiGHS gives up under them. */
function solveFinely(programme: string): ReturnType<typeof highs.solve> | undefined {
  const fine = { primal_feasibility_tolerance: 1e-10, dual_feasibility_tolerance: 1e-10, small_matrix_value: 1e-12 };
  try {
    return highs.solve(programme, { ...fine, presolve: "off" });
  } catch {
    return undefined;
  }
}

/**
 * The highest `gains`·w under further rows, with no weight beyond its radius. It is −Infinity if nothing is feasible.
 * HiGHS sees each weight in a unit that grows with its radius.
 */
function highest(problem: GeneralProblem, gains: number[], more: Row[], radius: number | number[]): number {
  const radii = gains.map((_, i) => (Array.isArray(radius) ? radius[i] : radius));
  const units = radii.map((each) => each / largest(radii));
  const scaleOf = (weights: number[]): number => largest(weights.map((each, i) => each * units[i])) || 1;
  const sum = (weights: number[]): string => {
    const scale = scaleOf(weights);
    return weights.map((each, i) => `${each < 0 ? "-" : "+"} ${(Math.abs(each) * units[i]) / scale} w${i}`).join(" ");
  };
  const rows = [...rowsOf(problem), ...more].flatMap(({ weights, min, max }) =>
    Object.entries({ ">=": min, "<=": max }).flatMap(([sign, bound]) =>
      bound === undefined ? [] : [`${sum(weights)} ${sign} ${bound / scaleOf(weights)}`],
    ),
  );
  const limits = limitsOf(problem).flatMap(({ from, most }, k) => [
    ...from.flatMap((each, i) => [
      `d${k}_${i} - ${units[i]} w${i} >= ${-each}`,
      `d${k}_${i} + ${units[i]} w${i} >= ${each}`,
    ]),
    `${from.map((_, i) => `d${k}_${i}`).join(" + ")} <= ${most}`,
  ]);
  const bounds = gains.map(
    (_, i) =>
      `${Math.max(problem.minWeight[i], -radii[i]) / units[i]} <= w${i} <= ${Math.min(problem.maxWeight[i], radii[i]) / units[i]}`,
  );
  const text = ["Maximize", sum(gains), "Subject To", ...rows, ...limits, "Bounds", ...bounds, "End"].join("\n");
  const solution = solveFinely(text);
  if (!solution) return Number.NaN;
  const { Status, ObjectiveValue, Columns } = solution;
  // Where scales lie far apart, its tolerance lets small assets fall short, and its value is then no true portfolio's.
  const inUnits = gains.map((_, i) => Object(Columns[`w${i}`]).Primal);
  const point = inUnits.map((each, i) => each * units[i]);
  const fallsShort = ({ weights, min }: Row): boolean =>
    min === 0 && dot(weights, point) < -1e-13 * scaleOf(weights) * largest(inUnits);
  if (Status === "Optimal" && more.some(fallsShort)) return Number.NaN;
  if (Status === "Optimal") return ObjectiveValue * scaleOf(gains);
  return Status === "Infeasible" ? -Infinity : Number.NaN;
}

function riskOf(problem: GeneralProblem, weights: Float64Array): { deviation: number; plane: number[] } {
  const shortfalls = inPeriods(problem).map((row) => Math.min(dot(row, weights), 0));
  const deviation = Math.sqrt(dot(shortfalls, shortfalls) / shortfalls.length);
  return { deviation, plane: problem.excess.map((column) => dot(column, shortfalls) / shortfalls.length / deviation) };
}

const withoutRisk = (problem: GeneralProblem): Row[] => inPeriods(problem).map((weights) => ({ weights, min: 0 }));

type Answer = { weights: Float64Array; downsideDeviation: number };

/** The promise that an answer breaks, or undefined. */
function brokenPromise(
  problem: GeneralProblem,
  { weights, downsideDeviation }: Answer,
  radius: number,
): string | undefined {
  const { maxRisk = Infinity, minWeight, maxWeight } = problem;
  const { deviation } = riskOf(problem, weights);
  const size = radius * Math.max(...problem.excess.map(largest));
  const slack = 1e-9 + 1e-12 * radius;
  const isOutside = ({ weights: row, min = -Infinity, max = Infinity }: Row): boolean =>
    dot(row, weights) < min - slack || dot(row, weights) > max + slack;
  const distance = (from: number[]): number => from.reduce((sum, each, i) => sum + Math.abs(weights[i] - each), 0);
  const isBroken = {
    "a bound is broken": weights.some((weight, i) => !(weight >= minWeight[i] && weight <= maxWeight[i])),
    "a constraint is broken": rowsOf(problem).some(isOutside),
    "a limit is broken": limitsOf(problem).some(({ from, most }) => distance(from) > most + slack),
    "the risk is misreported": Math.abs(downsideDeviation - deviation) > 1e-9 * deviation + 1e-11 * size,
    "maxRisk is exceeded": downsideDeviation > maxRisk * (1 + 1e-9),
    "rounding is reported as risk":
      problem.objective !== "maxReturn" && downsideDeviation > 0 && deviation <= 1e-15 * size,
  };
  return Object.entries(isBroken).find(([, holds]) => holds)?.[0];
}

const exposureOf = ({ excess }: GeneralProblem, weights: Float64Array): number =>
  dot(weights.map(Math.abs), excess.map(largest));

/** By how much an answer may fall short of the best within the radii, or undefined. "undecided" says that HiGHS found no bound. */
function shortOfBest(
  problem: GeneralProblem,
  { weights, downsideDeviation }: Answer,
  radii: number[],
): string | undefined {
  const { objective = "minRisk", expected, maxRisk = Infinity, riskFree = 0 } = problem;
  const { deviation, plane } = riskOf(problem, weights);
  const reachOf = (rates: number[]): number => largest(rates.map((rate, i) => rate * radii[i]));
  const size = reachOf(problem.excess.map(largest));
  const rounding = 1e-11 * size;
  const gains = expected.map((each) => each - riskFree);
  const isRiskless = downsideDeviation === 0;
  // The plane is only as exact as the shortfalls that it comes from.
  const blur = isRiskless ? 0 : (1e-14 * exposureOf(problem, weights) * size) / deviation;
  let bound = 0;
  let reached = 0;
  let tolerance = 1e-6 * deviation + 100 * rounding + blur;
  if (objective === "maxReturn") {
    const ifRiskless = isRiskless && maxRisk < 100 * rounding ? withoutRisk(problem) : [];
    const rows = isRiskless ? ifRiskless : [{ weights: plane, max: Math.max(maxRisk, deviation) }];
    bound = highest(problem, expected, rows, radii);
    reached = dot(expected, weights);
    tolerance = (1e-6 + (blur && blur / deviation)) * Math.abs(reached) + 1e-8 * reachOf(expected);
  } else if (isRiskless || deviation <= rounding) return undefined;
  else if (objective === "minRisk") {
    const falls = plane.map((slope) => -slope);
    bound = highest(problem, falls, [], radii);
    reached = -deviation;
  } else {
    const rises = gains.map((gain, i) => (gain * deviation) / dot(gains, weights) - plane[i]);
    bound = highest(problem, rises, [], radii);
  }
  if (!Number.isFinite(bound)) return "undecided";
  return bound > reached + tolerance ? `${objective} reaches ${reached}, and the bound is ${bound}` : undefined;
}

/**
 * What is wrong with an answer, or undefined. The tolerance grows with the risk that the radii allow, which may dwarf
 * that of a portfolio of small assets. So a second look keeps each asset near the answer's own exposure.
 */
function faultOf(problem: GeneralProblem, answer: Answer): string | undefined {
  const radius = 2 * Math.max(1, largest(answer.weights));
  const exposure = exposureOf(problem, answer.weights);
  const wide = problem.excess.map(() => radius);
  const near = problem.excess.map((column) => Math.min(radius, (2 * exposure) / largest(column)));
  const looks = exposure > 0 && Math.min(...near) < radius / 1000 ? [wide, near] : [wide];
  const broken = brokenPromise(problem, answer, radius);
  if (broken) return broken;
  const faults = looks.map((radii) => shortOfBest(problem, answer, radii));
  return faults.every((fault) => fault === "undecided")
    ? "undecided"
    : faults.find((fault) => fault && fault !== "undecided");
}

/** It throws where HiGHS cannot tell. */
function isInfeasible(problem: GeneralProblem, panel: Panel, options: object): boolean {
  const { objective, expected, riskFree = 0, maxRisk = 0 } = problem;
  const gain = highest(
    problem,
    expected.map((each) => each - riskFree),
    [],
    1e6,
  );
  if (Number.isNaN(gain)) throw new Error("HiGHS found no bound.");
  if (gain === -Infinity || (objective === "maxSortino" && gain < 1e-11)) return true;
  if (objective !== "maxReturn") return false;
  const least = optimalPortfolio(panel, { ...options, objective: "minRisk", maxRisk: undefined });
  return (
    least.downsideDeviation > maxRisk &&
    faultOf({ ...problem, objective: "minRisk", maxRisk: undefined }, least) === undefined
  );
}

/** The return has no limit if a riskless portfolio's grows with the room. For the other goals, ours must improve with it. */
function isUnbounded(problem: GeneralProblem, panel: Panel, options: object): boolean {
  if (problem.objective === "maxReturn") {
    const cone = {
      ...problem,
      budget: 0,
      constraints: problem.constraints?.map(({ weights, min, max }) => ({
        weights,
        min: min === undefined ? min : 0,
        max: max === undefined ? max : 0,
      })),
    };
    if (highest(cone, problem.expected, withoutRisk(problem), 1) > 0) return true;
  }
  return largest(optimalPortfolio(panel, { ...options, minWeight: -1e7, maxWeight: 1e7 }).weights) > 5e6;
}

/** The outcome of one seeded problem: "solved", an error's code, "undecided", or what is wrong. */
export function judge(seed: number): string {
  const { columns, options, general } = hardProblem(seed);
  const panel = Panel.fromColumns(columns);
  const { objective, minReturn, maxRisk, ...shared } = options;
  const isFrontier = seed % 5 === 0 && general.maxWeight.every(Number.isFinite);
  const problem = isFrontier ? { ...general, objective: undefined, minReturn: undefined, maxRisk: undefined } : general;
  let faults: (string | undefined)[];
  try {
    if (isFrontier) {
      const points = efficientFrontier(panel, { ...shared, points: 4 });
      const [first] = points;
      faults = points.map((point, i) =>
        faultOf(
          {
            ...problem,
            minReturn:
              i > 0 ? point.expectedReturn - 1e-14 * largest(point.weights) * largest(general.expected) : undefined,
          },
          point,
        ),
      );
      if (first.downsideDeviation === 0)
        faults.push(faultOf({ ...problem, objective: "maxReturn", maxRisk: 0 }, first));
    } else faults = [faultOf(problem, optimalPortfolio(panel, options))];
  } catch (error) {
    const { code } = error as DownsideRiskError;
    const isRight = { INFEASIBLE: isInfeasible, UNBOUNDED: isUnbounded, NOT_CONVERGED: () => true }[code as string];
    if (!isRight) throw error;
    try {
      return isRight(problem, panel, options) ? code : `wrongly ${code}`;
    } catch {
      return "undecided";
    }
  }
  return faults.find((fault) => fault && fault !== "undecided") ?? faults.find(Boolean) ?? "solved";
}
