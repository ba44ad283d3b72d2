/** From what was read and the forms to all that the page shows. It runs the same commands as the terminal does. */

import { type Loaded, load } from "../analysis/input/load.js";
import { checkTogether, has, merged, pick, readEach } from "../analysis/options/settings.js";
import { fieldNamed } from "../analysis/options/summaryFields.js";
import { ALL_OPTIONS, type Settings } from "../analysis/options/table.js";
import { captionOf, tailCaption } from "../analysis/output/caption.js";
import { ERROR_MEASURES } from "../inference/influence.js";
import { takes } from "../measures/compatibility.js";
import { isMention, wordingOf } from "../message.js";
import { AssetTable } from "./assetTable.js";
import { showComparison } from "./comparison.js";
import { byId, count, element } from "./dom.js";
import { countOfReturns, frequencyOf } from "./figures.js";
import { chosenFields, errorOptions, field, namePeriod, optionGroups } from "./forms.js";
import { type Overview, overviewOf, rowsBeside, spotsBeside } from "./overview.js";
import { pairOf } from "./pair.js";
import { clearPortfolio, showPortfolio } from "./portfolio.js";
import { drawSpots } from "./scatter.js";
import { type RollingChart, showSheet } from "./sheet.js";
import { Subject } from "./subject.js";
import { inControls } from "./wording.js";
import type { Work } from "./work.js";

/** The delay before slow work starts, so that a slider which is still moving does not start it. */
const CALM_MS = 200;

export const table = new AssetTable(byId("assets"), (isFinal) => {
  showChosen().then(() => isFinal && byId("detail").scrollIntoView({ block: "start" }), showError);
});

/** What the results on show were computed from. */
let current: Overview | undefined;

const DOWNLOADS = ["download", "download-xlsx"].map((id) => byId<HTMLButtonElement>(id));

/** For values that look like prices, a button that sets the option which the warning names first. */
function offerOf(said: { message: string; code?: string }): HTMLElement[] {
  const { option } = wordingOf(said).parts.find(isMention) ?? {};
  if (said.code !== "LOOKS_LIKE_PRICES" || (option !== "prices" && option !== "benchmarkPrices")) return [];
  return [Object.assign(element("button", "Read them as prices", "on-screen"), { type: "button", value: option })];
}

function showMessages(messages: readonly { message: string }[], className = ""): void {
  byId("messages").replaceChildren(
    ...messages.map((said) => element("li", [inControls(said), ...offerOf(said)], className)),
  );
}

/** Clears the results, so that those of other data or settings never stay on show. */
export function clearResults(status: string): void {
  current = undefined;
  clearPortfolio();
  showMessages([]);
  for (const id of ["assets", "spans-note", "detail", "compare-view", "scatter-view"]) byId(id).hidden = true;
  for (const button of DOWNLOADS) button.disabled = true;
  byId("scope").textContent = "";
  byId("status").textContent = status;
}

export function showError(error: Error): void {
  clearResults("There is no result. The message above says why.");
  showMessages([error], "error");
}

export async function showChosen(): Promise<void> {
  if (!current) return;
  const overview = current;
  const { loaded, held, spots, axes, spans } = overview;
  const subject = new Subject(loaded, held, table.selectedName);
  const pair = pairOf(subject);
  const beside = await rowsBeside(overview, table.selected, subject, pair);
  const all = [...spots, ...spotsBeside(overview, beside)];
  table.showFoot(beside);
  byId("spans-note").hidden = !spans.some(Boolean) && !beside.some(({ span }) => span);
  byId("scatter-view").hidden = all.length < 2;
  if (all.length > 1) drawSpots("scatter", axes, all, spots[table.selected]);
  const measure = field("measure").value as RollingChart["measure"];
  const window = Math.max(Math.round(Number(field("window").value)), 0) || Infinity;
  await showSheet(subject, pair, { measure, window });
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
  const groups = optionGroups(origin.settings);
  if (!groups) return undefined;
  const changed = groups.filter((group, i) => !isSame(group, origin.groups[i]));
  const { se, seMethod, interval, measures, measure, window, ...own } = origin.settings;
  const settings = merged(own, readEach(Object.assign({}, ...changed), ALL_OPTIONS, "the page"));
  // Merging drops what conflicts with a change. That must be an error for a setting which the forms still show.
  const onShow = Object.assign({}, ...groups);
  checkTogether({
    ...settings,
    ...pick(
      own,
      ALL_OPTIONS.filter((name) => onShow[name] && !has(settings, name)),
    ),
  });
  return settings;
}

/** What was read, with the yields and the benchmark that the forms name. Undefined while a field is invalid. */
export function underSettings(read: Loaded, origin: Origin): Promise<Loaded> | undefined {
  const settings = settingsOf(origin);
  return settings && load(read.main.input, settings, { platform: read.platform }, read);
}

export async function showResults(loaded: Loaded, origin: Origin, { signal, stage }: Work): Promise<void> {
  const { settings } = loaded;
  const shown = chosenFields(settings);
  const found = await overviewOf(loaded, shown, { signal, onProgress: stage("Measures") });
  signal.throwIfAborted();
  current = found;
  namePeriod(found.settings);
  showMessages(found.study.messages.warnings);
  table.show(found.result, found.settings, found.spans);
  const { labels } = found.result;
  const tails = shown.some((name) => takes(fieldNamed(name), "level")) ? ` ${tailCaption(found.study)}` : "";
  byId("scope").textContent =
    captionOf(found.study, "0", { joiner: ", over ", frequency: frequencyOf(found.settings) }) + tails;
  for (const button of DOWNLOADS) button.disabled = false;
  const size = `${count(labels.length)} ${labels.length === 1 ? "asset" : "assets"}, ${countOfReturns(found.study.timeline.length, found.settings)}.`;
  const errors = errorOptions(origin.settings);
  const variants = [settings.method === "subset", settings.fit, settings.halfLife, settings.ddof];
  const hasErrors = !variants.some(Boolean) && settings.riskFree === undefined;
  const wantsErrors = errors !== undefined && shown.some((name) => ERROR_MEASURES.some((each) => each === name));
  const lacking = wantsErrors && !hasErrors ? " These settings allow no errors or intervals." : "";
  byId("status").textContent =
    wantsErrors && hasErrors ? `${size} Computing the uncertainty…` : `${size}${lacking} Choose a row for its details.`;
  await showChosen();
  showComparison(loaded, found.held, found.present);
  await new Promise((resolve) => setTimeout(resolve, CALM_MS));
  signal.throwIfAborted();
  showPortfolio(loaded);
  if (!wantsErrors || !hasErrors) return;
  const uncertain = await overviewOf(loaded, shown, {
    ...errors,
    signal,
    onProgress: stage(errors.interval ? "Intervals" : "Standard errors"),
  });
  signal.throwIfAborted();
  table.show(uncertain.result, { ...found.settings, ...errors }, found.spans);
  byId("status").textContent =
    `${size} Uncertainty: ${field<HTMLSelectElement>("errors").selectedOptions[0].text}. Choose a row for its details.`;
}
