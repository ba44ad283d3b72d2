import { binary } from "../generated/rolling.js";
import { arenaFor } from "./arena.js";

/** Arrays are passed by address. assembly/rolling/ documents each function. */
interface RollingKernel {
  rollPair(
    kind: number,
    returns: number,
    targets: number,
    count: number,
    window: number,
    track: number,
    firsts: number,
    seconds: number,
    terms: number,
  ): number;
  rollPowers(
    order: number,
    returns: number,
    targets: number,
    count: number,
    window: number,
    track: number,
    deepest: number,
    powers: number,
  ): void;
  rollDeviations(
    returnsA: number,
    returnsB: number,
    targetA: number,
    targetB: number,
    series: number,
    count: number,
    window: number,
    least: number,
    scale: number,
    track: number,
    countTrack: number,
  ): number;
}

export const openRolling = /* @__PURE__ */ arenaFor<RollingKernel>(binary);
