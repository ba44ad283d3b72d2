import { binary } from "../generated/inference.js";
import { arenaFor } from "./arena.js";

/** Arrays are passed by address. assembly/inference/ documents each function. */
export interface InferenceKernel {
  closeGaps(returns: number, targets: number, keptTargets: number, periods: number): number;
  excessMoments(
    returns: number,
    targets: number,
    periods: number,
    centre: number,
    tolerance: number,
    excess: number,
    moments: number,
  ): void;
  influenceVariance(excess: number, periods: number, a: number, b: number, c: number, moments: number): number;
  momentsOf(sample: number, n: number, aroundMean: number, into: number): void;
  bootstrapMoments(
    excess: number,
    n: number,
    aroundMean: number,
    blockLength: number,
    replicates: number,
    seed: number,
    sample: number,
    into: number,
  ): void;
  centreOf(returns: number, periods: number, moments: number): void;
  meanOf(values: number, n: number): number;
  toExcess(returns: number, targets: number, aroundMean: number, n: number, excess: number): void;
  shortfallMoments(excess: number, n: number, moments: number): void;
  influence(excess: number, n: number, a: number, b: number, c: number, z: number): number;
  autocorrelation(values: number, n: number): number;
  prewhiten(z: number, n: number, rho: number, residuals: number): void;
  robustCentre(values: number, n: number, median: number, scale: number): number;
  robustScale(values: number, n: number, centre: number, start: number): number;
  clip(values: number, n: number, low: number, high: number): void;
  prepareFourier(memory: number, size: number): void;
  periodogram(z: number, n: number, ordinates: number): void;
  fitSpectrum(periodogram: number, count: number, every: number, negligible: number, work: number): number;
  bootstrap(
    excess: number,
    n: number,
    aroundMean: number,
    blockLength: number,
    replicates: number,
    seed: number,
    sample: number,
    shortfalls: number,
    squares: number,
    gains: number,
  ): void;
}

export const openInference = /* @__PURE__ */ arenaFor<InferenceKernel>(binary);
