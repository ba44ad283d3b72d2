/** One asset under the page's settings. Its figures come from the commands. */

import type { Cohort } from "../analysis/input/cohort.js";
import type { Loaded } from "../analysis/input/load.js";
import type { SummaryName } from "../analysis/options/summaryFields.js";
import type { Settings } from "../analysis/options/table.js";
import { type CommandName, run } from "../analysis/run.js";
import { PORTFOLIO } from "../analysis/samples/heldPortfolio.js";
import type { Sample } from "../analysis/samples/sample.js";
import type { Role } from "../analysis/schedule/scheduler.js";
import { Study } from "../analysis/study.js";
import type { Line } from "./charts.js";

export type Figures = Partial<Record<SummaryName, number>>;

/** The weights of the portfolio, if there is one. */
export type Held = Map<string, number> | undefined;

/** The input, with the settings that leave only these assets. */
export function narrowed(loaded: Loaded, held: Held, names: string[]): { loaded: Loaded; study: Study } {
  const own = names.filter((name) => !held || name !== PORTFOLIO);
  // Reads all assets where they share their dates or their time, since each then affects the others' returns.
  const { gaps, commonPeriod } = loaded.settings;
  const some = own.length > 0 ? own : [...(held?.keys() ?? [])].slice(0, 1);
  const columns = gaps === "shared" || commonPeriod ? loaded.settings.columns : some;
  const keepsPortfolio = own.length < names.length || commonPeriod;
  const weights = keepsPortfolio ? {} : { weights: undefined, rebalance: undefined };
  const settings = { ...loaded.settings, ...weights, columns, sort: undefined, descending: undefined };
  const study = new Study({ ...loaded, settings }, settings, {
    compounds: true,
    held: keepsPortfolio ? held : undefined,
  });
  return { loaded: study.loaded, study };
}

export function sampleNamed(study: Study, name: string, roles: Role[]): Sample {
  const all = study.cohorts().find(({ names }) => names.includes(name)) as Cohort;
  return study.sampleOf({ ...all, names: [name], columns: [all.columns[all.names.indexOf(name)]] }, roles);
}

/** What 100 grew to, from the start of the first period. */
export function growthOf(
  { settings: { log }, isDated, timeline }: Study,
  { returns, schedule: { periods } }: Sample,
): Line {
  const { times } = returns;
  const [own] = returns.columns;
  const values = new Float64Array(own.length + 1).fill(100);
  for (const [i, value] of own.entries())
    values[i + 1] = values[i] * (log ? Math.exp(value || 0) : Math.max(1 + (value || 0), 0));
  const isValued = periods.basis === "values" && periods.dates[0] === times[0];
  const start = isValued ? periods.starts[0] : times[0] - (times[1] - times[0] || 1);
  return { times: [start, ...times].map((time) => (isDated ? time : time - timeline[0])), values };
}

export class Subject {
  readonly name: string;
  readonly held: Held;
  /** The input under the page's own settings, and under those that leave only this asset. */
  readonly whole: Loaded;
  readonly loaded: Loaded;
  readonly study: Study;
  readonly sample: Sample;

  constructor(whole: Loaded, held: Held, name: string) {
    const { loaded, study } = narrowed(whole, held, [name]);
    this.name = name;
    this.held = held;
    this.whole = whole;
    this.loaded = loaded;
    this.study = study;
    this.sample = sampleNamed(study, name, ["target"]);
  }

  /** The dates of its returns. */
  get times(): Float64Array {
    return this.sample.returns.times;
  }

  get growth(): Line {
    return growthOf(this.study, this.sample);
  }

  /** Its rows of a command whose rows are assets, each with its values by their names. */
  async rows<Row = Figures>(command: "summary" | "drawdowns", options: object, changes: Settings = {}): Promise<Row[]> {
    const { labels, columns } = (
      await run(command, options, { ...this.loaded, settings: { ...this.loaded.settings, ...changes } })
    ).result;
    const own = [...labels.keys()].filter((row) => labels[row] === this.name);
    return own.map((row) => Object.fromEntries(columns.map(({ path, values }) => [path[0], values[row]])) as Row);
  }

  async figures(): Promise<Figures> {
    return (await this.rows("summary", { measures: "all" }))[0];
  }

  /** Its column of a command whose rows are periods. */
  async line(command: CommandName, options: Settings): Promise<Line> {
    const { times, labels, columns } = (await run(command, options, this.loaded)).result;
    const [{ start = 0, values }] = columns.filter(({ path }) => path.at(-1) === this.name);
    const rows = [start, start + values.length] as const;
    return { times: times?.subarray(...rows) ?? labels.slice(...rows).map((period) => Number(period) - 1), values };
  }
}
