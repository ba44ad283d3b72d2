/** Picks the kernel passes that yield the sums which some fields need. */
import type { Target } from "../data/target.js";
import type { Loop } from "../kernel/workspace.js";
import { NEED } from "./catalog.js";
import type { Pass, Scan } from "./scan.js";

/** The banks: sums against `mar`, sums around each asset's mean, and means over the periods that a series has too. */
export const TARGET_BANK = 0;
export const MEAN_BANK = 1;
export const COMMON_BANK = 2;

export function pass(loop: Loop, bank: number, withSeries = false, ties = false): Pass {
  return { loop, bank, withSeries, ties };
}

function fullPasses(need: number, bank: number, withSeries: boolean, ties: boolean): Pass[] {
  const loops: Loop[] = [withSeries || ties ? "allWithFlags" : "all"];
  if (need === NEED.powers) loops.push("deepest", "powers");
  return loops.map((loop) => pass(loop, bank, withSeries, ties));
}

export function passesAgainst(target: Target, need: number, order?: number): Pass[] {
  const withSeries = target.kind === "perPeriod";
  // Where a target is missing, that pass would not see an infinite return.
  const hasGaps =
    target.kind === "perPeriod" ? target.hasGaps : target.kind === "perAsset" && target.values.includes(Number.NaN);
  if ((order === 3 || order === 4) && !hasGaps)
    return [{ ...pass("wholePowers", TARGET_BANK, withSeries), fallback: passesAgainst(target, need) }];
  const passes =
    need === NEED.squares
      ? [pass(withSeries ? "squaresBelowSeries" : "squares", TARGET_BANK, withSeries)]
      : fullPasses(need, TARGET_BANK, withSeries, false);
  // Against a missing target an infinite return reaches no sum, so a pass that needs no target looks for it.
  if (target.kind === "perAsset" && hasGaps) passes.push(pass("mean", MEAN_BANK));
  return passes;
}

export function passesAroundMean(need: number): Pass[] {
  const around =
    need <= NEED.countedSquares ? [pass("squaresBelowMean", MEAN_BANK)] : fullPasses(need, MEAN_BANK, false, true);
  return [pass("mean", MEAN_BANK), ...around];
}

export function scanAgainst(target: Target, passes: Pass[], order = 1): Scan {
  return {
    passes,
    targets: target.kind === "fixed" ? target.value : target.kind === "perAsset" ? target.values : 0,
    series: target.kind === "perPeriod" ? target.values : undefined,
    order,
  };
}
