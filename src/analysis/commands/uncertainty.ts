import { invalidOption } from "../../errors.js";
/** The standard errors and intervals that a summary can add. */
import { confidenceInterval } from "../../inference/confidenceInterval.js";
import { ERROR_MEASURES } from "../../inference/influence.js";
import { standardErrors } from "../../inference/standardErrors.js";
import type { ResultColumn } from "../../io/write/resultTable.js";
import { type FieldName, measureNamed } from "../../measures/catalog.js";
import { asOption, msg } from "../../message.js";
import { fieldColumn } from "../options/fields.js";
import type { SummaryName } from "../options/summaryFields.js";
import type { Settings } from "../options/table.js";
import { isAnnualised } from "../output/caption.js";
import type { Sample } from "../samples/sample.js";
import type { Study } from "../study.js";

const USUAL: FieldName[] = ["downsideDeviation", "semiDeviation", "sortinoRatio"];

/** The fields that get standard errors or intervals. */
export function errorFields(
  { se, interval, measures, riskFree }: Settings,
  shown: readonly SummaryName[],
): FieldName[] {
  if (!se && !interval) return [];
  const fields = measures ? shown.flatMap((name) => ERROR_MEASURES.filter((each) => each === name)) : USUAL;
  if (riskFree !== undefined && fields.includes("sortinoRatio"))
    throw invalidOption(
      msg`${asOption("se")} and ${asOption("interval")} do not go with ${asOption("riskFree")}: they are those of the Sortino ratio against its target.`,
    );
  if (fields.length > 0) return fields;
  throw invalidOption(
    msg`${asOption("se")} and ${asOption("interval")} need one of ${ERROR_MEASURES.join(", ")} among ${asOption("measures")}.`,
  );
}

/** One call for each cohort, whose results go into `parts`, which are the values of `columns`. */
interface ErrorCall {
  field: FieldName;
  call: (returns: never, options: never) => unknown;
  optionsFor(sample: Sample): object;
  parts: Record<string, Float64Array>;
  columns: ResultColumn[];
}

export function errorCalls(study: Study, shown: readonly SummaryName[], newValues: () => Float64Array): ErrorCall[] {
  const { se, seMethod, interval } = study.settings;
  const methods = seMethod ? [seMethod] : ["IFiid", "IFcor"];
  const kinds = [
    ...(se ? [{ kind: "standardErrors", call: standardErrors, own: { methods }, keys: methods, prefix: "SE " }] : []),
    ...(interval
      ? [
          {
            kind: "intervals",
            call: confidenceInterval,
            own: { level: interval },
            keys: ["lower", "upper"],
            prefix: "",
          },
        ]
      : []),
  ];
  return errorFields(study.settings, shown).flatMap((field) =>
    kinds.map(({ kind, call, own, keys, prefix }): ErrorCall => {
      const { aroundMean, annualPower, heading } = measureNamed(field);
      const parts = Object.fromEntries(keys.map((key) => [key, newValues()]));
      const columns = keys.map((key) => {
        const column = fieldColumn(field, parts[key], isAnnualised(study));
        const last = [prefix + key, ...column.heading.slice(heading.length)].join(" ");
        return { ...column, path: [kind, field, key], heading: [...heading, last] };
      });
      const optionsFor = ({ mar, periodsPerYear }: Sample): object => ({
        ...own,
        measure: field,
        mar: aroundMean ? undefined : mar,
        periodsPerYear: annualPower && periodsPerYear,
      });
      return { field, call, optionsFor, parts, columns };
    }),
  );
}
