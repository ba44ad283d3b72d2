/** The fact sheet of the chosen asset. What stands beside its benchmark's figures covers the same dates. */

import { BENCHMARK_OPTIONS, isRate, obstacleUnder } from "../analysis/options/fields.js";
import { has } from "../analysis/options/settings.js";
import type { Settings } from "../analysis/options/table.js";
import { countBefore, describeTime } from "../data/dates.js";
import { meanOfPresent } from "../data/series.js";
import { type FieldName, type MeasureName, measureNamed } from "../measures/catalog.js";
import { takes } from "../measures/compatibility.js";
import { periodStart } from "../series/calendar.js";
import { showCalendar } from "./calendar.js";
import { drawLines, type Line } from "./charts.js";
import { byId, count, element, percent, ratio, setChildren, tableRow } from "./dom.js";
import { countOfReturns, formatOf, formatOfMoments, labelOf, unitLabelOf, withUnit } from "./figures.js";
import { benchmarkNameOf, type Pair } from "./pair.js";
import { showRiskTable } from "./riskTable.js";
import { showShape } from "./shape.js";
import { showSteps } from "./steps.js";
import type { Figures, Subject } from "./subject.js";
import { showTrailing } from "./trailing.js";

export interface RollingChart {
  measure: MeasureName & FieldName;
  window: number;
}

/** The figures that open the sheet. */
const HEADLINES: FieldName[] = ["compoundReturn", "downsideDeviation", "maxDrawdown", "sortinoRatio", "volatility"];

/** The settings, with the period that one of its returns covers where the dates tell. */
const settingsOf = ({ study, times }: Subject): Settings => withUnit(study, times);

/** Such as "120 monthly returns, from 1997-01-31 to 2006-12-31". */
function spanOfReturns(subject: Subject): string {
  const { times } = subject;
  const { isDated, timeline } = subject.study;
  const [first, last] = [times[0], times[times.length - 1]].map((time) =>
    describeTime(isDated ? time : time - timeline[0] + 1, isDated),
  );
  return `${countOfReturns(times.length, settingsOf(subject))}, from ${first} to ${last}`;
}

function showHeadlines(figures: Figures, settings: Settings): void {
  const tiles = HEADLINES.filter((field) => field in figures).map((field) => {
    const values = Float64Array.of(figures[field] as number);
    const text = isRate(measureNamed(field)) ? percent(values[0]) : ratio(values[0]);
    const value = element("strong", text);
    if (field === "downsideDeviation") value.id = "headline";
    return element("li", [element("span", labelOf(field)), value, element("small", unitLabelOf(field, settings))]);
  });
  setChildren("headlines", tiles);
}

/** The benchmark's line starts from where the asset's stood then. */
function fromLevelOf(own: Line, beside: Line): Line {
  const level = own.values[Math.max(countBefore(Float64Array.from(own.times), beside.times[1]) - 1, 0)];
  return { times: beside.times, values: beside.values.map((value) => (value * level) / 100) };
}

async function showPath(subject: Subject, pair: Pair | undefined, names: string[]): Promise<void> {
  const { isDated } = subject.study;
  const { growth } = subject;
  const legend = pair ? [element("span", names[0], "series-0"), element("span", names[1], "benchmark")] : [];
  byId("legend").replaceChildren(...legend);
  const grown = pair ? [growth, fromLevelOf(growth, pair.benchmark.growth)] : [growth];
  drawLines("growth", grown, { isDated, format: ratio, isGrowth: true, names });
  const falls = await Promise.all(
    [subject, ...(pair ? [pair.benchmark] : [])].map((each) => each.line("drawdowns", {})),
  );
  drawLines("drawdown", falls, { isDated, format: percent, isRate: true, isLoss: true, names });
}

async function showWorstFalls(subject: Subject): Promise<void> {
  type Fall = Record<"depth" | "start" | "trough" | "recovery" | "length" | "days", number>;
  const falls = await subject.rows<Fall>("drawdowns", { top: 5, durations: true });
  const moment = formatOfMoments(subject.study.isDated ? "dates" : "periods");
  const { resample: unit = "period" } = settingsOf(subject);
  const rows = falls.map(({ depth, start, trough, recovery, length, days }) => {
    const periods = unit === "day" ? Math.round(days) : length;
    const lasted = `${count(periods)} ${unit}${periods === 1 ? "" : "s"}`;
    return [
      percent(depth),
      moment(start),
      moment(trough),
      Number.isNaN(recovery) ? "not yet" : moment(recovery),
      lasted,
    ];
  });
  setChildren(
    "worst",
    (rows.length > 0 ? rows : [["None", "", "", "", ""]]).map((cells) => tableRow(cells)),
  );
}

async function showMonths(subject: Subject, pair: Pair | undefined): Promise<void> {
  byId("calendar-view").hidden = !subject.study.isDated;
  if (!subject.study.isDated) return;
  const totalsBy = (of: Subject, by: "month" | "year"): Promise<Line> =>
    of.line("periodic", { by, measure: "totalReturn" });
  const years = pair && (await totalsBy(pair.benchmark, "year"));
  const isPartial = (end: number): boolean =>
    Boolean(pair?.lacks(periodStart("year", end), periodStart("year", end, 1) - 1));
  const whole = years && {
    ...years,
    values: years.values.map((value, i) => (isPartial(years.times[i]) ? Number.NaN : value)),
  };
  showCalendar(await totalsBy(subject, "month"), await totalsBy(subject, "year"), whole);
}

async function showTable(subject: Subject, pair: Pair | undefined, figures: Figures): Promise<void> {
  const isCut = pair !== undefined && (pair.lacks() || pair.asset.times.length !== subject.times.length);
  // The measures against the benchmark cover the shared periods in any case.
  const own = isCut ? { ...figures, ...(await pair.asset.figures()) } : figures;
  byId("table-note").textContent = isCut
    ? `Both columns cover only what the two share: ${spanOfReturns(pair.asset)}.`
    : "";
  showRiskTable(own, await pair?.benchmark.figures(), settingsOf(pair?.asset ?? subject));
}

async function showRolling(
  subject: Subject,
  pair: Pair | undefined,
  { measure, window: wanted }: RollingChart,
  names: string[],
): Promise<void> {
  const settings = settingsOf(subject);
  const entry = measureNamed(measure);
  const expands = wanted >= subject.times.length;
  const window = expands ? Infinity : wanted;
  const isPossible = !obstacleUnder({ ...settings, fit: undefined, halfLife: undefined }, entry);
  const title = `${labelOf(measure)} ${unitLabelOf(measure, settings)}`.trim();
  byId("rolling-caption").textContent = isPossible
    ? `${title}, ${expands ? "since the start" : `over the last ${countOfReturns(window, settings)}`}`
    : `${labelOf(measure)} needs ${entry.needsYear ? "annualised figures" : "a benchmark"}`;
  byId("rolling").hidden = !isPossible;
  if (!isPossible) return;
  // Its windows would cover other dates where it starts later, or has fewer returns.
  const isAlike =
    pair &&
    settingsOf(pair.asset).resample === settings.resample &&
    !(expands && pair.lacks(-Infinity, pair.asset.times[0]));
  const sides = isAlike && !takes(entry, "benchmark") ? [subject, pair.benchmark] : [subject];
  const lines = await Promise.all(sides.map((side) => side.line("rolling", { measure, window, skipMissing: true })));
  const look = {
    isDated: subject.study.isDated,
    format: formatOf(measure, lines[0].values),
    isRate: isRate(entry),
    names,
  };
  drawLines("rolling", lines, look);
}

export async function showSheet(subject: Subject, pair: Pair | undefined, chart: RollingChart): Promise<void> {
  const loaded = subject.whole;
  const { sample } = subject;
  const { isDated } = subject.study;
  const [returns] = sample.returns.columns;
  byId("detail").hidden = returns.length === 0;
  if (returns.length === 0) return;
  const settings = settingsOf(subject);

  const figures = await subject.figures();
  const name = subject.name === "0" && loaded.main.data.names.length === 1 ? "Your series" : subject.name;
  const names = [name, benchmarkNameOf(loaded)];
  const covered = pair?.lacks() ? `, with which it shares ${spanOfReturns(pair.asset)}` : "";
  const beside = pair ? `The benchmark is ${names[1]}${covered}.` : `It has no period in common with ${names[1]}.`;
  byId("asset-name").textContent = name;
  byId("span").textContent = `${spanOfReturns(subject)}. ${has(settings, ...BENCHMARK_OPTIONS) ? beside : ""}`.trim();
  showHeadlines(figures, settings);
  await showPath(subject, pair, names);
  await showTrailing(subject, pair);
  await showWorstFalls(subject);
  await showTable(subject, pair, figures);
  await showMonths(subject, pair);
  await showRolling(subject, pair, chart, names);

  const { mar } = sample;
  const perPeriod = mar === "mean" ? returns : (mar ?? 0);
  const target = typeof perPeriod === "number" ? perPeriod : meanOfPresent(perPeriod);
  showShape(returns, target, typeof mar === "object", settings);
  if (byId<HTMLDetailsElement>("by-steps").open)
    showSteps(sample, target, settings, isDated, figures.downsideDeviation ?? Number.NaN);
}
