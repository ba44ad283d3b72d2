/** A job on its way to a worker. */
import { copySeries } from "../data/series.js";
import type { Series } from "../guards.js";
import { type FieldName, measureNamed } from "../measures/catalog.js";
import { fieldOf } from "../measures/job.js";
import type { Field, MeasureJob } from "../measures/measure.js";
import type { AssetRange } from "../portfolio/blocks.js";

/** The parts of any job that need care. Standard errors hold the job of their estimate. */
type Job = Partial<MeasureJob> & { estimate?: Job };

/** Copies a series for a worker. Posting a view would clone the whole buffer behind it. */
function copyOf(series: Series): Float64Array {
  const copy = new Float64Array(series.length);
  copySeries(series, 0, series.length, copy, 0);
  return copy;
}

/** Only what these assets need, with each measure by its name. */
export function pack(job: unknown, span: AssetRange): unknown {
  const part: Job = { ...(job as Job) };
  const { fields, target, benchmark, model, periodsPerYear, years, estimate } = part;
  const own = (values: Float64Array): Float64Array => values.slice(span.first, span.first + span.count);
  if (target?.kind === "perAsset") part.target = { ...target, values: own(target.values) };
  if (target?.kind === "perPeriod") part.target = { ...target, values: copyOf(target.values) };
  if (benchmark) part.benchmark = { ...benchmark, values: copyOf(benchmark.values) };
  if (periodsPerYear instanceof Float64Array) part.periodsPerYear = own(periodsPerYear);
  if (years) part.years = own(years);
  if (model?.style) part.model = { ...model, style: { ...model.style, aligned: copyOf(model.style.aligned) } };
  if (estimate) part.estimate = pack(estimate, span) as Job;
  return {
    ...part,
    fields: fields?.map(({ measure, source, supply, ...variant }) => ({ ...variant, measure: measure.name })),
  };
}

export function unpack(packed: unknown): unknown {
  const job = packed as Job;
  job.fields = job.fields?.map((field: Field) => fieldOf(measureNamed(field.measure as unknown as FieldName), field));
  if (job.estimate) unpack(job.estimate);
  return job;
}
