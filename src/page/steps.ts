/** The chosen asset's downside deviation, worked out step by step. */

import type { Settings } from "../analysis/options/table.js";
import type { Sample } from "../analysis/samples/sample.js";
import { formatTime } from "../data/dates.js";
import { downsideSummary } from "../measures/downsideSummary.js";
import { byId, count, element, percent, small, tableRow } from "./dom.js";

const LISTED_PERIODS = 300;

function listPeriods(
  returns: Float64Array,
  times: Float64Array | undefined,
  targetAt: (period: number) => number,
): void {
  const rows: HTMLElement[] = [];
  for (let period = 0; period < returns.length && rows.length <= LISTED_PERIODS; period++) {
    const shortfall = Math.max(targetAt(period) - returns[period], 0);
    const cells = [
      times ? formatTime(times[period]) : String(period + 1),
      percent(returns[period]),
      shortfall ? percent(shortfall) : "0",
      small(shortfall ** 2),
    ];
    rows.push(
      rows.length < LISTED_PERIODS
        ? tableRow(cells, shortfall ? "short" : "quiet")
        : tableRow(["and so on", "…", "…", "…"], "quiet"),
    );
  }
  byId("periods").replaceChildren(...rows);
}

function listSteps(
  returns: Float64Array,
  target: string,
  { mar, periodsPerYear }: Sample,
  { method = "full", fit, ddof = 0, halfLife, resample }: Settings,
  result: number,
): void {
  const { observations, downsideFrequency, downsideVariance } = downsideSummary(returns, { mar });
  const shortfalls = Math.round(downsideFrequency * observations);
  const divisor = (method === "full" ? observations : shortfalls) - ddof;
  const squares = downsideVariance * observations;
  const variance = shortfalls === 0 ? 0 : squares / divisor;
  const root = Math.sqrt(variance);
  const steps = [
    ["Shortfalls", `${count(shortfalls)} of ${count(observations)} returns lie below ${target}.`],
    ["Squares", "Each shortfall is squared; other periods count as 0."],
    ["Sum", `The squares add up to ${small(squares)}.`],
    ["Divisor", `Over ${count(divisor)} ${method === "full" ? "periods" : "shortfalls"}, that is ${small(variance)}.`],
    ["Root", `Its square root is ${percent(root)} per ${resample ?? "period"}.`],
  ];
  if (periodsPerYear)
    steps.push([
      "Annualised",
      `Times √${Number(periodsPerYear.toFixed(1))}, that is ${percent(root * Math.sqrt(periodsPerYear))}.`,
    ]);
  if (halfLife) steps.push(["Weighted", `The same steps with more weight on later periods give ${percent(result)}.`]);
  if (fit) steps.push(["Fitted", `The same steps over the ${fit} distribution give ${percent(result)}.`]);
  const shown = observations > 0 ? steps : [["No returns", "This asset has no observations."]];
  byId("steps").replaceChildren(
    ...shown.map(([title, text]) => element("li", [element("strong", `${title}. `), text])),
  );
}

/** `target` stands for each period's where that is not a series. */
export function showSteps(sample: Sample, target: number, settings: Settings, isDated: boolean, result: number): void {
  const { mar } = sample;
  const { times } = sample.returns;
  const [returns] = sample.returns.columns;
  const series = typeof mar === "object" ? mar : undefined;
  listSteps(returns, series ? "their targets" : `the target of ${percent(target, 3)}`, sample, settings, result);
  listPeriods(returns, isDated ? times : undefined, (period) => series?.[period] ?? target);
}
