import { binary } from "../generated/portfolio.js";
import { arenaFor } from "./arena.js";

/** Arrays are passed by address. assembly/portfolio/ documents each function. */
export interface PortfolioKernel {
  addWeighted(
    returns: number,
    series: number,
    periods: number,
    target: number,
    tolerance: number,
    weight: number,
    portfolio: number,
  ): void;
  shortfallProduct(
    returns: number,
    series: number,
    periods: number,
    target: number,
    tolerance: number,
    portfolio: number,
  ): number;
  pack(
    returns: number,
    series: number,
    periods: number,
    target: number,
    tolerance: number,
    packed: number,
    asset: number,
  ): void;
  multiply(
    left: number,
    leftStrips: number,
    right: number,
    rightStrips: number,
    periods: number,
    sums: number,
    counts: number,
  ): void;
  divide(sums: number, counts: number, entries: number, scale: number): void;
}

export const openPortfolio = /* @__PURE__ */ arenaFor<PortfolioKernel>(binary);
