/** The efficient frontier over the assets, and the holdings of one portfolio on it. */

import { alignedPanel } from "../analysis/commands/jointPanel.js";
import type { Loaded } from "../analysis/input/load.js";
import type { Settings } from "../analysis/options/table.js";
import { Study } from "../analysis/study.js";
import type { efficientFrontier, Panel } from "../index.js";
import { createPool } from "../parallel/web.js";
import { byId, count, percent, ratio, tableRow } from "./dom.js";
import { countOfReturns, unitLabelOf, withUnit } from "./figures.js";
import { drawSpots } from "./scatter.js";
import { inControls } from "./wording.js";

const MOST_ASSETS = 2000;
const LISTED = 60;

const pool = createPool({ threads: 1 });
const [largest, choice] = ["largest", "choice"].map((id) => byId<HTMLInputElement>(id));

/** `scope` is the same until the results are cleared. */
let wanted: { loaded: Loaded; scope: object } | undefined;
let shown:
  | {
      names: readonly string[];
      unit: string;
      settings: Settings;
      warnings: string[];
      points: ReturnType<typeof efficientFrontier<Panel>>;
      assets: { risk: Float64Array; mean: Float64Array };
    }
  | undefined;
let isStale = false;
let isBusy = false;

function say(text: string): void {
  byId("portfolio-status").textContent = text;
  byId("optimal").hidden = text === "";
  byId("frontier-view").hidden = shown === undefined;
}

function draw(): void {
  if (!shown) return;
  const { names, unit, settings, warnings, points, assets } = shown;
  const chosen = points[Number(choice.value)];
  const { weights, contributions, expectedReturn, downsideDeviation, sortinoRatio, observations } = chosen;
  const held = [...names.keys()].filter((asset) => weights[asset] > 1e-9).sort((a, b) => weights[b] - weights[a]);
  say(
    `${count(held.length)} of ${count(names.length)} assets held. Return ${percent(expectedReturn)} and downside deviation ${percent(downsideDeviation)} ${unit}, Sortino ratio ${ratio(sortinoRatio)}, within the ${countOfReturns(observations, settings)} that all have. ${warnings.join(" ")}`,
  );
  const rows = held
    .slice(0, LISTED)
    .map((asset) => tableRow([names[asset], percent(weights[asset]), percent(contributions[asset])]));
  byId("holdings").replaceChildren(
    ...rows,
    ...(held.length > LISTED ? [tableRow([`${held.length - LISTED} more`, "…", "…"], "quiet")] : []),
  );
  const spot = (point: typeof chosen, name: string) => ({
    name,
    risk: point.downsideDeviation,
    mean: point.expectedReturn,
  });
  drawSpots(
    "frontier",
    [`Downside deviation ${unit}`, `Mean return ${unit}`],
    names.map((name, asset) => ({ name, risk: assets.risk[asset], mean: assets.mean[asset] })),
    spot(chosen, "Chosen portfolio"),
    points.map((point) => spot(point, "Frontier")),
  );
}

async function solve(loaded: Loaded): Promise<typeof shown> {
  const study = new Study(loaded, loaded.settings);
  if (study.assets.length < 2 || study.assets.length > MOST_ASSETS)
    throw new Error(`This view takes 2 to ${count(MOST_ASSETS)} assets.`);
  const { panel, mar, periodsPerYear, times } = alignedPanel(study);
  study.report();
  const warnings = study.messages.warnings.filter(({ code }) => code === "CALENDARS").map(inControls);
  const options = { mar, periodsPerYear };
  const maxWeight = Math.max(Number(largest.value) / 100, 1 / panel.assets);
  byId("largest-value").textContent = percent(maxWeight);
  const points = await pool.efficientFrontier(panel, { ...options, maxWeight });
  const { downsideDeviation: risk, mean } = await pool.downsideSummary(panel, options);
  return {
    names: panel.names,
    warnings,
    settings: withUnit(study, times),
    unit: unitLabelOf("downsideDeviation", withUnit(study, times)),
    points,
    assets: { risk, mean: mean.map((each) => each * (periodsPerYear ?? 1)) },
  };
}

/** Solves for the latest request, one solve at a time. Aborting would stop the worker, and starve a moving slider. */
async function follow(): Promise<void> {
  isStale = true;
  if (isBusy) return;
  isBusy = true;
  while (isStale && wanted) {
    isStale = false;
    const { loaded, scope } = wanted;
    const outcome = await solve(loaded).catch((error: Error) => error);
    if (wanted?.scope !== scope) continue;
    shown = outcome instanceof Error ? undefined : outcome;
    if (outcome instanceof Error) say(inControls(outcome));
    draw();
  }
  isBusy = false;
}

export function showPortfolio(loaded: Loaded): void {
  wanted = { loaded, scope: wanted?.scope ?? {} };
  void follow();
}

export function clearPortfolio(): void {
  wanted = undefined;
  shown = undefined;
  say("");
}

largest.addEventListener("input", () => void follow());
choice.addEventListener("input", draw);
