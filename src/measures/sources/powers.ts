/** The sums of shortfalls, and beside them those of other powers and of squared gains. */
import type { PowersKernel } from "../../generated/kernels.js";
import { binary } from "../../generated/powers.js";
import { companion } from "../../kernel/companion.js";
import type { Reading, Source } from "../measure.js";
import { MEAN_BANK, type Pass } from "../scan.js";
import type { Statistic } from "../statistics.js";
import { dropsPeriods, SHORTFALLS, targetSeriesOf, wantsOf } from "./shortfalls.js";

type Loop = Exclude<keyof PowersKernel, `set${string}`>;

const kernelOf = /* @__PURE__ */ companion<PowersKernel>(binary);

const passes: Source["passes"] = (fields, job, bank) => {
  const { target, weights } = job;
  const wants = wantsOf(fields);
  const ties = bank === MEAN_BANK;
  const { order } = fields.find(({ statistics }) => statistics.includes("power")) ?? fields[0];
  const series = ties || weights ? undefined : targetSeriesOf(target);
  const loop = (name: Loop): Pass => {
    const run: Pass["run"] = (workspace) => {
      kernelOf(workspace).setOrder(order);
      return kernelOf(workspace)[name](series !== undefined, ties);
    };
    return { name, bank, series, kernelOf, run };
  };

  const [sums, ...rest] = SHORTFALLS.passes(fields, job, bank);
  const loops: Loop[] = wants("gainSquares") && !weights ? ["gainSquares"] : [];
  if (wants("power")) loops.push(...((weights ? ["weightedPowers"] : ["deepest", "powers"]) as Loop[]));
  // The quick pass gives only what one measure needs. Where a period's target is missing, it would not see an infinite return.
  const isLoneWholePower = (order === 3 || order === 4) && job.fields.length === 1;
  const isPlain = !ties && !weights && !dropsPeriods(target);
  const isQuick = isLoneWholePower && isPlain;
  return isQuick
    ? [{ ...loop("wholePowers"), fallback: [sums, ...loops.map(loop)] }, ...rest]
    : [sums, ...rest, ...loops.map(loop)];
};

const POWERS: Source = { bankOf: (field, job) => SHORTFALLS.bankOf(field, job), passes };

export const fromPowers = (...statistics: Statistic[]): Reading => ({ source: POWERS, statistics });

export const isOfShortfalls = (source: Source): boolean => source === SHORTFALLS || source === POWERS;
