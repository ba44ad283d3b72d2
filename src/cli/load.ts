/** From a file and its flags to the assets and the options that they ask for. */
import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { Panel } from "../data/panel.js";
import { DownsideRiskError } from "../errors.js";
import { READ_OPTIONS, readSettings } from "../io/options.js";
import { readWith } from "../io/readReturns.js";
import { frequencyOf } from "../series/frequency.js";
import { quote } from "../text.js";
import type { Flags } from "./program.js";
import { progressBar } from "./progress.js";
import { note } from "./report.js";

export interface Loaded {
  panel: Panel;
  mar: number | "mean" | Float64Array | undefined;
  styleIndex: Float64Array | undefined;
  periodsPerYear: number | undefined;
}

async function* fileChunks(file: string): AsyncGenerator<Uint8Array> {
  const { size } = await stat(file);
  const show = progressBar("reading");
  let done = 0;
  for await (const chunk of createReadStream(file, { highWaterMark: 2 ** 18 })) {
    done += chunk.length;
    if (size > 0) show({ done, total: size });
    yield chunk;
  }
}

export async function load(file: string, flags: Flags, needsOrder: boolean): Promise<Loaded> {
  const { marColumn, styleColumn, annualize, annualMar } = flags;
  const benchmarks = [marColumn, styleColumn].filter((name) => name !== undefined);
  const settings = readSettings({
    ...Object.fromEntries(READ_OPTIONS.map((name) => [name, flags[name]])),
    columns: flags.columns && [...new Set([...flags.columns, ...benchmarks])],
    onWarning: ({ message }: { message: string }) => note(`warning: ${message}`),
  });
  const all = await readWith(file === "-" ? process.stdin : fileChunks(file), { ...settings, needsOrder });
  const [marValues, styleIndex] = [marColumn, styleColumn].map((name) =>
    name === undefined ? undefined : all.column(name),
  );
  const assets = flags.columns ?? all.names.filter((name) => !benchmarks.includes(name));
  if (assets.length === 0)
    throw new DownsideRiskError("MISMATCH", `The file has no asset beside ${quote(benchmarks[0])}.`);
  for (const name of benchmarks.filter((each) => !assets.includes(each))) {
    note(
      `note: ${quote(name)} is the ${name === marColumn ? "target" : "style index"}, so it gets no result of its own.`,
    );
  }

  let perYear = flags.periodsPerYear;
  if (annualize || (annualMar !== undefined && perYear === undefined)) {
    const frequency = frequencyOf(Panel.tableOf(all).frame.times);
    perYear = frequency.periodsPerYear;
    note(`note: The dates are ${frequency.name}: ${perYear} periods per year.`);
  }
  return {
    panel: assets.length === all.assets ? all : all.select(assets),
    mar: annualMar !== undefined && perYear ? annualMar / perYear : (marValues ?? flags.mar),
    styleIndex,
    periodsPerYear: annualize ? perYear : flags.periodsPerYear,
  };
}
