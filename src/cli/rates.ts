/** Targets from files: yearly yields, and a column that may hold rates among prices. */

import { toTable } from "../data/input.js";
import { Panel } from "../data/panel.js";
import { DownsideRiskError } from "../errors.js";
import type { Dataset } from "../io/fill/dataset.js";
import { readSettings, type Settings } from "../io/options.js";
import { ambiguous, someNames } from "../io/problems.js";
import { readJoined } from "../io/readDataset.js";
import { quote } from "../text.js";
import { findInputs, withSources } from "./files.js";
import { note, warn } from "./notes.js";
import type { Flags } from "./program.js";

const present = ({ data }: Panel): Float64Array => data.filter((value) => !Number.isNaN(value));
const largestOf = (values: Float64Array): number => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** Yearly fractions. Under `--percent` the reader has divided the numbers by 100 already. */
export function yieldsIn(dataset: Dataset, name: string, given: Flags["yieldUnit"], percent = false): Panel {
  const { panel, isInPercent } = dataset.asWritten(name);
  if (isInPercent) return panel;
  const largest = largestOf(present(panel));
  const unit = given ?? (percent || largest > 1 || largest === 0 ? "percent" : undefined);
  if (!unit) {
    throw ambiguous(
      `No yield in ${quote(name)} exceeds 1, so ${largest} could mean ${largest}% or ${Number((100 * largest).toPrecision(12))}%. Use --yield-unit percent or --yield-unit fraction.`,
    );
  }
  if (!given && !percent) note(`note: The yields in ${quote(name)} are percentages per year.`);
  const divisor = (unit === "percent" ? 100 : 1) / (percent ? 100 : 1);
  return Panel.of(
    toTable(panel).frame,
    panel.data.map((value) => value / divisor),
  );
}

/** The flags that settle what a file leaves open were given for the main file. They apply here only if they are needed. */
export async function readYields(
  path: string,
  flags: Flags,
  { dateOrder, decimal, encoding, na, timeZone }: Settings,
): Promise<Panel> {
  const { yieldColumn, yieldUnit } = flags;
  const inputs = findInputs([path]);
  const read = async (options: object): Promise<Dataset> => {
    const warnings: string[] = [];
    const own = readSettings({
      ...options,
      na,
      timeZone,
      onWarning: ({ message }: { message: string }) => warnings.push(message),
    });
    const dataset = await withSources(inputs, (entries) =>
      readJoined(entries, { ...own, joins: true, isListed: false }),
    );
    if (!dataset.times) throw ambiguous(`The yields in ${path} have no dates.`);
    warnings.forEach(warn);
    return dataset;
  };
  const dataset = await read({}).catch((error) => {
    const mayHelp =
      error instanceof DownsideRiskError && (dateOrder ?? decimal ?? encoding) && inputs.files[0].stats?.isFile();
    if (mayHelp) return read({ dateOrder, decimal, encoding });
    throw error;
  });
  const { names } = dataset;
  if (yieldColumn === undefined && names.length > 1)
    throw ambiguous(`${path} holds several series: ${someNames(names)}. Name the yields with --yield-column.`);
  return yieldsIn(
    dataset,
    names.length === 1 && yieldColumn === undefined ? names[0] : (yieldColumn as string),
    yieldUnit,
  );
}

export interface Benchmark {
  panel: Panel;
  /** Whether its returns come from prices, and so span whatever dates it lacks. */
  isPriced: boolean;
}

/** No rate per period is this large, and hardly any benchmark's price is smaller. */
const LARGEST_RATE = 0.1;
/** Yields in percent reach this, and so do some prices. */
const LARGEST_YIELD = 25;

const AS_RATES =
  "If they are rates per period, give them percent signs. If they are yearly, use --yield-column in place of --mar-column.";

/** The target in a column. Among prices it may be a benchmark's price or a rate. */
export function benchmarkOf(dataset: Dataset, name: string, { prices }: Flags): Benchmark {
  if (!prices) return { panel: dataset.panel([name]), isPriced: false };
  const { panel, isInPercent } = dataset.asWritten(name);
  const values = present(panel);
  const largest = largestOf(values);
  const cannotTell = `The cells of ${quote(name)} do not tell a rate from a benchmark's price`;
  if (isInPercent || largest < LARGEST_RATE) {
    if (!isInPercent)
      warn(
        `${cannotTell}. They were read as rates per period, where 0.01 is 1%. ${AS_RATES} If they are prices, multiply them by 1,000.`,
      );
    const frame = { assets: 1, periods: dataset.periods, names: [name], times: dataset.times };
    return { panel: Panel.of(frame, panel.data.subarray(1)), isPriced: false };
  }
  const unchanged = values.filter((value, i) => value === values[i - 1]).length;
  const isNoPrice = values.some((value) => value <= 0) || 2 * unchanged > values.length - 1;
  if (isNoPrice && largest <= LARGEST_YIELD)
    throw ambiguous(
      `${cannotTell}, and they do not move as a price does. ${AS_RATES} If they are prices, multiply them by 1,000.`,
    );
  if (largest <= LARGEST_YIELD) warn(`${cannotTell}. They were read as prices. ${AS_RATES}`);
  return { panel: dataset.panel([name]), isPriced: true };
}
