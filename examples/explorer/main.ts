/** Wires the page together: forms in, an analysis, results out. */
import { Panel } from "downside-risk";
import { type Analysis, type AnalysisOptions, analyze, type SummaryField } from "downside-risk/analysis";
import { createPool } from "downside-risk/parallel";
import example from "../synthetic_funds.csv?raw";
import { AssetTable, type Column } from "./assetTable.js";
import { showDetail } from "./detail.js";
import { byId, count, element, percentsLike, ratio, share, tableRow } from "./dom.js";
import {
  currentSettings,
  field,
  fitSettingsTo,
  optionsOf,
  readingOptions,
  resetForNewData,
  type Settings,
  syncTarget,
} from "./forms.js";
import { clearPortfolio, showPortfolio } from "./portfolio.js";
import type { Timings } from "./race.js";
import { inWorker, startWork, type Work } from "./work.js";
import type { Request as Generated } from "./worker.js";

type Request = Generated | { kind: "read"; files: Blob[]; options: AnalysisOptions };

const pool = createPool();
const table = new AssetTable(byId("assets"), () => void refreshDetail());
const [text, fileInput, search] = ["text", "file", "search"].map((id) => byId<HTMLInputElement>(id));

let files: Blob[] = [];
/** What was read, before any setting. */
let loaded: Analysis | undefined;
/** What the results on show were computed from. */
let current: { analysis: Analysis; settings: Settings } | undefined;
/** The request whose returns have not arrived yet. A change of settings starts it again. */
let pending: Request | undefined;

function showMessages(messages: string[], className = ""): void {
  byId("messages").replaceChildren(...messages.map((message) => element("li", message, className)));
}

function showError(error: Error): void {
  clearResults();
  if (!loaded) showMessages([error.message], "error");
  byId("status").textContent = loaded ? error.message : "There is no result. The message beside the returns says why.";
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
  if (current) await showDetail(current.analysis, table.selected, current.settings, pool).catch(showError);
}

async function analyse(read: Analysis, { signal, stage }: Work): Promise<void> {
  const settings = currentSettings();
  if (!settings) {
    clearResults();
    byId("status").textContent = "Enter a target, and a window of 1 or more.";
    return;
  }
  const { method, fit, errors, periodsPerYear } = settings;
  const analysis = await read.with(optionsOf(settings));
  signal.throwIfAborted();
  showPortfolio(analysis);
  const report = await analysis.summary({ signal, onProgress: stage("Measures") }).catch((error) => {
    if (!signal.aborted || byId("status").textContent?.startsWith("Cancelled")) clearResults();
    throw error;
  });
  signal.throwIfAborted();
  showMessages(report.warnings.map(({ message }) => message));

  current = { analysis, settings };
  const [rows, unit] = [report.rows(), periodsPerYear ? " a year" : ""];
  const column = (key: SummaryField, heading: string, format?: Column["format"]): Column => {
    const values = Float64Array.from(rows, (row) => row[key]);
    return { key, heading, values, format: format ?? percentsLike(values) };
  };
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
  const size = `${count(rows.length)} ${rows.length === 1 ? "asset" : "assets"}, ${count(analysis.periods)} periods.`;
  const hasErrors = method === "full" && !fit;
  table.show(analysis.names, columns);
  byId<HTMLButtonElement>("download").disabled = false;
  byId("status").textContent = hasErrors
    ? `${size} Computing the uncertainty…`
    : `${size} Errors and intervals apply only over all periods and without a fit.`;
  void refreshDetail();
  if (!hasErrors) return;

  const measures = ["downsideDeviation", "semiDeviation", "sortinoRatio"] as const;
  const isInterval = errors === "interval";
  const uncertain = await analysis.summary({
    ...(isInterval ? { interval: 0.95 } : { se: true, seMethod: errors }),
    measures,
    signal,
    onProgress: stage(isInterval ? "Intervals" : "Standard errors"),
  });
  signal.throwIfAborted();
  const found = uncertain.rows().map((row) => row.intervals ?? row.standardErrors);
  for (const [i, measure] of measures.entries()) {
    const part = (key: string): Float64Array => Float64Array.from(found, (own) => Object(own?.[measure])[key]);
    Object.assign(
      columns[2 * i + 1],
      isInterval ? { values: part("lower"), upper: part("upper") } : { values: part(errors) },
    );
  }
  table.show(analysis.names, columns);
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

async function open(request: Request, work: Work): Promise<Analysis> {
  const label = request.kind === "read" ? "Reading" : "Generating";
  byId("status").textContent = `${label}…`;
  if (request.kind === "read") {
    work.stage(label);
    const { files: sources, options } = request;
    return analyze(sources.length > 1 ? { files: sources } : sources[0], { ...options, signal: work.signal });
  }
  const { data, frame, timings } = await inWorker(request, label, work);
  if (timings.length > 0) showTimings(timings);
  return analyze(Panel.wrap(data, frame));
}

function update(): void {
  startWork(async (work) => {
    if (pending) {
      const opened = await open(pending, work);
      work.signal.throwIfAborted();
      [loaded, pending] = [opened, undefined];
      fitSettingsTo(loaded);
    }
    if (loaded) await analyse(loaded, work);
    else byId("status").textContent = "Paste some returns, open a file, or load the example.";
  }).catch(showError);
}

function load(request: Request | undefined): void {
  pending = request;
  loaded = undefined;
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
function settingsOf({ analysis, settings }: NonNullable<typeof current>, asset: number): Record<string, unknown> {
  const { mar = 0, periodsPerYear } = analysis.sample([analysis.names[asset]]);
  const { dates } = analysis;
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
