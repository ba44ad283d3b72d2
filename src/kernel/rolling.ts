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
  deviations(
    squares: number,
    divisors: number,
    observations: number,
    count: number,
    least: number,
    scale: number,
    out: number,
  ): void;
}

export const openRolling = arenaFor<RollingKernel>(binary);
