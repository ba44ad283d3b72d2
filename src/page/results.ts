/** From what was read and the forms to all that the page shows. It runs the same commands as the terminal does. */

import { type Loaded, load } from "../analysis/input/load.js";
import { checkTogether, merged, readEach } from "../analysis/options/settings.js";
import type { SummaryName } from "../analysis/options/summaryFields.js";
import { fieldNamed } from "../analysis/options/summaryFields.js";
import type { Settings } from "../analysis/options/table.js";
import { ALL_OPTIONS } from "../analysis/options/table.js";
import { captionOf, isAnnualised, tailCaption } from "../analysis/output/caption.js";
import { type Outcome, run } from "../analysis/run.js";
import { ERROR_MEASURES } from "../inference/influence.js";
import type { FieldName } from "../measures/catalog.js";
import { takes } from "../measures/compatibility.js";
import { AssetTable } from "./assetTable.js";
import { drawSpots, type Spot } from "./charts.js";
import { byId, count, element } from "./dom.js";
import { unitLabelOf } from "./figures.js";
import { chosenFields, errorOptions, field, optionGroups } from "./forms.js";
import { clearPortfolio, showPortfolio } from "./portfolio.js";
import { type Chosen, showSheet } from "./sheet.js";
import { inControls } from "./wording.js";
import type { Work } from "./work.js";

/** The delay before slow work starts, so that a slider which is still moving does not start it. */
const CALM_MS = 200;

export const table = new AssetTable(byId("assets"), () => void showChosen().catch(showError));

/** What the results on show were computed from. */
let current: (Outcome & { spots: Spot[]; loaded: Loaded }) | undefined;

function showMessages(messages: readonly { message: string }[], className = ""): void {
  byId("messages").replaceChildren(...messages.map((message) => element("li", inControls(message), className)));
}

/** Clears the results, so that those of other data or settings never stay on show. */
export function clearResults(status: string): void {
  current = undefined;
  clearPortfolio();
  showMessages([]);
  for (const id of ["assets", "detail", "scatter-view"]) byId(id).hidden = true;
  byId<HTMLButtonElement>("download").disabled = true;
  byId("scope").textContent = "";
  byId("status").textContent = status;
}

export function showError(error: Error): void {
  clearResults("There is no result. The message above says why.");
  showMessages([error], "error");
}

export async function showChosen(): Promise<void> {
  if (!current) return;
  const { loaded, held, spots } = current;
  byId("scatter-view").hidden = spots.length < 2;
  if (spots.length > 1) drawSpots("scatter", spots, spots[table.selected]);
  const measure = field("measure").value as Chosen["measure"];
  const window = Math.max(Math.round(Number(field("window").value)), 0) || Infinity;
  await showSheet({ loaded, held, name: table.selectedName, measure, window });
}

/** What a report came with, and what the forms said of that. */
export interface Origin {
  settings: Settings;
  groups: object[];
}

/** A report's own settings, with those that the reader has changed in the forms laid over them. */
function settingsOf(origin: Origin): Settings | undefined {
  const isSame = (group: object, was: object = {}): boolean =>
    Object.entries(group).every(([name, value]) => value === Object(was)[name]);
  const changed = optionGroups(origin.settings)?.filter((group, i) => !isSame(group, origin.groups[i]));
  if (!changed) return undefined;
  const { se, seMethod, interval, measures, measure, window, ...own } = origin.settings;
  const settings = merged(own, readEach(Object.assign({}, ...changed), ALL_OPTIONS, "the page"));
  checkTogether(settings);
  return settings;
}

/** Computes the table and the chart's points in one call, and drops the columns that only the chart needs. */
async function summarise(
  loaded: Loaded,
  shown: SummaryName[],
  options: Settings,
): Promise<NonNullable<typeof current>> {
  const { settings } = loaded;
  const gain: FieldName = settings.fit || settings.halfLife ? "mean" : "compoundReturn";
  const outcome = await run("summary", { ...options, measures: [...shown, "downsideDeviation", gain] }, loaded);
  const { labels, columns } = outcome.result;
  const [risks, means] = ["downsideDeviation", gain].map(
    (name) => columns.find(({ path }) => path[0] === name)?.values ?? [],
  );
  byId("scatter-caption").textContent =
    `${gain === "mean" ? "Mean" : "Compound"} return ${unitLabelOf(gain, settings)} (up) against downside deviation ${isAnnualised(loaded) ? "a year" : "per period"} (across), each over its own history`;
  const isShown = ({ path }: { path: string[] }): boolean =>
    shown.some((name) => name === path[Math.min(path.length - 1, 1)]);
  return {
    ...outcome,
    loaded,
    result: { ...outcome.result, columns: columns.filter(isShown) },
    spots: labels.map((name, row) => ({ name: String(name), risk: risks[row], mean: means[row] })),
  };
}

/** What was read, with the yields and the benchmark that the forms name. Undefined while a field is invalid. */
export function underSettings(read: Loaded, origin: Origin): Promise<Loaded> | undefined {
  const settings = settingsOf(origin);
  return settings && load(read.main.input, settings, read.platform, read);
}

export async function showResults(loaded: Loaded, origin: Origin, { signal, stage }: Work): Promise<void> {
  const { settings } = loaded;
  const shown = chosenFields(settings);
  const found = await summarise(loaded, shown, { signal, onProgress: stage("Measures") });
  signal.throwIfAborted();
  current = found;
  showMessages(found.study.messages.warnings);
  table.show(found.result, settings);
  const tails = shown.some((name) => takes(fieldNamed(name), "level")) ? ` ${tailCaption(found.study)}` : "";
  byId("scope").textContent = captionOf(found.study, "0", { joiner: ", over " }) + tails;
  byId<HTMLButtonElement>("download").disabled = false;
  const size = `${count(found.spots.length)} ${found.spots.length === 1 ? "asset" : "assets"}, ${count(found.study.timeline.length)} periods.`;
  const errors = errorOptions(origin.settings);
  const variants = [settings.method === "subset", settings.fit, settings.halfLife, settings.ddof];
  const hasErrors = !variants.some(Boolean) && settings.riskFree === undefined;
  const wantsErrors = errors !== undefined && shown.some((name) => ERROR_MEASURES.some((each) => each === name));
  const lacking = wantsErrors && !hasErrors ? " These settings allow no errors or intervals." : "";
  byId("status").textContent =
    wantsErrors && hasErrors ? `${size} Computing the uncertainty…` : `${size}${lacking} Choose a row for its details.`;
  await showChosen();

  await new Promise((resolve) => setTimeout(resolve, CALM_MS));
  signal.throwIfAborted();
  showPortfolio(loaded);
  if (!wantsErrors || !hasErrors) return;
  const uncertain = await summarise(loaded, shown, {
    ...errors,
    signal,
    onProgress: stage(errors.interval ? "Intervals" : "Standard errors"),
  });
  signal.throwIfAborted();
  table.show(uncertain.result, { ...settings, ...errors });
  byId("status").textContent =
    `${size} Uncertainty: ${field<HTMLSelectElement>("errors").selectedOptions[0].text}. Choose a row for its details.`;
}
