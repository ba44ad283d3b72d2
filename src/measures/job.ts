/** From a call's options to a checked job. */
import type { Table } from "../data/table.js";
import { readTarget } from "../data/target.js";
import type { Missing } from "../data/types.js";
import { invalidOption } from "../errors.js";
import { asOption, msg } from "../message.js";
import { choice, flag, numberIn, type Options, POSITIVE } from "../options.js";
import { assetFrequencies } from "../series/frequency.js";
import { readModel } from "./fitModel.js";
import type { Field, Measure, MeasureJob } from "./measure.js";
import { readPeriodWeights } from "./periodWeights.js";
import type { Variant } from "./variant.js";

const PERIODS_PER_YEAR = { holds: POSITIVE.holds, expected: 'a finite number above 0, or "auto"' };
const DDOF = { holds: (x: number): boolean => x === 0 || x === 1, expected: "0 or 1" };

/** With "auto" it is 1, and the caller scales by what the dates say. */
export function readPeriodsPerYear({ periodsPerYear }: Options): number {
  return periodsPerYear === "auto" ? 1 : numberIn("periodsPerYear", periodsPerYear, PERIODS_PER_YEAR, 1);
}

export function readDdof(options: Options): number {
  return numberIn("ddof", options.ddof, DDOF, 0);
}

export function readMissing(options: Options): Missing {
  return choice("missing", options.missing, ["omit", "propagate", "error"]) ?? "omit";
}

function annualFactor({ annualPower }: Measure, periodsPerYear: number): number {
  if (!annualPower) return 1;
  return annualPower === 1 ? periodsPerYear : Math.sqrt(periodsPerYear);
}

export function readField(measure: Measure, options: Options): Field {
  if (measure.potential && flag("potential", options.potential)) {
    if (options.periodsPerYear === undefined) return readField(measure.potential(), options);
    throw invalidOption(
      msg`${asOption("periodsPerYear")} does not go with \`potential\`, which has no rule for annualising. Remove one of them.`,
    );
  }
  const { name, order = 2, subset } = measure;
  const method = choice("method", options.method, ["full", "subset"]);
  const variant: Variant = {
    scale: annualFactor(measure, readPeriodsPerYear(options)),
    subset: method ? method === "subset" : subset === true,
    order: typeof order === "number" ? order : numberIn("order", options.order, order),
    ddof: readDdof(options),
    weighted: options.periodWeights !== undefined,
  };
  if (measure.settle) Object.assign(variant, measure.settle(options));
  if (variant.ddof && variant.order !== 2)
    throw invalidOption(
      msg`${asOption("ddof")} changes the divisor of squares, and ${name} has the order ${variant.order} here.`,
    );
  return fieldOf(measure, variant);
}

/** Makes a field by completing the variant in place, since a copy would show in the time of a short call. */
export function fieldOf(measure: Measure, variant: Variant): Field {
  const { source, statistics, supply } = measure.reads(variant);
  const field = variant as Field;
  field.measure = measure;
  field.source = source;
  field.statistics = statistics;
  field.supply = supply;
  return field;
}

export function readJob(table: Table, fields: Field[], options: Options): MeasureJob {
  const target = readTarget(options.mar, table, fields.every(({ measure }) => measure.aroundMean) ? "mean" : 0);
  const missing = readMissing(options);
  const model = readModel(options, table, target);
  const unfitted = model && ["periodWeights", "ddof"].find((name) => options[name]);
  if (unfitted)
    throw invalidOption(
      msg`${asOption(unfitted)} does not go with ${asOption("fit")}, because a distribution has no periods. Remove one of them.`,
    );
  const ordered = fields.find(({ measure }) => measure.isOrdered);
  if (ordered) table.requireAscending(ordered.measure.name);
  const weights = readPeriodWeights(options.periodWeights, table);
  const periodsPerYear = options.periodsPerYear === "auto" ? assetFrequencies(table) : undefined;
  return { fields, target, missing, model, weights, periodsPerYear, years: table.frame.years };
}

/** Scales a field's values, `width` of them for each asset, by that asset's own periods per year. */
export function annualise({ periodsPerYear }: MeasureJob, { measure }: Field, values: Float64Array, width = 1): void {
  for (let asset = 0, i = 0; periodsPerYear && i < values.length; asset++) {
    const factor = annualFactor(measure, periodsPerYear[asset]);
    for (const end = i + width; i < end; i++) values[i] *= factor;
  }
}
