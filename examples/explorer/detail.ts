/** The chosen asset: its charts, and its downside deviation worked out step by step. */
import { downsideSummary, fitDistribution, type Panel } from "downside-risk";
import type { Pool } from "downside-risk/parallel";
import { drawHistogram, drawRolling } from "./charts.js";
import { byId, count, element, percent, small, tableRow } from "./dom.js";
import type { Settings } from "./forms.js";

const LISTED_PERIODS = 300;

function listPeriods(returns: Float64Array, dates: readonly string[] | undefined, target: number): void {
  const rows: HTMLElement[] = [];
  for (let period = 0; period < returns.length && rows.length <= LISTED_PERIODS; period++) {
    if (Number.isNaN(returns[period])) continue;
    const shortfall = Math.max(target - returns[period], 0);
    const cells = [
      dates?.[period] ?? String(period + 1),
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
  target: number,
  { mar, method, periodsPerYear, fit }: Settings,
  result: number,
): void {
  const { observations, downsideFrequency, downsideVariance } = downsideSummary(returns, { mar });
  const shortfalls = Math.round(downsideFrequency * observations);
  const divisor = method === "full" ? observations : shortfalls;
  const squares = downsideVariance * observations;
  const variance = shortfalls === 0 ? 0 : squares / divisor;
  const root = Math.sqrt(variance);
  const steps = [
    [
      "Shortfalls",
      `${count(shortfalls)} of ${count(observations)} returns lie below the target of ${percent(target)}.`,
    ],
    ["Squares", "Each shortfall is squared; other periods count as 0."],
    ["Sum", `The squares add up to ${small(squares)}.`],
    ["Divisor", `Over ${count(divisor)} ${method === "full" ? "periods" : "shortfalls"}, that is ${small(variance)}.`],
    ["Root", `Its square root is ${percent(root)} per period.`],
  ];
  if (periodsPerYear)
    steps.push(["Annualised", `Times √${periodsPerYear}, that is ${percent(root * Math.sqrt(periodsPerYear))}.`]);
  if (fit) steps.push(["Fitted", `The same steps over the ${fit} distribution give ${percent(result)}.`]);
  const shown = observations > 0 ? steps : [["No returns", "This asset has no observations."]];
  byId("steps").replaceChildren(
    ...shown.map(([title, text]) => element("li", [element("strong", `${title}. `), text])),
  );
}

let drawing: AbortController | undefined;

export async function showDetail(panel: Panel, asset: number, settings: Settings, pool: Pool): Promise<void> {
  const { mar, method, periodsPerYear, fit } = settings;
  const returns = panel.column(asset);
  const { mean, downsideDeviation } = downsideSummary(returns, { mar, method, periodsPerYear, fit });
  const target = mar === "mean" ? mean : mar;
  byId("detail").hidden = false;
  byId("asset-name").textContent = panel.assets === 1 && panel.names[0] === "0" ? "Your series" : panel.names[asset];
  byId("headline").textContent = percent(downsideDeviation);
  byId("histogram-caption").textContent = `Returns: shortfalls in red, ${fit ?? "normal"} density as a line`;
  drawHistogram(
    returns.filter((value) => !Number.isNaN(value)),
    target,
    fitDistribution(returns, { fit: fit ?? "normal" }).pdf,
  );
  listSteps(returns, target, settings, downsideDeviation);
  listPeriods(returns, panel.dates, target);

  drawing?.abort();
  drawing = new AbortController();
  const { signal } = drawing;
  const expands = settings.window >= panel.periods;
  const window = expands ? Infinity : settings.window;
  const minPeriods = expands ? 1 : Math.ceil(0.75 * window);
  try {
    drawRolling(await pool.rolling(returns, { mar, method, periodsPerYear, window, minPeriods, signal }), panel.dates);
  } catch (error) {
    if (!signal.aborted) throw error;
  }
  byId("rolling-caption").textContent =
    `Observed downside deviation ${expands ? "since the start" : `over the last ${window} periods`}`;
}
