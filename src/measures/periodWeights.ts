/** The option `periodWeights`. */

import { isPanel } from "../data/input.js";
import type { Panel } from "../data/panel.js";
import { asDoubles } from "../data/series.js";
import type { Table } from "../data/table.js";
import { alignSeries } from "../data/target.js";
import { invalidValue } from "../errors.js";
import { isRecord, isSeries, type Series } from "../guards.js";
import { asName, msg } from "../message.js";
import { badOption, numberIn, POSITIVE, readOptions } from "../options.js";

/** A weight of 0 or more for each period, or 2^(−age / halfLife) with the age in periods. */
export type PeriodWeights = Series | Panel | { readonly halfLife: number };

/** Checked weights. It is plain data, so it can be sent to a worker. */
export interface Weights {
  /** Scaled so that the largest is 1. NaN drops a period. */
  values: Float64Array;
  /** Whether they fall with age, so that an asset may take the latest ones wherever it ends. */
  decays: boolean;
}

export function readPeriodWeights(given: unknown, table: Table): Weights | undefined {
  if (given === undefined) return undefined;
  if (isSeries(given) || isPanel(given)) {
    const values = asDoubles(alignSeries(given, table, "periodWeights").values);
    const negative = values.findIndex((weight) => weight < 0);
    if (negative >= 0) {
      throw invalidValue(
        `\`periodWeights\` has the negative weight ${values[negative]} in ${table.describePeriod(negative)}. Use 0 or more.`,
      );
    }
    const largest = values.reduce((most, weight) => Math.max(most, weight || 0), Number.MIN_VALUE);
    return { values: values.map((weight) => weight / largest), decays: false };
  }
  if (!isRecord(given))
    throw badOption("periodWeights", given, msg`a series, a one-asset Panel or { ${asName("halfLife")} }`);
  const halfLife = numberIn("halfLife", readOptions(given, ["halfLife"], "periodWeights").halfLife, POSITIVE);
  table.requireAscending("a half-life");
  const { periods } = table.frame;
  return {
    values: new Float64Array(periods).map((_, period) => 2 ** ((period + 1 - periods) / halfLife)),
    decays: true,
  };
}
