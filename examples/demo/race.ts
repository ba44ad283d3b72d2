import { downsideDeviation, Panel } from "downside-risk";
import { branchFree, plainLoop } from "../../bench/baselines.js";
import type { Size } from "../../bench/data.js";

export interface Timings extends Size {
  /** Median milliseconds. The plain loop comes first and the branch-free one second. */
  contenders: [name: string, ms: number][];
}

const ROUNDS = 7;
const mar = 0.0001;

/** The contenders take turns. Their first round warms them up and checks that they agree. */
export function race(data: Float64Array, size: Size, onProgress: (share: number) => void): Timings {
  const own = Panel.wrap(data, size);
  const resident = Panel.allocate(size);
  resident.data.set(data);
  const contenders = Object.entries({
    "Plain loop": () => plainLoop(data, size, mar),
    "Branch-free JavaScript": () => branchFree(data, size, mar),
    "Kernel, your own array": () => downsideDeviation(own, { mar }),
    "Kernel, resident panel": () => downsideDeviation(resident, { mar }),
  });
  const [expected, ...others] = contenders.map(([, run]) => run());
  if (!others.every((result) => result.every((value, i) => Math.abs(value - expected[i]) <= 1e-11 * expected[i]))) {
    throw new Error("The kernel and the plain loop disagree.");
  }
  const times = contenders.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, [, run]] of contenders.entries()) {
      const start = performance.now();
      run();
      times[i].push(performance.now() - start);
    }
    onProgress((round + 1) / ROUNDS);
  }
  return { ...size, contenders: contenders.map(([name], i) => [name, times[i].sort((a, b) => a - b)[ROUNDS >> 1]]) };
}
