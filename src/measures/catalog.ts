/** Each measure, declared once. Every way of computing one reads its entry here. */

import type { Missing } from "../data/types.js";
import { DownsideRiskError } from "../errors.js";
import { choice, flag, NOT_NEGATIVE, numberIn, type Options, POSITIVE, type Range } from "../options.js";
import {
  type Formula,
  kappa,
  moment,
  omega,
  plainMoment,
  rootMoment,
  type Sums,
  upsidePotential,
  type Variant,
} from "./formulas.js";

interface Measure {
  formula: Formula;
  /** The order of the lower partial moment behind the measure, or the range that the `order` option may take. */
  order: number | Range;
  /** The options it takes. */
  options: readonly string[];
  /** Whether the formula reads gains. */
  gains?: true;
  /** The target is always the asset's own mean. */
  aroundMean?: true;
  /** `method` defaults to "subset". */
  subset?: true;
  /** Annualising multiplies by this power of the periods per year. */
  annualPower?: 0.5 | 1;
  /** It is this measure, of the gains. */
  mirrors?: "downsideDeviation";
}

const COMMON = ["missing", "fit", "styleIndex", "periodWeights"];
const WITH_TARGET = ["mar", ...COMMON];
const WITH_METHOD = ["method", ...WITH_TARGET];
const ANNUALISED = ["periodsPerYear", "ddof", ...WITH_METHOD];
const SEMI = ["method", "periodsPerYear", "ddof", ...COMMON];
const UNFITTED = ["mar", "method", "missing", "periodWeights", "ddof"];
const WITH_ORDER = ["order", ...UNFITTED];

const SEMI_DEVIATION: Measure = { formula: rootMoment, order: 2, options: SEMI, aroundMean: true, annualPower: 0.5 };

const CATALOG = {
  downsideDeviation: { formula: rootMoment, order: 2, options: [...ANNUALISED, "potential"], annualPower: 0.5 },
  downsideVariance: { formula: moment, order: 2, options: ANNUALISED, annualPower: 1 },
  downsidePotential: { formula: moment, order: 1, options: WITH_METHOD },
  downsideFrequency: { formula: moment, order: 0, options: WITH_TARGET },
  semiDeviation: SEMI_DEVIATION,
  semiSD: SEMI_DEVIATION,
  semiVariance: { formula: moment, order: 2, options: SEMI, aroundMean: true, subset: true, annualPower: 1 },
  lowerPartialMoment: { formula: moment, order: NOT_NEGATIVE, options: WITH_ORDER },
  sortinoRatio: { formula: kappa, order: 2, options: ANNUALISED, gains: true, annualPower: 0.5 },
  omegaRatio: { formula: omega, order: 1, options: WITH_TARGET, gains: true },
  upsidePotentialRatio: {
    formula: upsidePotential,
    order: 2,
    options: [...WITH_METHOD, "ddof"],
    gains: true,
    subset: true,
  },
  kappaRatio: { formula: kappa, order: POSITIVE, options: WITH_ORDER, gains: true },
  upsideDeviation: {
    formula: rootMoment,
    order: 2,
    options: [...UNFITTED, "periodsPerYear"],
    annualPower: 0.5,
    mirrors: "downsideDeviation",
  },
} satisfies Record<string, Measure>;

export type MeasureName = keyof typeof CATALOG;

export const MEASURES: Record<MeasureName, Measure> = CATALOG;

export const MEASURE_NAMES = Object.keys(CATALOG) as MeasureName[];

/** A measure with its options settled. It is plain data, so it can be sent to a worker. */
export interface Field extends Variant {
  measure: MeasureName;
  /** The factor that annualises it. */
  scale: number;
}

/** Which sums a field reads. Each level includes those before it. */
export const NEED = { squares: 1, countedSquares: 2, shortfalls: 3, gains: 4, powers: 5 };

export function needOf({ measure, order, subset }: Field): number {
  if (!plainMoment(order)) return NEED.powers;
  if (MEASURES[measure].gains) return NEED.gains;
  if (order !== 2) return NEED.shortfalls;
  return subset ? NEED.countedSquares : NEED.squares;
}

/** With "auto" it is 1, and the caller scales by what the dates say. */
export function readPeriodsPerYear({ periodsPerYear }: Options): number {
  const range = { ...POSITIVE, expected: `${POSITIVE.expected}, or "auto"` };
  return periodsPerYear === "auto" ? 1 : numberIn("periodsPerYear", periodsPerYear, range, 1);
}

export function annualFactor(measure: MeasureName, periodsPerYear: number): number {
  const { annualPower } = MEASURES[measure];
  return annualPower === 1 ? periodsPerYear : annualPower ? Math.sqrt(periodsPerYear) : 1;
}

export function readDdof(options: Options): number {
  return numberIn("ddof", options.ddof, { expected: "0 or 1", holds: (x) => x === 0 || x === 1 }, 0);
}

export function readMissing(options: Options): Missing {
  return choice("missing", options.missing, ["omit", "propagate", "error"]) ?? "omit";
}

export function readField(name: MeasureName, options: Options): Field {
  if (name === "downsideDeviation" && flag("potential", options.potential)) {
    if (options.periodsPerYear === undefined) return readField("downsidePotential", options);
    throw new DownsideRiskError(
      "INVALID_OPTION",
      "`periodsPerYear` does not go with `potential`, which has no rule for annualising. Remove one of them.",
    );
  }
  const { order, subset } = MEASURES[name];
  const method = choice("method", options.method, ["full", "subset"]);
  const periodsPerYear = readPeriodsPerYear(options);
  const power = typeof order === "number" ? order : numberIn("order", options.order, order);
  const ddof = readDdof(options);
  if (ddof && power !== 2)
    throw new DownsideRiskError(
      "INVALID_OPTION",
      `\`ddof\` changes the divisor of squares, and ${name} has the order ${power} here.`,
    );
  return {
    measure: name,
    subset: method ? method === "subset" : subset === true,
    order: power,
    ddof,
    scale: annualFactor(name, periodsPerYear),
  };
}

/** Fills `out[at …]` with a field's values: NaN where there are fewer than `least` observations. */
export function computeField(
  field: Field,
  sums: Sums,
  least: number,
  out: Float64Array,
  at: number,
  count: number,
): void {
  const { scale } = field;
  const { observations } = sums;
  MEASURES[field.measure].formula(sums, field, out, at, count);
  for (let i = 0; i < count; i++) out[at + i] = observations[i] >= least ? out[at + i] * scale : Number.NaN;
}
