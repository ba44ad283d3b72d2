import { binary } from "../generated/rolling.js";
import { arenaFor } from "./arena.js";

type Roll<Result> = (
  kindOrOrder: number,
  returns: number,
  targets: number,
  count: number,
  window: number,
  track: number,
  firsts: number,
  seconds: number,
) => Result;

/** Arrays are passed by address. assembly/rolling/ documents each function. */
export const openRolling = arenaFor<{ rollPair: Roll<number>; rollPowers: Roll<void> }>(binary);
