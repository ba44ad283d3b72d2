/** From the files and their flags to the assets and the options that they ask for. */
import { DownsideRiskError } from "../errors.js";
import type { Dataset } from "../io/fill/dataset.js";
import { READ_OPTIONS, readSettings, type Settings } from "../io/options.js";
import { readDataset, readJoined } from "../io/readDataset.js";
import { quote } from "../text.js";
import { type Inputs, withSources } from "./files.js";
import { note, usage, warn } from "./notes.js";
import { Parts } from "./parts.js";
import type { Flags } from "./program.js";
import { benchmarkOf, readYields, yieldsIn } from "./rates.js";

/** The flags that mean nothing without dates. */
const NEED_DATES = {
  annualize: "--annualize",
  resample: "--resample",
  from: "--from",
  to: "--to",
  by: "--by",
  yield: "--yield",
  yieldColumn: "--yield-column",
};

function requireDates({ times }: Dataset, flags: Flags): void {
  const [, flag] = Object.entries(NEED_DATES).find(([name]) => flags[name as keyof Flags] !== undefined) ?? [];
  const infers = flags.annualMar !== undefined && flags.periodsPerYear === undefined;
  if (times || !(flag || infers)) return;
  const wayOut = flag && flag !== "--annualize" ? "Name them with --date-column." : "Use --periods-per-year.";
  throw new DownsideRiskError(
    "AMBIGUOUS_FILE",
    `${flag ?? "--annual-mar"} needs dates, but the file has none, or their order of day and month is open (--date-order). ${wayOut}`,
  );
}

function checkFlags({ from, to, compounding, annualMar, yield: yieldFile, yieldColumn, yieldUnit }: Flags): void {
  const hasYields = (yieldFile ?? yieldColumn) !== undefined;
  if (from !== undefined && to !== undefined && from > to) throw usage("--from is later than --to.");
  if (yieldUnit && !hasYields) throw usage("--yield-unit needs --yield or --yield-column.");
  if (compounding && !hasYields && annualMar === undefined)
    throw usage("--compounding needs a yearly rate: --annual-mar, --yield or --yield-column.");
}

function settingsOf(flags: Flags, roles: Map<string, string>, needsOrder: boolean): Settings {
  const options = {
    ...Object.fromEntries(READ_OPTIONS.map((name) => [name, flags[name]])),
    // Without prices, --log says that the returns add up when they are resampled.
    log: flags.resample && !flags.prices ? undefined : flags.log,
    columns: flags.columns && [...new Set([...flags.columns, ...roles.keys()])],
    onWarning: ({ message }: { message: string }) => warn(message),
  };
  return { ...readSettings(options), needsOrder, rates: [...roles.keys()] };
}

export async function load(inputs: Inputs, flags: Flags, needsOrder: boolean): Promise<Parts> {
  checkFlags(flags);
  const { marColumn, styleColumn, benchmarkColumn, yield: yieldFile } = flags;
  const yieldColumn = yieldFile === undefined ? flags.yieldColumn : undefined;
  const named = Object.entries({
    benchmark: benchmarkColumn,
    "style index": styleColumn,
    target: marColumn,
    yield: yieldColumn,
  });
  const roles = new Map(named.flatMap(([role, name]) => (name === undefined ? [] : [[name, role]])));
  const settings = settingsOf(flags, roles, needsOrder);
  const separateYields = yieldFile === undefined ? undefined : await readYields(yieldFile, flags, settings);
  const dataset = await withSources(inputs, (entries) =>
    inputs.isSingle ? readDataset({ source: entries[0].source }, settings) : readJoined(entries, settings),
  );
  requireDates(dataset, flags);
  const series = {
    mar: marColumn === undefined ? undefined : benchmarkOf(dataset, marColumn, flags),
    styleIndex: styleColumn === undefined ? undefined : dataset.panel([styleColumn]),
    benchmark: benchmarkColumn === undefined ? undefined : dataset.panel([benchmarkColumn]),
    yields: yieldColumn === undefined ? separateYields : yieldsIn(dataset, yieldColumn, flags.yieldUnit, flags.percent),
  };

  const assets = flags.columns ?? dataset.names.filter((name) => !roles.has(name));
  if (assets.length === 0)
    throw new DownsideRiskError("MISMATCH", `The file has no asset beside ${quote([...roles.keys()][0])}.`);
  for (const [name, role] of roles) {
    if (!assets.includes(name)) note(`note: ${quote(name)} is the ${role}, so it gets no result of its own.`);
  }
  return new Parts(dataset, assets, series, flags);
}
