/** Turns an entry of the catalog into its public function. */
import type { Input } from "../data/panel.js";
import { type PerAsset, perAsset } from "../data/results.js";
import type { Table } from "../data/table.js";
import { arraysPerAsset, byAsset } from "../operation.js";
import { readOptions } from "../options.js";
import { optionsOf } from "./compatibility.js";
import { evaluate } from "./evaluate.js";
import { readField, readJob } from "./job.js";
import type { Measure, MeasureJob } from "./measure.js";
import type { OptionName, OptionsArgument, OptionsTaking } from "./options.js";

export type MeasureFunction<Options> = <T>(returns: Input<T>, ...options: OptionsArgument<Options>) => PerAsset<T>;

const ENTRIES = /* @__PURE__ */ new WeakMap<object, Measure>();

export const entryOf = (call: object): Measure => ENTRIES.get(call) as Measure;

/** `withSecond` completes the job of a measure that has a second argument. */
export function define<const Taken extends OptionName>(
  measure: Measure<string, Taken>,
  withSecond?: (job: MeasureJob, table: Table, second: unknown) => MeasureJob,
): MeasureFunction<OptionsTaking<Taken>> {
  const { name } = measure;
  const taken = optionsOf(measure).filter((option) => option !== "benchmark");
  const call = byAsset<MeasureJob>({
    name,
    takesSecond: withSecond !== undefined,
    read(table, given, second) {
      const options = readOptions(given, taken, name);
      const job = readJob(table, [readField(measure, options)], options);
      return withSecond ? withSecond(job, table, second) : job;
    },
    allocate: (table) => arraysPerAsset(table, 1),
    fill: evaluate,
    cost: () => 1,
    readsInPlace: true,
    shape: (table, _job, [values]) => perAsset(table, values),
  });
  ENTRIES.set(call, measure);
  return call;
}
