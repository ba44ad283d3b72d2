/** Wires the page together: returns in, a pool of workers, results out. */
import { Panel } from "downside-risk";
import { createPool } from "downside-risk/parallel";
import example from "../synthetic_funds.csv?raw";
import { AssetTable, type Column } from "./assetTable.js";
import { showDetail } from "./detail.js";
import { byId, count, element, percentsLike, ratio, share, tableRow } from "./dom.js";
import {
  currentSettings,
  field,
  fitSettingsTo,
  offerFrequencies,
  readingOptions,
  resetForNewData,
  type Settings,
  syncTarget,
} from "./forms.js";
import { clearPortfolio, showPortfolio } from "./portfolio.js";
import { optionsOf, type Prepared, prepare } from "./prepare.js";
import type { Timings } from "./race.js";
import { inWorker, startWork, type Work } from "./work.js";
import type { Request } from "./worker.js";

const pool = createPool();
const table = new AssetTable(byId("assets"), () => void refreshDetail());
const [text, fileInput, search] = ["text", "file", "search"].map((id) => byId<HTMLInputElement>(id));

let files: Blob[] = [];
let panel: Panel | undefined;
/** What the results on show were computed from. */
let current: { prepared: Prepared; settings: Settings } | undefined;
/** The request whose returns have not arrived yet. A change of settings starts it again. */
let pending: Request | undefined;

function showMessages(messages: string[], className = ""): void {
  byId("messages").replaceChildren(...messages.map((message) => element("li", message, className)));
}

function showError(error: Error): void {
  clearResults();
  if (!panel) showMessages([error.message], "error");
  byId("status").textContent = panel ? error.message : "There is no result. The message beside the returns says why.";
}

/** Results of other data or other settings must never stay on show. */
function clearResults(): void {
  current = undefined;
  clearPortfolio();
  byId("assets").hidden = true;
  byId("detail").hidden = true;
  byId<HTMLButtonElement>("download").disabled = true;
}

async function refreshDetail(): Promise<void> {
  if (current) await showDetail(current.prepared, table.selected, current.settings, pool).catch(showError);
}

async function analyse(read: Panel, { signal, stage }: Work): Promise<void> {
  const settings = currentSettings();
  if (!settings) {
    clearResults();
    byId("status").textContent = "Enter a target, and a window of 1 or more.";
    return;
  }
  const prepared = await prepare(read, settings, pool);
  signal.throwIfAborted();
  const [{ method, fit, errors }, { panel: returns, mar, periodsPerYear }] = [settings, prepared];
  offerFrequencies(prepared.areYearsDated);
  showPortfolio(prepared, settings);
  const summary = await pool
    .downsideSummary(returns, { mar, method, periodsPerYear, fit, signal, onProgress: stage("Measures") })
    .catch((error) => {
      if (!signal.aborted || byId("status").textContent?.startsWith("Cancelled")) clearResults();
      throw error;
    });

  current = { prepared, settings };
  const unit = periodsPerYear ? " a year" : "";
  const column = (key: keyof typeof summary, heading: string, format = percentsLike(summary[key])): Column => ({
    key,
    heading,
    format,
    values: summary[key],
  });
  const withError = (estimate: Column): Column[] => [
    estimate,
    {
      ...estimate,
      key: `${estimate.key}.${errors}`,
      heading: errors === "interval" ? "95% interval" : "± error",
      values: undefined,
      isError: true,
    },
  ];
  const columns = [
    ...withError(column("downsideDeviation", `Downside deviation${unit}`)),
    ...withError(column("semiDeviation", `Semi\u00addeviation${unit}`)),
    ...withError(column("sortinoRatio", `Sortino ratio${unit}`, ratio)),
    column("downsideFrequency", "Below target", share),
    column("mean", "Mean per period"),
    column("observations", "Periods", count),
  ];
  const size = `${count(returns.assets)} ${returns.assets === 1 ? "asset" : "assets"}, ${count(returns.periods)} periods.`;
  const hasErrors = method === "full" && !fit;
  table.show(returns.names, columns);
  byId<HTMLButtonElement>("download").disabled = false;
  byId("status").textContent = hasErrors
    ? `${size} Computing the uncertainty…`
    : `${size} Errors and intervals apply only over all periods and without a fit.`;
  void refreshDetail();
  if (!hasErrors) return;

  for (const [i, measure] of (["downsideDeviation", "semiDeviation", "sortinoRatio"] as const).entries()) {
    const onProgress = stage(`${errors === "interval" ? "Intervals" : "Standard errors"}, ${i + 1} of 3`);
    const own = { measure, periodsPerYear, mar: measure === "semiDeviation" ? undefined : mar };
    const column = columns[2 * i + 1];
    if (errors === "interval")
      ({ lower: column.values, upper: column.upper } = await pool.confidenceInterval(returns, {
        ...own,
        signal,
        onProgress,
      }));
    else
      column.values = (await pool.standardErrors(returns, { ...own, methods: [errors], signal, onProgress }))[errors];
    table.show(returns.names, columns);
  }
  byId("status").textContent =
    `${size} Uncertainty: ${field<HTMLSelectElement>("errors").selectedOptions[0].text}. Choose a row for its details.`;
}

function showTimings(timings: Timings[]): void {
  const rows = timings.flatMap(({ assets, periods, contenders }) => {
    const title = element("th", `${count(assets)} assets × ${count(periods)} periods`);
    title.colSpan = 4;
    const [[, plain], [, branchFree]] = contenders;
    const times = contenders.map(([name, ms]) =>
      tableRow([name, `${ms.toFixed(1)} ms`, `${(plain / ms).toFixed(1)}×`, `${(branchFree / ms).toFixed(1)}×`]),
    );
    return [element("tr", [title]), ...times];
  });
  byId("timings").replaceChildren(...rows);
  byId("speed").hidden = false;
}

function update(): void {
  startWork(async (work) => {
    if (pending) {
      const label = pending.kind === "read" ? "Reading" : "Generating";
      byId("status").textContent = `${label}…`;
      const { data, frame, warnings, timings } = await inWorker(pending, label, work);
      pending = undefined;
      panel = Panel.wrap(data, frame);
      fitSettingsTo(panel);
      showMessages(warnings);
      if (timings.length > 0) showTimings(timings);
    }
    if (panel) await analyse(panel, work);
    else byId("status").textContent = "Paste some returns, open a file, or load the example.";
  }).catch(showError);
}

function load(request: Request | undefined): void {
  pending = request;
  panel = undefined;
  clearResults();
  showMessages([]);
  update();
}

function read(sources: Blob[]): void {
  files = sources;
  load(files.length > 0 ? { kind: "read", files, options: readingOptions() } : undefined);
}

function readText(): void {
  read(text.value.trim() === "" ? [] : [new Blob([text.value])]);
}

/** Other data takes the place of what there is. `label` names it where it is not text. */
function startOver(content: string, label: string): void {
  files = [];
  Object.assign(text, { value: content, placeholder: label });
  resetForNewData();
  table.search("");
}

function readFiles(list: FileList | null): void {
  const chosen = [...(list ?? [])];
  if (chosen.length === 0) return;
  startOver("", chosen.length > 1 ? `${chosen[0].name} and ${count(chosen.length - 1)} more` : chosen[0].name);
  read(chosen);
  // Choosing the same file again must count as a change.
  fileInput.value = "";
}

function loadExample(): void {
  startOver(example, "2%, -1%, 3%, -5%, 1%");
  readText();
}

/** What the download records beside each asset's results. */
function settingsOf({ prepared, settings }: NonNullable<typeof current>, asset: number): Record<string, unknown> {
  const { mar, periodsPerYear } = optionsOf(prepared, asset);
  const { dates } = prepared.panel;
  const { prices, percent } = readingOptions();
  const { method, fit, resample, targetColumn } = settings;
  return {
    targetPerPeriod: targetColumn ?? mar,
    periodsPerYear,
    method,
    fit,
    resample,
    from: dates?.[0],
    to: dates?.at(-1),
    prices,
    percent,
  };
}

let typing: ReturnType<typeof setTimeout> | undefined;
text.addEventListener("input", (event) => {
  // A keystroke edits the table. Anything pasted may be another one.
  const { inputType = "", data } = event as InputEvent;
  const isEdit =
    files.length > 0 && !(files[0] instanceof File) && !/Paste|Drop|^$/.test(inputType) && (data?.length ?? 0) <= 1;
  if (!isEdit) startOver(text.value, "");
  clearTimeout(typing);
  typing = setTimeout(readText, 200);
});
byId("example").addEventListener("click", loadExample);
byId("choose").addEventListener("click", () => fileInput.click());
fileInput.addEventListener("change", () => readFiles(fileInput.files));
for (const type of ["dragover", "dragleave", "drop"] as const) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    byId("source").classList.toggle("dropping", type === "dragover");
    if (type === "drop") readFiles(event.dataTransfer.files);
  });
}
byId("reading").addEventListener("change", () => files.length > 0 && read(files));
for (const id of ["settings", "portfolio-target"]) {
  byId(id).addEventListener("input", ({ target }) => {
    syncTarget(target);
    update();
  });
}
search.addEventListener("input", () => table.search(search.value));
for (const kind of ["race", "market"] as const) {
  byId(kind).addEventListener("click", () => {
    startOver("", "Generated returns");
    load({ kind });
  });
}
byId("download").addEventListener("click", () => {
  const shown = current;
  if (!shown) return;
  const link = element("a");
  // The byte-order mark makes Excel read the names as UTF-8.
  link.href = URL.createObjectURL(
    new Blob(["\ufeff", table.toCsv((asset) => settingsOf(shown, asset))], { type: "text/csv" }),
  );
  link.download = "downside-risk.csv";
  link.click();
  URL.revokeObjectURL(link.href);
});

loadExample();
