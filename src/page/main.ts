/** Wires the page together: data and forms in, results out. */

import { type Loaded, load } from "../analysis/input/load.js";
import { checkTogether, readEach } from "../analysis/options/settings.js";
import { ALL_OPTIONS } from "../analysis/options/table.js";
import { restored } from "../analysis/output/storedReport.js";
import { WEB } from "../analysis/runtime/webPlatform.js";
import { csvText } from "../io/write/csv.js";
import { xlsxBytes } from "../io/write/xlsx.js";
import { byId, count, element } from "./dom.js";
import {
  fitSettingsTo,
  offerMeasures,
  optionGroups,
  readingOptions,
  resetForNewData,
  showSettings,
  syncFields,
} from "./forms.js";
import { clearResults, type Origin, showChosen, showError, showResults, table, underSettings } from "./results.js";
import { startWork, type Work } from "./work.js";

/** Gives the input of an analysis. */
type Source = (work: Work) => Promise<unknown>;

const [text, fileInput, search] = ["text", "file", "search"].map((id) => byId<HTMLInputElement>(id));
const NO_DATA = "Paste some returns, or open a file.";

let files: Blob[] = [];
let read: { loaded: Loaded; origin: Origin } | undefined;
/** The source whose returns have not arrived yet. A change of settings starts it again. */
let pending: Source | undefined;

async function open(source: Source, work: Work): Promise<void> {
  const settings = readEach(files.length > 0 ? readingOptions() : {}, ALL_OPTIONS, "the page");
  checkTogether(settings);
  const loaded = await load(await source(work), { ...settings, signal: work.signal }, { platform: WEB });
  work.signal.throwIfAborted();
  read = { loaded, origin: { settings, groups: [] } };
  pending = undefined;
  fitSettingsTo(loaded);
}

function update(): void {
  startWork(async (work) => {
    if (pending) await open(pending, work);
    const own = read;
    const loaded = own && (await underSettings(own.loaded, own.origin));
    work.signal.throwIfAborted();
    if (!own || !loaded) return clearResults(own ? "Enter a target." : NO_DATA);
    // A file of yields or of the benchmark is read only once.
    own.loaded = {
      ...loaded,
      yields: loaded.yields ?? own.loaded.yields,
      benchmark: loaded.benchmark ?? own.loaded.benchmark,
    };
    await showResults(loaded, own.origin, work);
  }).catch(showError);
}

export function show(source: Source | undefined): void {
  read = undefined;
  pending = source;
  clearResults("Reading…");
  update();
}

function readFiles(given: Blob[]): void {
  files = given;
  show(files.length > 0 ? async () => (given.length > 1 ? { files: given } : given[0]) : undefined);
}

export function readText(): void {
  readFiles(text.value.trim() === "" ? [] : [new Blob([text.value])]);
}

/** Other data takes the place of what there is. `label` names it where it is not text. */
export function startOver(content: string, label: string): void {
  files = [];
  Object.assign(text, { value: content, placeholder: label });
  byId("source").hidden = false;
  resetForNewData();
  table.search("");
}

function takeFiles(list: FileList | null): void {
  const chosen = [...(list ?? [])];
  if (chosen.length === 0) return;
  startOver("", chosen.length > 1 ? `${chosen[0].name} and ${count(chosen.length - 1)} more` : chosen[0].name);
  readFiles(chosen);
  // Choosing the same file again must count as a change.
  fileInput.value = "";
}

function download(format: "csv" | "xlsx"): void {
  const content = (format === "csv" ? csvText(table.shown()) : xlsxBytes(table.shown())) as BlobPart;
  const link = element("a");
  // The byte-order mark makes Excel read the names as UTF-8.
  link.href = URL.createObjectURL(
    format === "csv" ? new Blob(["\ufeff", content], { type: "text/csv" }) : new Blob([content]),
  );
  link.download = `downside-risk.${format}`;
  link.click();
  URL.revokeObjectURL(link.href);
}

/** Takes up the offer of a warning. A report's own values were stored as they came, so they need no second reading. */
function readAsPrices(option: string): void {
  const boxOf = (name: string): HTMLInputElement => document.querySelector(`[name=${name}]`) as HTMLInputElement;
  boxOf(option).checked = true;
  if (option === "prices") {
    boxOf("percent").checked = false;
    if (read) read.origin.settings = { ...read.origin.settings, prices: true, percent: undefined };
  }
  if (option === "prices" && files.length > 0) readFiles(files);
  else update();
}

function openStored(json: string): void {
  const loaded = restored(JSON.parse(json), WEB);
  const { settings } = loaded;
  byId("source").hidden = true;
  if (settings.title)
    for (const node of [byId("title"), document.querySelector("title")]) node?.replaceChildren(settings.title);
  byId<HTMLDetailsElement>("by-steps").open = false;
  offerMeasures(settings);
  fitSettingsTo(loaded);
  showSettings(settings);
  read = { loaded, origin: { settings, groups: optionGroups(settings) ?? [] } };
}

let typing: ReturnType<typeof setTimeout> | undefined;
let waiting: ReturnType<typeof setTimeout> | undefined;
text.addEventListener("input", (event) => {
  // A keystroke edits the table. Anything pasted may be another one.
  const { inputType = "", data } = event as InputEvent;
  const isKeystroke = !/Paste|Drop|^$/.test(inputType) && (data?.length ?? 0) <= 1;
  const isEdit = isKeystroke && files.length > 0 && !(files[0] instanceof File);
  if (!isEdit) startOver(text.value, "");
  clearTimeout(typing);
  typing = setTimeout(readText, 200);
});
byId("choose").addEventListener("click", () => fileInput.click());
fileInput.addEventListener("change", () => takeFiles(fileInput.files));
for (const type of ["dragover", "dragleave", "drop"] as const) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes("Files") || (event.target as HTMLInputElement).type === "file") return;
    event.preventDefault();
    byId("source").classList.toggle("dropping", type === "dragover");
    if (type === "drop") takeFiles(event.dataTransfer.files);
  });
}
byId("reading").addEventListener("change", () => files.length > 0 && readFiles(files));
for (const id of ["settings", "portfolio-target", "columns"]) {
  byId(id).addEventListener("input", ({ target }) => {
    syncFields(target);
    clearTimeout(waiting);
    // Weights or a heading that are half typed would be an error.
    if ((target as Element).matches("textarea, [list]")) waiting = setTimeout(update, 700);
    else update();
  });
}
for (const [id, type] of Object.entries({ chart: "input", "by-steps": "toggle" }))
  byId(id).addEventListener(type, () => void showChosen().catch(showError));
document.addEventListener("submit", (event) => event.preventDefault());
search.addEventListener("input", () => table.search(search.value));
byId("download").addEventListener("click", () => download("csv"));
byId("download-xlsx").addEventListener("click", () => download("xlsx"));
byId("messages").addEventListener(
  "click",
  ({ target }) => target instanceof HTMLButtonElement && readAsPrices(target.value),
);

// As in style.css.
if (matchMedia("(max-width: 1000px)").matches) byId<HTMLDetailsElement>("controls").open = false;

const stored = byId("stored").textContent;
byId("stored").remove();
if (stored) openStored(stored);
else offerMeasures({});
update();
