/** From the files and their flags to the assets and the options that they ask for. */
import { DownsideRiskError } from "../errors.js";
import type { Dataset } from "../io/fill/dataset.js";
import { READ_OPTIONS, readSettings } from "../io/options.js";
import { readDataset, readJoined } from "../io/readDataset.js";
import { frequencyOf } from "../series/frequency.js";
import { quote } from "../text.js";
import { type Inputs, withSources } from "./files.js";
import { note } from "./notes.js";
import type { Flags } from "./program.js";

export interface Loaded {
  dataset: Dataset;
  /** The assets that get a result. */
  assets: readonly string[];
  mar: number | "mean" | Float64Array | undefined;
  styleIndex: Float64Array | undefined;
  periodsPerYear: number | undefined;
}

export async function load(inputs: Inputs, flags: Flags, needsOrder: boolean): Promise<Loaded> {
  const { marColumn, styleColumn, annualize, annualMar } = flags;
  const benchmarks = [marColumn, styleColumn].filter((name) => name !== undefined);
  const options = {
    ...Object.fromEntries(READ_OPTIONS.map((name) => [name, flags[name]])),
    columns: flags.columns && [...new Set([...flags.columns, ...benchmarks])],
    onWarning: ({ message }: { message: string }) => note(`warning: ${message}`),
  };
  const settings = { ...readSettings(options), needsOrder };
  const dataset = await withSources(inputs, (entries) =>
    inputs.isSingle ? readDataset({ source: entries[0].source }, settings) : readJoined(entries, settings),
  );
  const [marValues, styleIndex] = [marColumn, styleColumn].map((name) =>
    name === undefined ? undefined : dataset.panel([name]).data,
  );
  const assets = flags.columns ?? dataset.names.filter((name) => !benchmarks.includes(name));
  if (assets.length === 0)
    throw new DownsideRiskError("MISMATCH", `The file has no asset beside ${quote(benchmarks[0])}.`);
  for (const name of benchmarks.filter((each) => !assets.includes(each))) {
    note(
      `note: ${quote(name)} is the ${name === marColumn ? "target" : "style index"}, so it gets no result of its own.`,
    );
  }

  let perYear = flags.periodsPerYear;
  if (annualize || (annualMar !== undefined && perYear === undefined)) {
    const frequency = frequencyOf(dataset.times);
    perYear = frequency.periodsPerYear;
    note(`note: The dates are ${frequency.name}: ${perYear} periods per year.`);
  }
  return {
    dataset,
    assets,
    mar: annualMar !== undefined && perYear ? annualMar / perYear : (marValues ?? flags.mar),
    styleIndex,
    periodsPerYear: annualize ? perYear : flags.periodsPerYear,
  };
}
