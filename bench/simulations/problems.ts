/** Seeded random problems for the optimiser, with the hard cases mixed in. */
import { random } from "../data.js";
import type { GeneralProblem } from "../scs.js";

export function randomProblem(
  seed: number,
  mostAssets = 12,
): { columns: number[][]; options: Record<string, unknown>; general: GeneralProblem } {
  const { uniform, normal } = random(seed);
  const pick = <Item>(...items: Item[]): Item => items[Math.floor(uniform() * items.length)];
  const assets = 1 + Math.floor(uniform() * mostAssets);
  const periods = pick(3, 8, 20, 40, 40, 60, 5 * mostAssets);
  const market = Array.from({ length: periods }, normal);
  const columns: number[][] = [];
  for (let asset = 0; asset < assets; asset++) {
    const drift = 0.004 + 0.004 * normal();
    const beta = 0.02 * uniform();
    const own = 0.005 + 0.04 * uniform();
    const kind = uniform();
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
  const targetOf = (column: number[], t: number): number => {
    if (mar === "mean") return mean(column);
    return typeof mar === "number" ? mar : mar[t];
  };
  const lowest = pick(0, 0, 0, -0.2, -1, 0.5 / assets);
  const highest = pick(1, 1, 2, 0.5, 2 / assets, 1 / assets);
  const constraints = Array.from({ length: pick(0, 0, 1, 2, 4) }, () => {
    const weights = each(
      pick(
        () => +(uniform() < 0.4),
        () => +(uniform() < 0.4),
        normal,
        () => 1,
      ),
    );
    const level = pick(0, 0.2, 0.5, 1);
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

/** The same with what makes solvers fail: riskless samples, scales far apart, wide bounds and limits on Σ |w − w₀|. */
export function hardProblem(seed: number): ReturnType<typeof randomProblem> {
  const { uniform, normal } = random(seed + 1e6);
  const pick = <Item>(...items: Item[]): Item => items[Math.floor(uniform() * items.length)];
  const base = randomProblem(seed, pick(6, 12, 12, 40));
  const { mar, ...given } = base.options;
  const periods = pick(Infinity, Math.ceil(0.9 * base.columns.length));
  const spread = mar === 0 || mar === "mean" ? pick(0, 0, 7) : 0;
  const columns = base.columns.map((column) => {
    const scale = 10 ** (-spread * pick(0, uniform(), 1));
    return column.slice(0, periods).map((value) => scale * value);
  });
  const each = (value: () => number): number[] => columns.map(value);
  const wide = pick(0, 0, 1, 1, 1e9, Infinity);
  const held = each(
    pick(
      () => 1,
      uniform,
      () => +(uniform() < 0.3),
      () => 1 + normal(),
    ),
  );
  const total = held.reduce((a, b) => a + b) || 1;
  const changes = {
    ...(wide > 0 && { minWeight: each(() => -wide), maxWeight: each(() => wide) }),
    ...pick({}, {}, {}, { objective: "maxReturn" as const, maxRisk: 0, minReturn: undefined }),
    ...pick(
      {},
      {},
      { current: held.map((weight) => weight / total), maxTurnover: pick(0, 0.2, 1, 3) * (1 + uniform()) },
    ),
    ...pick({}, {}, { maxGross: pick(1, 1.3, 2, 5) }),
  };
  const mean = (values: number[]): number => values.reduce((a, b) => a + b) / values.length;
  const target = Array.isArray(mar) ? mar.slice(0, periods) : (mar as number | "mean");
  const excessOf = (column: number[]): number[] => {
    const level = target === "mean" ? mean(column) : target;
    const excess = column.map((value, t) => value - (Array.isArray(level) ? level[t] : level));
    return excess.map((value, t) => (Math.abs(value) < 1e-14 * Math.abs(column[t]) ? 0 : value));
  };
  return {
    columns,
    options: { ...given, ...changes, mar: target },
    general: { ...base.general, ...changes, excess: columns.map(excessOf), expected: columns.map(mean) },
  };
}
