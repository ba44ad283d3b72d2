/** The standard errors and intervals that a summary can add. */

import type { Table } from "../../data/table.js";
import { invalidOption } from "../../errors.js";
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

/** One call for each batch of samples. */
interface ErrorCall {
  field: FieldName;
  compute(table: Table, sample: Sample): Record<string, Float64Array>;
  /** Each array of its result: its name there, its key among a summary's arrays, and its column. */
  parts: { name: string; key: string; columnOf(values: Float64Array): ResultColumn }[];
}

export function errorCalls(study: Study, shown: readonly SummaryName[]): ErrorCall[] {
  const { se, seMethod, interval } = study.settings;
  const methods = seMethod ? [seMethod] : ["IFiid", "IFcor"];
  const kinds = [
    { isWanted: se, kind: "standardErrors", call: standardErrors, own: { methods }, names: methods, prefix: "SE " },
    {
      isWanted: interval,
      kind: "intervals",
      call: confidenceInterval,
      own: { level: interval },
      names: ["lower", "upper"],
      prefix: "",
    },
  ].filter(({ isWanted }) => isWanted);
  return errorFields(study.settings, shown).flatMap((field) =>
    kinds.map(({ kind, call, own, names, prefix }): ErrorCall => {
      const { aroundMean, annualPower, heading } = measureNamed(field);
      const parts = names.map((name) => {
        const path = [kind, field, name];
        const columnOf = (values: Float64Array): ResultColumn => {
          const column = fieldColumn(field, values, isAnnualised(study));
          const last = [prefix + name, ...column.heading.slice(heading.length)].join(" ");
          return { ...column, path, heading: [...heading, last] };
        };
        return { name, key: path.join("."), columnOf };
      });
      const compute: ErrorCall["compute"] = (table, { mar, periodsPerYear }) =>
        (call as (returns: unknown, options: object) => never)(table, {
          ...own,
          measure: field,
          mar: aroundMean ? undefined : mar,
          periodsPerYear: annualPower && periodsPerYear,
        });
      return { field, compute, parts };
    }),
  );
}
