/** How often a 95% interval holds the true value. */
import { confidenceInterval, downsideSummary } from "downside-risk";
import { type Process, paths } from "./standardErrors.js";

export const MEASURES = ["downsideDeviation", "semiDeviation", "sortinoRatio"] as const;

/** The true values are those of one path of two million periods. */
export function coverage(
  process: Process,
  periods: number,
  samples: number,
  measures: readonly (typeof MEASURES)[number][],
  blockLength?: number,
): number[] {
  const truth = downsideSummary(paths(process, 1, 2e6, 7));
  const panel = paths(process, samples, periods, periods);
  return measures.map((measure) => {
    const { lower, upper } = confidenceInterval(panel, { measure, blockLength });
    return lower.filter((bound, i) => bound <= truth[measure][0] && truth[measure][0] <= upper[i]).length / samples;
  });
}

export async function run(): Promise<void> {
  console.log(`shocks, φ, block, periods, ${MEASURES.join(", ")}`);
  for (const [phi, blockLength, lengths] of [
    [0, undefined, [36, 120, 240]],
    [0.5, undefined, [240]],
    [0.5, 8, [240]],
  ] as const) {
    for (const tails of ["Gaussian", "Student t"] as const) {
      for (const periods of lengths) {
        const shares = coverage({ tails, phi, volatility: 0.02 }, periods, 2000, MEASURES, blockLength);
        console.log(
          [tails, phi, blockLength ?? 1, periods, ...shares.map((share) => `${(100 * share).toFixed(1)}%`)].join(", "),
        );
      }
    }
  }
}
