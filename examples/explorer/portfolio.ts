/** The efficient frontier over the assets, and the holdings of one portfolio on it. */
import type { efficientFrontier, Panel } from "downside-risk";
import { createPool } from "downside-risk/parallel";
import { drawFrontier } from "./charts.js";
import { byId, count, percent, ratio, tableRow } from "./dom.js";
import type { Settings } from "./forms.js";
import { type Prepared, withRows } from "./prepare.js";

const MOST_ASSETS = 2000;
const LISTED = 60;

const pool = createPool({ threads: 1 });
const [largest, choice] = ["largest", "choice"].map((id) => byId<HTMLInputElement>(id));

let wanted: { prepared: Prepared; settings: Settings } | undefined;
let shown:
  | {
      names: readonly string[];
      unit: string;
      points: ReturnType<typeof efficientFrontier<Panel>>;
      assets: { risk: Float64Array; mean: Float64Array };
    }
  | undefined;
let complete: { source: Panel; kept: boolean[]; panel: Panel } | undefined;
let [isStale, isBusy] = [false, false];

function say(text: string): void {
  byId("portfolio-status").textContent = text;
  byId("frontier-view").hidden = shown === undefined;
}

function draw(): void {
  if (!shown) return;
  const { names, unit, points, assets } = shown;
  const chosen = points[Number(choice.value)];
  const { weights, contributions, expectedReturn, downsideDeviation, sortinoRatio, observations } = chosen;
  const held = [...names.keys()].filter((asset) => weights[asset] > 1e-9).sort((a, b) => weights[b] - weights[a]);
  say(
    `${count(held.length)} of ${count(names.length)} assets held. Return ${percent(expectedReturn)} and downside deviation ${percent(downsideDeviation)} ${unit}, Sortino ratio ${ratio(sortinoRatio)}, within the ${count(observations)} periods that all have.`,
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
  drawFrontier(
    names.map((name, asset) => ({ name, risk: assets.risk[asset], mean: assets.mean[asset] })),
    points.map((point) => spot(point, "Frontier")),
    spot(chosen, "Chosen portfolio"),
  );
}

async function solve(
  { panel: source, mar: given, periodsPerYear, years }: Prepared,
  { rate }: Settings,
): Promise<typeof shown> {
  if (source.assets < 2 || source.assets > MOST_ASSETS)
    throw new Error(`This view takes 2 to ${count(MOST_ASSETS)} assets.`);
  if (complete?.source !== source) {
    const columns = source.names.map((name) => source.column(name));
    const kept = Array.from(columns[0], (_, period) => columns.every((column) => !Number.isNaN(column[period])));
    complete = { source, kept, panel: withRows(source, source.names, (period) => kept[period]) };
  }
  const { kept, panel } = complete;
  // Assets share only the dates of the one that has the fewest in a year.
  const perYear = years?.reduce((fewest, each) => Math.min(fewest, each || Infinity), Infinity) ?? 1;
  const mar =
    given instanceof Float64Array
      ? given.filter((_, period) => kept[period])
      : typeof given === "object"
        ? rate / perYear
        : given;
  const options = { mar, periodsPerYear: periodsPerYear && perYear };
  const maxWeight = Math.max(Number(largest.value) / 100, 1 / panel.assets);
  byId("largest-value").textContent = percent(maxWeight);
  const points = await pool.efficientFrontier(panel, { ...options, maxWeight });
  const { downsideDeviation: risk, mean } = await pool.downsideSummary(panel, options);
  return {
    names: panel.names,
    unit: periodsPerYear ? "a year" : "per period",
    points,
    assets: { risk, mean: mean.map((each) => each * (options.periodsPerYear ?? 1)) },
  };
}

/** One solve at a time, and then the latest wish. An abort would cost the worker, and a slider would then never see a result. */
async function follow(): Promise<void> {
  isStale = true;
  if (isBusy) return;
  isBusy = true;
  while (isStale && wanted) {
    isStale = false;
    const { prepared, settings } = wanted;
    const outcome = await solve(prepared, settings).catch((error: Error) => error);
    if (wanted?.prepared.panel !== prepared.panel) continue;
    shown = outcome instanceof Error ? undefined : outcome;
    if (outcome instanceof Error) say(outcome.message);
    draw();
  }
  isBusy = false;
}

export function showPortfolio(prepared: Prepared, settings: Settings): void {
  if (wanted?.prepared.panel !== prepared.panel) clearPortfolio();
  wanted = { prepared, settings };
  void follow();
}

export function clearPortfolio(): void {
  [wanted, shown] = [undefined, undefined];
  say("");
}

largest.addEventListener("input", () => void follow());
choice.addEventListener("input", draw);
