/** The optimiser's problems for a general solver, with a variable for each period's shortfall. */
import createSCS from "scs-solver";

export interface GeneralProblem {
  /** For each asset, its return less the target in each period. */
  excess: ArrayLike<number>[];
  expected: number[];
  riskFree?: number;
  objective?: "minRisk" | "maxReturn" | "maxSortino";
  minReturn?: number;
  maxRisk?: number;
  minWeight: number[];
  maxWeight: number[];
  budget?: number;
  constraints?: { weights: number[]; min?: number; max?: number }[];
  /** SCS is not given these three. */
  current?: number[];
  maxTurnover?: number;
  maxGross?: number;
}

/** Σ entry·variable + slack = bound. */
interface Row {
  entries: [variable: number, entry: number][];
  bound: number;
}

/** SCS wants returns of a size near 1. */
const SCALE = 100;

function compressed(rows: Row[], variables: number): { A_x: number[]; A_i: number[]; A_p: number[] } {
  const columns = Array.from({ length: variables }, (): number[][] => []);
  for (const [row, { entries }] of rows.entries())
    for (const [variable, entry] of entries) if (entry !== 0) columns[variable].push([row, entry]);
  const starts = [0];
  for (const { length } of columns) starts.push(starts[starts.length - 1] + length);
  return { A_x: columns.flat().map(([, entry]) => entry), A_i: columns.flat().map(([row]) => row), A_p: starts };
}

/** For the highest ratio, the weights are scaled by a further variable until they gain 1. */
export async function solveWithScs(
  problem: GeneralProblem,
  tolerance: number,
): Promise<{ status: "solved" | "infeasible" | "open"; weights: number[]; ms: number }> {
  const {
    excess,
    expected,
    riskFree = 0,
    objective = "minRisk",
    minReturn,
    maxRisk = 0,
    budget = 1,
    constraints = [],
  } = problem;
  const assets = excess.length;
  const periods = excess[0].length;
  const scaler = assets + periods;
  const isRatio = objective === "maxSortino";
  const atMost = (entries: Row["entries"], bound: number, sign = 1): Row => ({
    entries: (isRatio ? [...entries, [scaler, -bound]] : entries).map(([variable, entry]) => [variable, sign * entry]),
    bound: isRatio ? 0 : sign * bound,
  });
  const over = (weights: number[]): Row["entries"] => weights.map((weight, asset) => [asset, weight]);
  const equal: Row[] = [
    atMost(over(expected.map(() => 1)), budget),
    { entries: isRatio ? over(expected.map((value) => SCALE * (value - riskFree))) : [[scaler, 1]], bound: 1 },
  ];
  const shortfalls = Array.from({ length: periods }, (_, t) => assets + t);
  const unequal: Row[] = [
    { entries: [[scaler, -1]], bound: 0 },
    ...shortfalls.map(
      (variable, t): Row => ({
        entries: [...over(excess.map((column) => -SCALE * column[t])), [variable, -1]],
        bound: 0,
      }),
    ),
    ...expected.flatMap((_, asset) => [
      atMost([[asset, 1]], problem.maxWeight[asset]),
      atMost([[asset, 1]], problem.minWeight[asset], -1),
    ]),
    ...constraints.flatMap(({ weights, min, max }) => [
      ...(max === undefined ? [] : [atMost(over(weights), max)]),
      ...(min === undefined ? [] : [atMost(over(weights), min, -1)]),
    ]),
    ...(minReturn === undefined ? [] : [atMost(over(expected.map((value) => SCALE * value)), SCALE * minReturn, -1)]),
  ];
  const cone: Row[] =
    objective === "maxReturn"
      ? [
          { entries: [], bound: SCALE * maxRisk * Math.sqrt(periods) },
          ...shortfalls.map((variable): Row => ({ entries: [[variable, -1]], bound: 0 })),
        ]
      : [];
  const rows = [...equal, ...unequal, ...cone];
  const squares = {
    P_x: shortfalls.map(() => 2 / periods),
    P_i: shortfalls,
    P_p: Array.from({ length: scaler + 2 }, (_, j) => Math.min(Math.max(j - assets, 0), periods)),
  };
  const data = {
    m: rows.length,
    n: scaler + 1,
    ...compressed(rows, scaler + 1),
    ...(cone.length > 0 ? {} : squares),
    b: rows.map(({ bound }) => bound),
    c: Array.from({ length: scaler + 1 }, (_, j) => (cone.length > 0 && j < assets ? -SCALE * expected[j] : 0)),
  };

  const scs = await createSCS();
  const settings = new scs.ScsSettings();
  scs.setDefaultSettings(settings);
  Object.assign(settings, { epsAbs: tolerance, epsRel: tolerance, verbose: 0 });
  const start = performance.now();
  const { x = [], statusVal: status } = scs.solve(
    data,
    { z: equal.length, l: unequal.length, ...(cone.length > 0 ? { q: [cone.length], qsize: 1 } : {}) },
    settings,
  );
  const ms = performance.now() - start;
  return {
    status: ({ 1: "solved", [-2]: "infeasible" } as const)[status as 1 | -2] ?? "open",
    weights: x.slice(0, assets).map((value) => value / x[scaler]),
    ms,
  };
}
