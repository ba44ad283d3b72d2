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

/** The highest `gains`·w under further rows, with no weight beyond `radius`. It is −Infinity if nothing is feasible. */
function highest(problem: GeneralProblem, gains: number[], more: Row[], radius: number): number {
  const sum = (weights: number[]): string =>
    weights.map((each, i) => `${each < 0 ? "-" : "+"} ${Math.abs(each) / (largest(weights) || 1)} w${i}`).join(" ");
  const rows = [...rowsOf(problem), ...more].flatMap(({ weights, min, max }) =>
    Object.entries({ ">=": min, "<=": max }).flatMap(([sign, bound]) =>
      bound === undefined ? [] : [`${sum(weights)} ${sign} ${bound / (largest(weights) || 1)}`],
    ),
  );
  const limits = limitsOf(problem).flatMap(({ from, most }, k) => [
    ...from.flatMap((each, i) => [`d${k}_${i} - w${i} >= ${-each}`, `d${k}_${i} + w${i} >= ${each}`]),
    `${from.map((_, i) => `d${k}_${i}`).join(" + ")} <= ${most}`,
  ]);
  const bounds = gains.map(
    (_, i) => `${Math.max(problem.minWeight[i], -radius)} <= w${i} <= ${Math.min(problem.maxWeight[i], radius)}`,
  );
  const text = ["Maximize", sum(gains), "Subject To", ...rows, ...limits, "Bounds", ...bounds, "End"].join("\n");
  const exact = { primal_feasibility_tolerance: 1e-10, dual_feasibility_tolerance: 1e-10, small_matrix_value: 1e-12 };
  const { Status, ObjectiveValue, Columns } = highs.solve(text, { ...exact, presolve: "off" });
  // Where scales lie far apart, its tolerance lets small assets fall short, and its value is then no true portfolio's.
  const point = gains.map((_, i) => Object(Columns[`w${i}`]).Primal);
  const fallsShort = ({ weights, min }: Row): boolean =>
    min === 0 && dot(weights, point) < -1e-13 * largest(weights) * largest(point);
  if (Status === "Optimal" && more.some(fallsShort)) return Number.NaN;
  return Status === "Optimal"
    ? ObjectiveValue * (largest(gains) || 1)
    : Status === "Infeasible"
      ? -Infinity
      : Number.NaN;
}

function riskOf(problem: GeneralProblem, weights: Float64Array): { deviation: number; plane: number[] } {
  const shortfalls = inPeriods(problem).map((row) => Math.min(dot(row, weights), 0));
  const deviation = Math.sqrt(dot(shortfalls, shortfalls) / shortfalls.length);
  return { deviation, plane: problem.excess.map((column) => dot(column, shortfalls) / shortfalls.length / deviation) };
}

const withoutRisk = (problem: GeneralProblem): Row[] => inPeriods(problem).map((weights) => ({ weights, min: 0 }));

type Answer = { weights: Float64Array; downsideDeviation: number };

/** What is wrong with an answer, or undefined. "undecided" says that HiGHS found no bound. */
function faultOf(problem: GeneralProblem, { weights, downsideDeviation }: Answer): string | undefined {
  const { objective = "minRisk", expected, maxRisk = Infinity, riskFree = 0, minWeight, maxWeight } = problem;
  const [radius, { deviation, plane }] = [2 * Math.max(1, largest(weights)), riskOf(problem, weights)];
  const size = radius * Math.max(...problem.excess.map(largest));
  const rounding = 1e-11 * size;
  const slack = 1e-9 + 1e-12 * radius;
  const isOutside = ({ weights: row, min = -Infinity, max = Infinity }: Row): boolean =>
    dot(row, weights) < min - slack || dot(row, weights) > max + slack;
  if (
    weights.some((weight, i) => !(weight >= minWeight[i] && weight <= maxWeight[i])) ||
    rowsOf(problem).some(isOutside)
  )
    return "a constraint is broken";
  if (
    limitsOf(problem).some(
      ({ from, most }) => from.reduce((sum, each, i) => sum + Math.abs(weights[i] - each), 0) > most + slack,
    )
  )
    return "a limit is broken";
  if (Math.abs(downsideDeviation - deviation) > 1e-9 * deviation + rounding) return "the risk is misreported";
  if (downsideDeviation > maxRisk * (1 + 1e-9)) return "maxRisk is exceeded";

  const gains = expected.map((each) => each - riskFree);
  const isRiskless = downsideDeviation === 0;
  const exposure =
    dot(weights.map(Math.abs), problem.excess.map(largest)) +
    dot((problem.current ?? []).map(Math.abs), problem.excess.map(largest));
  // The plane is only as exact as the shortfalls that it comes from.
  const blur = isRiskless ? 0 : (1e-14 * exposure * size) / deviation;
  let [bound, reached, tolerance] = [0, 0, 1e-6 * deviation + 100 * rounding + blur];
  if (objective === "maxReturn") {
    const rows = !isRiskless
      ? [{ weights: plane, max: Math.max(maxRisk, deviation) }]
      : maxRisk < 100 * rounding
        ? withoutRisk(problem)
        : [];
    [bound, reached] = [highest(problem, expected, rows, radius), dot(expected, weights)];
    tolerance = (1e-6 + (blur && blur / deviation)) * Math.abs(reached) + 1e-8 * radius * largest(expected);
  } else if (deviation <= rounding)
    return isRiskless || deviation > 1e-15 * size ? undefined : "rounding is reported as risk";
  else if (objective === "minRisk")
    [bound, reached] = [
      highest(
        problem,
        plane.map((slope) => -slope),
        [],
        radius,
      ),
      -deviation,
    ];
  else
    bound = highest(
      problem,
      gains.map((gain, i) => (gain * deviation) / dot(gains, weights) - plane[i]),
      [],
      radius,
    );
  if (!Number.isFinite(bound)) return "undecided";
  return bound > reached + tolerance ? `${objective} reaches ${reached}, and the bound is ${bound}` : undefined;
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
