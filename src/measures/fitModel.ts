/** Reads `fit` and `styleIndex`, and turns the kernel's moments into each asset's distribution. */

import { isPanel } from "../data/input.js";
import { columnTable } from "../data/shapes.js";
import type { Table } from "../data/table.js";
import { type Benchmark, readBenchmark, type Target } from "../data/target.js";
import { type Distribution, FITS, type Fit, fitTo, type Moments } from "../distributions/fitted.js";
import { invalidOption, mismatch } from "../errors.js";
import { isSeries, type Series } from "../guards.js";
import type { Bank } from "../kernel/workspace.js";
import { asOption, msg } from "../message.js";
import { badOption, choice, type Options } from "../options.js";
import { COMMON_BANK, loop, MEAN_BANK, type Pass, scan } from "./scan.js";

/** It is plain data, so it can be sent to a worker. */
export interface Model {
  fit: Fit;
  /** The index over its whole history, and its value in each period of the returns. */
  style: { moments: Moments; aligned: Series } | undefined;
}

export function modelPasses(model: Model | undefined): Pass[] {
  const mean = loop("mean", MEAN_BANK);
  const aligned = model?.style?.aligned;
  if (!aligned) return [mean, loop("spread", MEAN_BANK)];
  return [
    mean,
    ...(["meanBesideSeries", "seriesMean", "regression"] as const).map((name) => loop(name, COMMON_BANK, aligned)),
  ];
}

function ownMoments({ observations, target, squares, lowest, highest }: Bank, i: number): Moments {
  const deviation = observations[i] < 2 ? Number.NaN : Math.sqrt(squares[i] / (observations[i] - 1));
  return { mean: target[i], deviation, lowest: lowest[i], highest: highest[i] };
}

/** The fund as `α + β·index` over the index's whole history, plus the variance of its residuals. */
function styledMoments(
  { observations, target, seriesMean, squares, seriesSquares, cross }: Bank,
  i: number,
  index: Moments,
): Moments {
  const beta = observations[i] < 3 ? Number.NaN : cross[i] / seriesSquares[i];
  const predict = (value: number): number => target[i] + beta * (value - seriesMean[i]);
  const residualVariance = Math.max(squares[i] - beta * cross[i], 0) / (observations[i] - 2);
  const atLowest = predict(index.lowest);
  const atHighest = predict(index.highest);
  return {
    mean: predict(index.mean),
    deviation: Math.sqrt((beta * index.deviation) ** 2 + residualVariance),
    lowest: Math.min(atLowest, atHighest),
    highest: Math.max(atLowest, atHighest),
  };
}

/** The distribution of row `i` of the banks, after the model's passes. */
export function distributionOf({ fit, style }: Model, banks: readonly Bank[], i: number): Distribution {
  return fitTo(fit, style ? styledMoments(banks[COMMON_BANK], i, style.moments) : ownMoments(banks[MEAN_BANK], i));
}

function readStyle(index: unknown, table: Table): Model["style"] {
  // The analysis lines up the index itself.
  const linedUp: Benchmark | undefined = Object(index).unmatched && index;
  if (!linedUp && !isSeries(index) && !isPanel(index))
    throw badOption("styleIndex", index, "a series or a one-asset Panel");
  const { whole, aligned, unmatched } = linedUp ?? readBenchmark(index as Series, table, "styleIndex");
  if (unmatched.length > 0 && unmatched.length === aligned.length) {
    throw mismatch(
      `\`styleIndex\` shares no dates with the returns, such as ${table.describePeriod(0)}. Put both on the same calendar.`,
    );
  }
  const found: Moments[] = [];
  scan(columnTable("named", [whole], ["styleIndex"]), modelPasses(undefined), 0, (banks) => {
    found.push(ownMoments(banks[MEAN_BANK], 0));
  });
  return { moments: found[0], aligned };
}

export function readModel(options: Options, table: Table, target?: Target): Model | undefined {
  const fit = choice("fit", options.fit, FITS);
  if (!fit && options.styleIndex === undefined) return undefined;
  if (!fit) throw invalidOption(msg`\`styleIndex\` needs ${asOption("fit")}. Add one, such as fit: "normal".`);
  if (target?.kind === "perPeriod") {
    throw invalidOption(
      msg`${asOption("fit")} does not go with a per-period ${asOption("mar")}, because a distribution has no periods. Subtract the target from the returns first.`,
    );
  }
  return { fit, style: options.styleIndex === undefined ? undefined : readStyle(options.styleIndex, table) };
}
