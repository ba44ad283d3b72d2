/** The sums of shortfalls and gains, and the least work that yields those which some fields read. */
import { asDoubles } from "../../data/series.js";
import type { Target } from "../../data/target.js";
import type { Series } from "../../guards.js";
import type { Loop } from "../../kernel/workspace.js";
import { expectSums } from "../expectedSums.js";
import { modelPasses } from "../fitModel.js";
import type { Field, Reading, Source } from "../measure.js";
import type { Weights } from "../periodWeights.js";
import { COMMON_BANK, loop, MEAN_BANK, type Pass, sample, TARGET_BANK } from "../scan.js";
import type { Statistic } from "../statistics.js";

/** Whether any of these is wanted. */
export type Wants = (...statistics: Statistic[]) => boolean;

export function wantsOf(fields: readonly Pick<Field, "statistics">[]): Wants {
  return (...wanted) => fields.some(({ statistics }) => statistics.some((statistic) => wanted.includes(statistic)));
}

export const targetSeriesOf = (target: Target): Series | undefined =>
  target.kind === "perPeriod" ? target.values : undefined;

export const dropsPeriods = (target: Target): boolean => target.kind === "perPeriod" && target.hasGaps;

const wantsGains = (wants: Wants): boolean => wants("above", "gain", "gainSquares", "excess");

export function passesAgainst(target: Target, wants: Wants): Pass[] {
  const series = targetSeriesOf(target);
  const needsAll = wantsGains(wants) || wants("below", "shortfall", "power");
  const [withSeries, plain] = needsAll
    ? (["allWithFlags", "all"] as const)
    : (["squaresBelowSeries", "squares"] as const);
  const passes = [loop(series ? withSeries : plain, TARGET_BANK, series)];
  // Against an asset's missing target an infinite return reaches no sum, so a pass that needs no target looks for it.
  const lacksTargets = target.kind === "perAsset" && target.values.includes(Number.NaN);
  return lacksTargets ? [...passes, loop("mean", MEAN_BANK)] : passes;
}

function passesAroundMean(wants: Wants): Pass[] {
  const needsAll = wantsGains(wants) || wants("shortfall", "power");
  return [loop("mean", MEAN_BANK), loop(needsAll ? "allWithFlags" : "squaresBelowMean", MEAN_BANK, undefined, true)];
}

/** The weighted mean of the returns, over the periods in which `series` is not missing. */
export function weightedMeanPasses(bank: number, { values, decays }: Weights, series?: Series): Pass[] {
  const gaps = series && asDoubles(series).map((value) => 0 * value);
  return [sample(bank, gaps, values, decays), loop("weightedMean", bank)];
}

function weightedPasses(wants: Wants, target: Target, weights: Weights, bank: number): Pass[] {
  const loops: Loop[] = ["weightedShortfalls"];
  if (wantsGains(wants)) loops.push("weightedGains");
  if (wants("reduced")) loops.push("weightedDivisors");
  const first =
    bank === MEAN_BANK
      ? weightedMeanPasses(bank, weights)
      : [sample(bank, targetSeriesOf(target), weights.values, weights.decays)];
  return [...first, ...loops.map((name) => loop(name, bank, undefined, bank === MEAN_BANK))];
}

/** The bank whose targets are the means of the returns that have a target. */
const meanBankOf = (target: Target): number => (dropsPeriods(target) ? COMMON_BANK : MEAN_BANK);

function meanPasses(target: Target, weights: Weights | undefined): Pass[] {
  const bank = meanBankOf(target);
  const series = dropsPeriods(target) ? targetSeriesOf(target) : undefined;
  if (weights) return weightedMeanPasses(bank, weights, series);
  return [loop(series ? "meanBesideSeries" : "mean", bank, series)];
}

export const SHORTFALLS: Source = {
  bankOf: ({ measure }, { target }) => (measure.aroundMean || target.kind === "mean" ? MEAN_BANK : TARGET_BANK),

  passes(fields, { target, model, weights }, bank) {
    if (model) return modelPasses(model);
    const wants = wantsOf(fields);
    const unweighted = bank === MEAN_BANK ? passesAroundMean(wants) : passesAgainst(target, wants);
    const passes = weights ? weightedPasses(wants, target, weights, bank) : unweighted;
    return wants("mean", "centre") ? [...passes, ...meanPasses(target, weights)] : passes;
  },

  finish(fields, { target, model }, banks, bank, count) {
    const wants = wantsOf(fields);
    for (const name of ["mean", "centre"] as const)
      if (wants(name)) banks[bank][name].set(banks[meanBankOf(target)].target.subarray(0, count));
    if (model) expectSums(model, banks, bank, count, wantsGains(wants));
  },
};

export function fromShortfalls(...statistics: Statistic[]): Reading {
  return { source: SHORTFALLS, statistics };
}
