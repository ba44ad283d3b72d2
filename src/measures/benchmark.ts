/** The benchmark of a measure: its second argument, or in a summary or a window, an option. */
import { isPanel } from "../data/input.js";
import type { Input, Panel } from "../data/panel.js";
import type { PerAsset } from "../data/results.js";
import type { Table } from "../data/table.js";
import { alignSeries } from "../data/target.js";
import { invalidInput } from "../errors.js";
import { isSeries, type Series } from "../guards.js";
import type { Options } from "../options.js";
import { describe } from "../text.js";
import { takes } from "./compatibility.js";
import { define } from "./define.js";
import { readJob } from "./job.js";
import type { Field, Measure, MeasureJob } from "./measure.js";
import type { OptionName, OptionsTaking } from "./options.js";

export type BenchmarkFunction<Options> = <T>(
  returns: Input<T>,
  benchmark: Series | Panel,
  options?: Options,
) => PerAsset<T>;

function withBenchmark(job: MeasureJob, table: Table, benchmark: unknown): MeasureJob {
  if (isSeries(benchmark) || isPanel(benchmark))
    return { ...job, benchmark: alignSeries(benchmark, table, "benchmark") };
  throw invalidInput(`The benchmark is ${describe(benchmark)}. Pass a series or a one-asset Panel.`);
}

export function defineAgainst<const Taken extends OptionName>(
  measure: Measure<string, Taken>,
): BenchmarkFunction<OptionsTaking<Exclude<Taken, "benchmark">>> {
  return define(measure, withBenchmark) as never;
}

/** For the calls that pick their measures by name. */
export function readJobOfAny(table: Table, fields: Field[], options: Options): MeasureJob {
  const job = readJob(table, fields, options);
  return fields.some(({ measure }) => takes(measure, "benchmark")) ? withBenchmark(job, table, options.benchmark) : job;
}
