/** Seeded random problems for the optimiser, with the hard cases mixed in. */
import { random } from "../data.js";
import type { GeneralProblem } from "../scs.js";

export function randomProblem(
  seed: number,
  mostAssets = 12,
): { columns: number[][]; options: Record<string, unknown>; general: GeneralProblem } {
  const { uniform, normal } = random(seed);
  const pick = <Item>(...items: Item[]): Item => items[Math.floor(uniform() * items.length)];
  const [assets, periods] = [1 + Math.floor(uniform() * mostAssets), pick(3, 8, 20, 40, 40, 60, 5 * mostAssets)];
  const market = Array.from({ length: periods }, normal);
  const columns: number[][] = [];
  for (let asset = 0; asset < assets; asset++) {
    const [drift, beta, own, kind] = [0.004 + 0.004 * normal(), 0.02 * uniform(), 0.005 + 0.04 * uniform(), uniform()];
    if (kind < 0.06 && asset > 0)
      columns.push(
        columns[asset - 1].map(
          pick(
            (r: number) => r,
            (r: number) => -r,
            (r: number) => 2 * r,
          ),
        ),
      );
    else if (kind < 0.09) columns.push(market.map(() => 0.001));
    else columns.push(market.map((factor) => drift + beta * factor + (own * normal()) / uniform() ** 0.2));
  }
  const mean = (values: number[]): number => values.reduce((a, b) => a + b) / values.length;
  const each = (value: () => number): number[] => columns.map(value);
  const mar = pick<number | "mean" | number[]>(
    0,
    0,
    "mean",
    0.001,
    0.005,
    market.map(() => 0.002 * uniform()),
  );
  const targetOf = (column: number[], t: number): number =>
    mar === "mean" ? mean(column) : typeof mar === "number" ? mar : mar[t];
  const [lowest, highest] = [pick(0, 0, 0, -0.2, -1, 0.5 / assets), pick(1, 1, 2, 0.5, 2 / assets, 1 / assets)];
  const constraints = Array.from({ length: pick(0, 0, 1, 2, 4) }, () => {
    const [weights, level] = [
      each(
        pick(
          () => +(uniform() < 0.4),
          () => +(uniform() < 0.4),
          normal,
          () => 1,
        ),
      ),
      pick(0, 0.2, 0.5, 1),
    ];
    return {
      weights,
      ...pick<{ min?: number; max?: number }>(
        { max: level },
        { max: level + 0.2 },
        { min: level / 2 },
        { min: level / 2, max: level },
        { min: level, max: level },
      ),
    };
  });
  const shared = {
    ...pick<Partial<GeneralProblem>>(
      {},
      { minReturn: 0.012 * uniform() },
      { objective: "maxSortino" },
      { objective: "maxReturn", maxRisk: 0.04 * uniform() },
    ),
    minWeight: each(
      pick(
        () => lowest,
        () => lowest * uniform(),
      ),
    ),
    maxWeight: each(
      pick(
        () => highest,
        () => highest * (1 + uniform()),
      ),
    ),
    budget: mar === 0 || mar === "mean" ? pick(1, 1, 1, 0.5, 0) : 1,
    riskFree: pick(0, 0.001),
    constraints: uniform() < 0.1 ? [...constraints, ...constraints] : constraints,
  };
  const excess = columns.map((column) => column.map((r, t) => r - targetOf(column, t)));
  return { columns, options: { ...shared, mar }, general: { ...shared, excess, expected: columns.map(mean) } };
}
