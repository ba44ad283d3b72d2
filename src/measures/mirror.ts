import { byColumns } from "../data/byColumns.js";
import { Negated } from "../data/negated.js";
import { asDoubles } from "../data/series.js";
import type { Table } from "../data/table.js";
import { MEASURES } from "./catalog.js";
import type { MeasureJob } from "./job.js";

/** A measure of the gains is its mirror's measure of the negated returns, against the negated target. Any other stays as it is. */
export function unmirrored<Job extends MeasureJob>(table: Table, job: Job): [Table, Job] {
  const [{ target }, [field]] = [job, job.fields];
  const measure = MEASURES[field.measure].mirrors;
  if (!measure) return [table, job];
  const turned =
    "values" in target
      ? { values: asDoubles(target.values).map((value) => -value) }
      : target.kind === "fixed" && { value: -target.value };
  return [new Negated(byColumns(table)), { ...job, fields: [{ ...field, measure }], target: { ...target, ...turned } }];
}
