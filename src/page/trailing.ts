/** The chosen asset's trailing periods, beside its benchmark's. */

import type { SpanName } from "../analysis/options/spans.js";
import { rowSpansOf } from "../analysis/schedule/rowSpans.js";
import { Timeframe } from "../analysis/schedule/timeframe.js";
import { formatTime } from "../data/dates.js";
import { DownsideRiskError } from "../errors.js";
import { periodStart } from "../series/calendar.js";
import { byId, element, percent, setChildren, tableRow } from "./dom.js";
import { labelOf } from "./figures.js";
import { type Pair, pairOf } from "./pair.js";
import { type Figures, Subject } from "./subject.js";

/** Each span and its heading. Returns over a year are given per year. */
const SPANS: [span: SpanName, heading: string][] = [
  ["3m", "3 months"],
  ["ytd", "Year to date"],
  ["1y", "1 year"],
  ["3y", "3 years"],
  ["5y", "5 years"],
  ["10y", "10 years"],
  ["all", "Since start"],
];

/** A year of real dates may come to a little more than 1. */
const ONE_YEAR = 1.05;

const last = SPANS.map(([span]) => span);

/** Undefined where the analysis refuses, as it does to annualise dates that follow no rule. */
async function unlessRefused<Result>(work: () => Result | Promise<Result>): Promise<Result | undefined> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof DownsideRiskError) return undefined;
    throw error;
  }
}

/** A fit or a half-life has no path, and so no total return. */
const PLAIN = { fit: undefined, halfLife: undefined, styleColumn: undefined };

const yearsOf = (subject: Subject): Promise<Figures[] | undefined> =>
  unlessRefused(() => subject.rows("summary", { last, annualize: true, measures: ["years"] }, PLAIN));

const totalsOf = (subject: Subject): Promise<Figures[]> =>
  subject.rows("summary", { last, measures: ["totalReturn", "maxDrawdown"] }, PLAIN);

/** Resampling would move the ends of the spans in a pair's table, so this one has the finest periods. */
function finestPair({ whole, held, name }: Subject): Pair | undefined {
  return pairOf(new Subject({ ...whole, settings: { ...whole.settings, resample: undefined } }, held, name));
}

export async function showTrailing(subject: Subject, given: Pair | undefined): Promise<void> {
  const { isDated, settings } = subject.study;
  byId("trailing-view").hidden = !isDated;
  if (!isDated) return;
  const pair = given && settings.resample ? await unlessRefused(() => finestPair(subject)) : given;
  const totals = await totalsOf(subject);
  const years = (await yearsOf(subject))?.map((row) => row.years ?? 0) ?? [];
  const isPerYear = last.map((_, span) => years[span] > ONE_YEAR);
  // The benchmark has figures only for the same time, and so for the same years.
  const returnsOf = (own: Figures[]): number[] =>
    own.map(({ totalReturn = Number.NaN }, span) =>
      isPerYear[span] ? (1 + totalReturn) ** (1 / years[span]) - 1 : totalReturn,
    );
  const returns = returnsOf(totals);
  const rowSpans = rowSpansOf(new Timeframe({ ...settings, last }, subject.loaded.main.data, undefined));
  const rows: [field: string, label: string, values: number[]][] = [["return", "Return", returns]];
  let beside = returns;
  if (pair) {
    const all = returnsOf(await totalsOf(pair.benchmark));
    beside = all.map((value, span) => (pair.lacks(rowSpans[span].from, rowSpans[span].to) ? Number.NaN : value));
    if (!beside.every(Number.isNaN))
      rows.push(
        ["benchmark", "Benchmark", beside],
        ["difference", "Difference", returns.map((value, span) => value - beside[span])],
      );
  }
  rows.push(["maxDrawdown", labelOf("maxDrawdown"), totals.map(({ maxDrawdown = Number.NaN }) => maxDrawdown)]);

  const shown = [...last.keys()].filter((span) => !Number.isNaN(returns[span]));
  const headings = shown.map((span) => {
    const cell = element("th", [`${SPANS[span][1]} `, element("small", isPerYear[span] ? "a year" : "in all")]);
    cell.dataset.span = last[span];
    return cell;
  });
  const lines = rows.map(([field, label, values]) =>
    tableRow([label, ...shown.map((span) => percent(values[span]))], field),
  );
  setChildren("trailing", [element("thead", [element("tr", [element("th"), ...headings])]), element("tbody", lines)]);
  const isPartial = shown.some((span) => Number.isNaN(beside[span]));
  const end = formatTime(periodStart("day", rowSpans[0].to));
  byId("trailing-note").textContent =
    `To ${end}.${isPartial ? " The benchmark has no figure for a period that it does not cover." : ""}`;
}
