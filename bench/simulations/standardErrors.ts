/** How the standard errors of the semideviation compare with its true sampling error. */
import { Panel, semiDeviation, standardErrors } from "downside-risk";
import { random } from "../data.js";

export const METHODS = ["IFiid", "IFcor", "IFcorPW", "IFcorAdapt", "BOOTiid", "BOOTcor"] as const;

export interface Process {
  tails: "Gaussian" | "Student t";
  phi: number;
  volatility: number;
}

/** Stationary AR(1) paths with a mean of 0.5%. Student's t has 5 degrees of freedom and is scaled to variance 1. */
export function paths({ tails, phi, volatility }: Process, assets: number, periods: number, seed: number): Panel {
  const { normal } = random(seed);
  const student = (): number =>
    normal() * Math.sqrt(3 / (normal() ** 2 + normal() ** 2 + normal() ** 2 + normal() ** 2 + normal() ** 2));
  const shock = tails === "Gaussian" ? normal : student;
  const data = new Float64Array(assets * periods);
  for (let asset = 0; asset < assets; asset++) {
    let state = 0;
    for (let t = -30; t < periods; t++) {
      state = phi * state + Math.sqrt(1 - phi * phi) * shock();
      if (t >= 0) data[asset * periods + t] = 0.005 + volatility * state;
    }
  }
  return Panel.wrap(data, { assets, periods });
}

const mean = (values: Float64Array): number => values.reduce((a, b) => a + b) / values.length;

/** For each method, its mean over the true sampling error, and how often ±1.96 of it covers the true semideviation. */
export function simulate(
  process: Process,
  samples: number,
  seed: number,
): Record<string, { ratio: number; coverage: number }> {
  const estimates = semiDeviation(paths(process, 10 * samples, 240, seed));
  const centre = mean(estimates);
  const trueError = Math.sqrt(mean(estimates.map((estimate) => (estimate - centre) ** 2)));
  // Both distributions are symmetric, so half of the variance lies below the mean.
  const truth = process.volatility * Math.SQRT1_2;
  const result = standardErrors(paths(process, samples, 240, seed + 1000), { methods: METHODS });
  const rows = METHODS.map((method) => {
    const covered = result[method].map((error, i) => +(Math.abs(result.estimate[i] - truth) <= 1.96 * error));
    return [method, { ratio: mean(result[method]) / trueError, coverage: mean(covered) }];
  });
  return Object.fromEntries(rows);
}

export function run(): void {
  console.log(`| shocks | φ | volatility | ${METHODS.join(" | ")} |\n${"|---".repeat(9)}|`);
  let seed = 0;
  for (const tails of ["Gaussian", "Student t"] as const) {
    for (const phi of [0, 0.5]) {
      for (const volatility of [0.003, 0.02]) {
        const cells = Object.values(simulate({ tails, phi, volatility }, 2000, ++seed)).map(
          ({ ratio, coverage }) => `${ratio.toFixed(2)}, ${(100 * coverage).toFixed(0)}%`,
        );
        console.log(`| ${tails} | ${phi} | ${100 * volatility}% | ${cells.join(" | ")} |`);
      }
    }
  }
}
