/** The risk-free return and the periods per year, which formulas read like statistics because each asset may have its own. */

import { fixedTarget } from "../data/target.js";
import { FINITE, flag, LEVEL, numberIn, type Options } from "../options.js";
import { readPeriodsPerYear } from "./job.js";
import type { Formula, Reading } from "./measure.js";
import type { Variant } from "./variant.js";

export const readLog = (options: Options): Partial<Variant> => ({ log: flag("log", options.log) });

/** The share of the periods that lies beyond `level`. */
export const readTailShare = (options: Options): number => 1 - numberIn("level", options.level, LEVEL, 0.95);

export function readRates(options: Options): Partial<Variant> {
  const riskFree = options.riskFree === undefined ? undefined : numberIn("riskFree", options.riskFree, FINITE);
  return { riskFree, perYear: readPeriodsPerYear(options) };
}

/** Supplies each asset's risk-free return. A target per period is off the sample already, and counts 0. */
const supply: Reading["supply"] = ({ target, periodsPerYear }, { riskFree, perYear = 1 }, into, count, assetOf) => {
  for (let row = 0; row < count; row++) {
    const asset = assetOf(row);
    into.perYear[row] = periodsPerYear?.[asset] ?? perYear;
    into.riskFree[row] = riskFree === undefined ? fixedTarget(target, asset) : riskFree / into.perYear[row];
  }
};

export const withRates = ({ source, statistics }: Reading): Reading => ({ source, statistics, supply });

/** Supplies the periods per year for growth: the count over the years, where an asset's dates give those. */
const supplyGrowth: Reading["supply"] = (job, variant, into, count, assetOf) => {
  supply(job, variant, into, count, assetOf);
  for (let row = 0; job.years && row < count; row++) {
    const years = job.years[assetOf(row)];
    if (years > 0) into.perYear[row] = into.observations[row] / years;
  }
};

export const withYears = ({ source, statistics }: Reading): Reading => ({ source, statistics, supply: supplyGrowth });

/** The mean return above the risk-free one, over the risk that `out` holds. */
export const rewardOver: Formula = ({ centre, riskFree }, out, count, _, math) =>
  math.excessOver(out, count, centre, riskFree);
