/**
 * The formulas of the measures over sums. Each fills `out[at …]` for a whole batch, because a call for each asset would
 * cost as much as summing a short history.
 */

/** Sums of a batch of assets or windows, one entry each. `s` is a shortfall and `g` a gain. */
export interface Sums {
  observations: Float64Array;
  /** The counts of returns below and above the target. */
  below: Float64Array;
  above: Float64Array;
  /** Σs, Σs² and Σg. */
  shortfall: Float64Array;
  squares: Float64Array;
  gain: Float64Array;
  /** The largest s, and Σ(s / deepest)^order. */
  deepest: Float64Array;
  power: Float64Array;
  /** Under weights: Σw − Σw² / Σw over all observations, and over the shortfalls. */
  reduced?: Float64Array;
  reducedBelow?: Float64Array;
}

export interface Variant {
  subset: boolean;
  order: number;
  /** What comes off the divisor of the squares. */
  ddof: number;
}

export type Formula = (sums: Sums, variant: Variant, out: Float64Array, at: number, count: number) => void;

/** An empty sum gives 0, whatever its divisor. Any other needs one above 0. */
function average(total: number, count: number): number {
  return total === 0 ? 0 : count > 0 ? total / count : Number.NaN;
}

function divisors(sums: Sums, { subset, ddof }: Variant, count: number): Float64Array {
  const plain = subset ? sums.below : sums.observations;
  return ddof
    ? ((subset ? sums.reducedBelow : sums.reduced) ?? plain.subarray(0, count).map((each) => each - ddof))
    : plain;
}

/** The orders 0, 1 and 2 have sums of their own. */
export function plainMoment(order: number): "below" | "shortfall" | "squares" | undefined {
  return order === 2 ? "squares" : order === 1 ? "shortfall" : order === 0 ? "below" : undefined;
}

export const moment: Formula = (sums, variant, out, at, count) => {
  const { order } = variant;
  const divisor = divisors(sums, variant, count);
  const plain = plainMoment(order);
  const totals = sums[plain ?? "power"];
  for (let i = 0; i < count; i++) out[at + i] = average(totals[i], divisor[i]);
  if (!plain) for (let i = 0; i < count; i++) out[at + i] *= sums.deepest[i] ** order;
};

/** The moment to the power 1 / order. */
export const rootMoment: Formula = (sums, variant, out, at, count) => {
  const { order } = variant;
  const { squares, deepest, power } = sums;
  const divisor = divisors(sums, variant, count);
  if (order === 1) moment(sums, variant, out, at, count);
  else if (order === 2) for (let i = 0; i < count; i++) out[at + i] = Math.sqrt(average(squares[i], divisor[i]));
  else for (let i = 0; i < count; i++) out[at + i] = deepest[i] * average(power[i], divisor[i]) ** (1 / order);
};

export const kappa: Formula = (sums, variant, out, at, count) => {
  const { gain, shortfall, observations } = sums;
  rootMoment(sums, variant, out, at, count);
  for (let i = 0; i < count; i++) out[at + i] = (gain[i] - shortfall[i]) / observations[i] / out[at + i];
};

export const omega: Formula = ({ gain, shortfall }, _variant, out, at, count) => {
  for (let i = 0; i < count; i++) out[at + i] = gain[i] / shortfall[i];
};

export const upsidePotential: Formula = (sums, variant, out, at, count) => {
  const divisor = variant.subset ? sums.above : sums.observations;
  rootMoment(sums, variant, out, at, count);
  for (let i = 0; i < count; i++) out[at + i] = average(sums.gain[i], divisor[i]) / out[at + i];
};
