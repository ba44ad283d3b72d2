/** The tear sheet of the chosen asset. Its figures come from the commands, and its benchmark's from the same periods. */

import type { Cohort, Columns } from "../analysis/input/cohort.js";
import type { Loaded } from "../analysis/input/load.js";
import { isRate, obstacleUnder } from "../analysis/options/fields.js";
import { pick } from "../analysis/options/settings.js";
import type { Settings } from "../analysis/options/table.js";
import { type CommandName, run } from "../analysis/run.js";
import { tableOfColumns } from "../analysis/samples/columns.js";
import { PORTFOLIO } from "../analysis/samples/heldPortfolio.js";
import type { Sample } from "../analysis/samples/sample.js";
import { Study } from "../analysis/study.js";
import { describeTime } from "../data/dates.js";
import { toTable } from "../data/input.js";
import type { Panel } from "../data/panel.js";
import { meanOfPresent } from "../data/series.js";
import { downsideSummary, drawdowns, periodic, rolling } from "../index.js";
import { cellAt } from "../io/write/resultTable.js";
import { type FieldName, type MeasureName, measureNamed } from "../measures/catalog.js";
import { takes } from "../measures/compatibility.js";
import { showCalendar } from "./calendar.js";
import { drawLines, type Line } from "./charts.js";
import { byId, count, element, percent, ratio, tableRow } from "./dom.js";
import { formatOf, labelOf, unitLabelOf } from "./figures.js";
import { type Figures, showRiskTable } from "./riskTable.js";
import { showShape } from "./shape.js";
import { showSteps } from "./steps.js";

export interface Chosen {
  loaded: Loaded;
  /** The weights of the portfolio, if there is one. */
  held: Map<string, number> | undefined;
  name: string;
  /** Of the rolling chart. */
  measure: MeasureName & FieldName;
  window: number;
}

/** One asset, and its benchmark in the periods that they share. */
class Subject {
  readonly settings: Settings;
  readonly isDated: boolean;
  readonly sample: Sample;
  readonly benchmark: Sample | undefined;
  readonly #loaded: Loaded;
  readonly #name: string;
  readonly #benchmarkYears: number;

  constructor({ loaded, held, name }: Chosen) {
    const isPortfolio = held !== undefined && name === PORTFOLIO;
    // Reads all assets where they share their dates or their time, since each then affects the others' returns.
    const { gaps, commonPeriod } = loaded.settings;
    const alone = isPortfolio ? [...held.keys()][0] : name;
    const columns = gaps === "shared" || commonPeriod ? loaded.settings.columns : [alone];
    const keepsPortfolio = isPortfolio || commonPeriod;
    const weights = keepsPortfolio
      ? pick(loaded.settings, ["weights", "rebalance"])
      : { weights: undefined, rebalance: undefined };
    this.settings = { ...loaded.settings, ...weights, columns, sort: undefined, descending: undefined };
    this.#loaded = { ...loaded, settings: this.settings };
    this.#name = name;
    const study = new Study(this.#loaded, this.settings, { compounds: true, held: keepsPortfolio ? held : undefined });
    const all = study.cohorts().find(({ names }) => names.includes(name)) as Cohort;
    const cohort = { ...all, names: [name], columns: [all.columns[all.names.indexOf(name)]] };
    this.isDated = study.isDated;
    this.sample = study.sampleOf(cohort, ["target"]);
    const { benchmark, ...beside } = study.sampleOf(cohort, ["target", "benchmark"]);
    this.benchmark = benchmark && {
      ...beside,
      benchmark: undefined,
      returns: { ...beside.returns, columns: [benchmark] },
    };
    this.#benchmarkYears = this.settings.annualize ? study.scheduler.yearsOf(beside.schedule.periods) : Number.NaN;
  }

  /** The benchmark's own figures, by the rules that hold for the asset's. */
  benchmarkFigures(measures: FieldName[]): Figures | undefined {
    if (!this.benchmark) return undefined;
    const table = toTable(this.benchmark.returns.columns[0]);
    table.frame.years = Float64Array.of(this.#benchmarkYears);
    return downsideSummary(table as never, { ...this.optionsFor(measures, this.benchmark), measures });
  }

  async figures(): Promise<Figures> {
    const { result } = await run("summary", { measures: "all" }, this.#loaded);
    const row = result.labels.indexOf(this.#name);
    return Object.fromEntries(result.columns.map(({ path, values }) => [path[0], values[row]]));
  }

  /** The asset's column of a command whose rows are periods. */
  async line(command: CommandName, options: Settings): Promise<Line> {
    const {
      result: { times, labels, columns },
    } = await run(command, options, this.#loaded);
    const [{ start = 0, values }] = columns.filter(({ path }) => path.at(-1) === this.#name);
    const rows = [start, start + values.length] as const;
    return {
      times: times?.subarray(...rows) ?? labels.slice(...rows).map((period) => Number(period) - 1),
      values,
    };
  }

  async worstDrawdowns(): Promise<string[][]> {
    const {
      result: {
        labels,
        columns: [depth, ...moments],
      },
    } = await run("drawdowns", { top: 5 }, this.#loaded);
    return [...labels.keys()]
      .filter((row) => labels[row] === this.#name)
      .map((row) => [percent(depth.values[row]), ...moments.map((column) => String(cellAt(column, row) ?? "not yet"))]);
  }

  /** What a measure takes of the settings and of the benchmark's sample. */
  optionsFor(fields: FieldName[], { mar, periodsPerYear }: Sample): object {
    const { method, ddof, riskFree, level, model, log, fit, halfLife } = this.settings;
    const all = {
      mar,
      periodsPerYear,
      method,
      ddof,
      riskFree,
      level,
      model,
      log,
      ...(fields.length > 1 && { fit, periodWeights: halfLife && { halfLife } }),
    };
    return Object.fromEntries(
      Object.entries(all).filter(([option]) => fields.some((field) => takes(measureNamed(field), option))),
    );
  }
}

function growthOf({ times, columns: [returns] }: Columns, log: boolean | undefined): Line {
  let level = 100;
  const grown = (value: number): number =>
    Number.isNaN(value) ? level : level * (log ? Math.exp(value) : Math.max(1 + value, 0));
  // It starts a period before the first return.
  const start = times[0] - (times[1] - times[0] || 1);
  const values = new Float64Array(returns.length + 1).fill(100);
  for (const [i, value] of returns.entries()) values[i + 1] = level = grown(value);
  return { times: [start, ...times], values };
}

const asLoss = ({ times, values }: Line): Line => ({ times, values: values.map((depth) => -Math.abs(depth)) });

async function showPath(subject: Subject, benchmarkName: string, name: string): Promise<void> {
  const {
    sample,
    benchmark,
    isDated,
    settings: { log },
  } = subject;
  const sides = benchmark ? [sample, benchmark] : [sample];
  byId("legend").replaceChildren(...(benchmark ? [name, benchmarkName] : []).map((each) => element("span", each)));
  drawLines(
    "growth",
    sides.map(({ returns }) => growthOf(returns, log)),
    { isDated, format: ratio, isGrowth: true },
  );
  const falls = sides.map(({ returns: { times, columns } }) =>
    asLoss({ times, values: drawdowns(columns[0], { log }) }),
  );
  drawLines("drawdown", falls, { isDated, format: percent, isRate: true, isLoss: true });
  const worst = await subject.worstDrawdowns();
  byId("worst").replaceChildren(...(worst.length > 0 ? worst : [["None", "", "", ""]]).map((cells) => tableRow(cells)));

  byId("calendar-view").hidden = !isDated;
  if (!isDated) return;
  const [monthly, yearly] = await Promise.all(
    (["month", "year"] as const).map((by) => subject.line("periodic", { by, measure: "totalReturn" })),
  );
  const beside: Panel | undefined =
    benchmark &&
    periodic(tableOfColumns(benchmark.returns, true) as never, { by: "year", measure: "totalReturn", log });
  showCalendar(monthly, yearly, beside && { times: (beside.dates ?? []).map(Date.parse), values: beside.data });
}

async function showRolling(subject: Subject, { measure, window: wanted }: Chosen): Promise<void> {
  const { sample, benchmark, settings, isDated } = subject;
  const entry = measureNamed(measure);
  const expands = wanted >= sample.returns.times.length;
  const window = expands ? Infinity : wanted;
  const isPossible = !obstacleUnder({ ...settings, fit: undefined, halfLife: undefined }, entry);
  const title = `${labelOf(measure)} ${unitLabelOf(measure, settings)}`.trim();
  byId("rolling-caption").textContent = isPossible
    ? `${title}, ${expands ? "since the start" : `over the last ${count(window)} returns`}`
    : `${labelOf(measure)} needs ${entry.needsYear ? "annualised figures" : "a benchmark"}`;
  byId("rolling").hidden = !isPossible;
  if (!isPossible) return;
  const lines = [await subject.line("rolling", { measure, window, skipMissing: true })];
  if (benchmark && !takes(entry, "benchmark")) {
    const {
      times,
      columns: [returns],
    } = benchmark.returns;
    lines.push({
      times,
      values: rolling(returns, {
        ...subject.optionsFor([measure], benchmark),
        measure,
        window,
        skipMissing: true,
      } as never),
    });
  }
  drawLines("rolling", lines, { isDated, format: formatOf(measure, lines[0].values), isRate: isRate(entry) });
}

export async function showSheet(chosen: Chosen): Promise<void> {
  const subject = new Subject(chosen);
  const { sample, benchmark, settings, isDated } = subject;
  const {
    returns: {
      times,
      columns: [returns],
    },
    mar,
  } = sample;
  const figures = await subject.figures();
  const name = chosen.name === "0" && chosen.loaded.main.data.names.length === 1 ? "Your series" : chosen.name;
  const benchmarkName = settings.benchmarkColumn ?? chosen.loaded.benchmark?.data.names[0] ?? "";
  byId("detail").hidden = returns.length === 0;
  if (returns.length === 0) return;
  byId("asset-name").textContent = name;
  byId("headline").textContent = percent(figures.downsideDeviation ?? Number.NaN);
  byId("headline-unit").textContent = unitLabelOf("downsideDeviation", settings);
  const [first, last] = [times[0], times[times.length - 1]].map((time) => describeTime(time + +!isDated, isDated));
  byId("span").textContent =
    `${count(returns.length)} returns, from ${first} to ${last}.${benchmark ? ` The benchmark is ${benchmarkName}, in the periods that both have.` : ""}`;

  const measures = (Object.keys(figures) as FieldName[]).filter((field) => !takes(measureNamed(field), "benchmark"));
  showRiskTable(figures, subject.benchmarkFigures(measures), settings);
  await showPath(subject, benchmarkName, name);
  await showRolling(subject, chosen);
  const perPeriod = mar === "mean" ? returns : (mar ?? 0);
  const target = typeof perPeriod === "number" ? perPeriod : meanOfPresent(perPeriod);
  showShape(returns, target, typeof mar === "object", settings);
  if (byId<HTMLDetailsElement>("by-steps").open)
    showSteps(sample, target, settings, isDated, figures.downsideDeviation ?? Number.NaN);
}
