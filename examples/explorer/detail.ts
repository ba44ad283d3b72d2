/** The chosen asset: its charts, and its downside deviation worked out step by step. */
import { downsideSummary, fitDistribution } from "downside-risk";
import type { Analysis, PreparedSample } from "downside-risk/analysis";
import type { Pool } from "downside-risk/parallel";
import { drawHistogram, drawRolling } from "./charts.js";
import { byId, count, element, percent, small, tableRow } from "./dom.js";
import type { Settings } from "./forms.js";

const LISTED_PERIODS = 300;

function listPeriods(
  returns: Float64Array,
  dates: readonly string[] | undefined,
  targetAt: (period: number) => number,
): void {
  const rows: HTMLElement[] = [];
  for (let period = 0; period < returns.length && rows.length <= LISTED_PERIODS; period++) {
    const shortfall = Math.max(targetAt(period) - returns[period], 0);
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
  target: string,
  { mar, method, periodsPerYear, fit }: Omit<PreparedSample, "returns"> & Pick<Settings, "method" | "fit">,
  result: number,
): void {
  const { observations, downsideFrequency, downsideVariance } = downsideSummary(returns, { mar });
  const shortfalls = Math.round(downsideFrequency * observations);
  const divisor = method === "full" ? observations : shortfalls;
  const squares = downsideVariance * observations;
  const variance = shortfalls === 0 ? 0 : squares / divisor;
  const root = Math.sqrt(variance);
  const steps = [
    ["Shortfalls", `${count(shortfalls)} of ${count(observations)} returns lie below ${target}.`],
    ["Squares", "Each shortfall is squared; other periods count as 0."],
    ["Sum", `The squares add up to ${small(squares)}.`],
    ["Divisor", `Over ${count(divisor)} ${method === "full" ? "periods" : "shortfalls"}, that is ${small(variance)}.`],
    ["Root", `Its square root is ${percent(root)} per period.`],
  ];
  if (periodsPerYear)
    steps.push([
      "Annualised",
      `Times √${Number(periodsPerYear.toFixed(1))}, that is ${percent(root * Math.sqrt(periodsPerYear))}.`,
    ]);
  if (fit) steps.push(["Fitted", `The same steps over the ${fit} distribution give ${percent(result)}.`]);
  const shown = observations > 0 ? steps : [["No returns", "This asset has no observations."]];
  byId("steps").replaceChildren(
    ...shown.map(([title, text]) => element("li", [element("strong", `${title}. `), text])),
  );
}

let drawing: AbortController | undefined;

export async function showDetail(analysis: Analysis, asset: number, settings: Settings, pool: Pool): Promise<void> {
  const [{ names }, { method, fit }] = [analysis, settings];
  const { returns: panel, mar, periodsPerYear } = analysis.sample([names[asset]]);
  const returns = panel.data;
  const { mean, downsideDeviation } = downsideSummary(returns, { mar, method, periodsPerYear, fit });
  const series = typeof mar === "object" ? mar : undefined;
  const target = mar === "mean" ? mean : typeof mar === "number" ? mar : 0;
  // Against a column, the histogram shows each return less its own target.
  const drawn = returns.map((value, period) => value - (series?.[period] ?? 0));
  byId("detail").hidden = false;
  byId("asset-name").textContent = names.length === 1 && names[0] === "0" ? "Your series" : names[asset];
  byId("headline").textContent = percent(downsideDeviation);
  byId("histogram-caption").textContent =
    `Returns${series ? " less their targets" : ""}: shortfalls in red, ${fit ?? "normal"} density as a line`;
  drawHistogram(drawn, target, fitDistribution(drawn, { fit: fit ?? "normal" }).pdf);
  listSteps(
    returns,
    series ? "their targets" : `the target of ${percent(target, 3)}`,
    { mar, method, periodsPerYear, fit },
    downsideDeviation,
  );
  listPeriods(returns, panel.dates, (period) => series?.[period] ?? target);

  drawing?.abort();
  drawing = new AbortController();
  const { signal } = drawing;
  const expands = settings.window >= drawn.length;
  const window = expands ? Infinity : settings.window;
  try {
    drawRolling(await pool.rolling(returns, { mar, method, periodsPerYear, window, signal }), panel.dates);
  } catch (error) {
    if (!signal.aborted) throw error;
  }
  byId("rolling-caption").textContent =
    `Observed downside deviation ${expands ? "since the start" : `over the last ${window} returns`}`;
}
