/** How far each estimate of a fund's downside deviation lies from the truth, with 24 months of history. */
import { downsideDeviation, Panel } from "downside-risk";
import { type Random, random } from "../data.js";

const FITS = ["normal", "lognormal", "forsey-sortino"] as const;
const DATES = Array.from({ length: 360 }, (_, month) => new Date(Date.UTC(1990, month)));

/** Each fund is 0.1% + 0.9 × its index + a residual of 1.2%. With crashes it also loses 15% once in 40 months. */
const FUNDS = {
  normal: (index: number, { normal }: Random): number => 0.001 + 0.9 * index + 0.012 * normal(),
  "with crashes of its own": (index: number, source: Random): number =>
    FUNDS.normal(index, source) - (source.uniform() < 1 / 40 ? 0.15 : 0),
};

/** The root mean square and the mean of the relative error, for each estimate. */
export function simulate(kind: keyof typeof FUNDS, trials: number): Record<string, { error: number; bias: number }> {
  const source = random(1);
  const indexReturn = (): number => 0.007 + 0.04 * source.normal();
  let squares = 0;
  for (let t = 0; t < 2e6; t++) squares += Math.min(FUNDS[kind](indexReturn(), source), 0) ** 2;
  const truth = Math.sqrt(squares / 2e6);

  const errors = new Map<string, number[]>();
  const record = (name: string, [estimate]: Float64Array): void => {
    if (!errors.has(name)) errors.set(name, []);
    errors.get(name)?.push(estimate / truth - 1);
  };
  for (let trial = 0; trial < trials; trial++) {
    const index = DATES.map(indexReturn);
    const styleIndex = Panel.from(index, { dates: DATES });
    const fund = Panel.from(
      index.slice(-24).map((value) => FUNDS[kind](value, source)),
      { dates: DATES.slice(-24) },
    );
    record("empirical", downsideDeviation(fund));
    for (const fit of FITS) record(fit, downsideDeviation(fund, { fit }));
    for (const fit of FITS) record(`${fit}, style index`, downsideDeviation(fund, { fit, styleIndex }));
  }
  const mean = (values: number[]): number => values.reduce((a, b) => a + b) / trials;
  return Object.fromEntries(
    [...errors].map(([name, all]) => [name, { error: Math.sqrt(mean(all.map((x) => x * x))), bias: mean(all) }]),
  );
}

export function run(): void {
  const kinds = Object.keys(FUNDS) as (keyof typeof FUNDS)[];
  const results = kinds.map((kind) => simulate(kind, 5000));
  console.log(`| estimate | ${kinds.map((kind) => `${kind}: error | bias`).join(" | ")} |\n${"|---".repeat(5)}|`);
  for (const name of Object.keys(results[0])) {
    const cells = results.flatMap((result) =>
      Object.values(result[name]).map((value) => `${Math.round(100 * value)}%`),
    );
    console.log(`| ${name} | ${cells.join(" | ")} |`);
  }
}
