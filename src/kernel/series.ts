import { binary } from "../generated/series.js";
import { arenaFor } from "./arena.js";

/** Arrays are passed by address. assembly/series/ documents each function. */
interface SeriesKernel {
  toReturns(prices: number, count: number, into: number, bridges: number, log: number): number;
  areSound(prices: number, count: number): number;
  takeRows(values: number, rows: number, count: number, filler: number, into: number): void;
  hasMissing(values: number, count: number): number;
  subtract(values: number, series: number, count: number): void;
  toSimple(returns: number, count: number): void;
  toLogarithmic(returns: number, count: number): void;
  longestBridge(prices: number, times: number, count: number, closure: number): number;
  leadOfShorter(prices: number, times: number, count: number, limit: number): number;
  firstSpike(prices: number, from: number, count: number): number;
  takeLatest(prices: number, rows: number, count: number, into: number): void;
  carryForward(prices: number, count: number): void;
  compound(returns: number, ends: number, spans: number, into: number, log: number): number;
  closeGaps(returns: number, targets: number, count: number, into: number): number;
  reopenGaps(returns: number, targets: number, count: number, results: number): void;
}

export const openSeries = /* @__PURE__ */ arenaFor<SeriesKernel>(binary);
