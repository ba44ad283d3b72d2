/** Wires the page together: returns in, a pool of workers, results out. */
import { Panel } from "downside-risk";
import { createPool } from "downside-risk/parallel";
import example from "../synthetic_funds.csv?raw";
import { AssetTable, type Column } from "./assetTable.js";
import { showDetail } from "./detail.js";
import { byId, count, element, percent, ratio, share, tableRow } from "./dom.js";
import { currentSettings, readingOptions } from "./forms.js";
import type { Timings } from "./race.js";
import { inWorker, startWork, type Work } from "./work.js";
import type { Request } from "./worker.js";

const pool = createPool();
const table = new AssetTable(byId("assets"), () => void refreshDetail());
const [text, fileInput, slider, target] = ["text", "file", "slider", "target"].map((id) => byId<HTMLInputElement>(id));

let file: Blob | undefined;
let panel: Panel | undefined;
/** The request whose returns have not arrived yet. A change of settings starts it again. */
let pending: Request | undefined;

function showMessages(messages: string[], className = ""): void {
  byId("messages").replaceChildren(...messages.map((message) => element("li", message, className)));
}

function showError(error: Error): void {
  showMessages([error.message], "error");
  byId("status").textContent = "There is no result. The message beside the returns says why.";
}

/** Results of other data or other settings must never stay on show. */
function clearResults(): void {
  byId("assets").hidden = true;
  byId("detail").hidden = true;
  byId<HTMLButtonElement>("download").disabled = true;
}

async function refreshDetail(): Promise<void> {
  const settings = currentSettings();
  if (panel && settings) await showDetail(panel, table.selected, settings, pool).catch(showError);
}

async function analyse(returns: Panel, { signal, stage }: Work): Promise<void> {
  const settings = currentSettings();
  if (!settings) {
    clearResults();
    byId("status").textContent = "Enter a target, and a window of 1 or more.";
    return;
  }
  const { mar, method, periodsPerYear, fit, errors } = settings;
  const summary = await pool
    .downsideSummary(returns, { mar, method, periodsPerYear, fit, signal, onProgress: stage("Measures") })
    .catch((error) => {
      if (!signal.aborted || byId("status").textContent?.startsWith("Cancelled")) clearResults();
      throw error;
    });

  const column = (key: keyof typeof summary, heading: string, format: Column["format"]): Column => ({
    key,
    heading,
    format,
    values: summary[key],
  });
  const withError = (estimate: Column): Column[] => [
    estimate,
    { ...estimate, key: `${estimate.key}.${errors}`, heading: "± SE", values: undefined, isError: true },
  ];
  const columns = [
    ...withError(column("downsideDeviation", "Downside deviation", percent)),
    ...withError(column("semiDeviation", "Semi\u00addeviation", percent)),
    ...withError(column("sortinoRatio", "Sortino ratio", ratio)),
    column("downsideFrequency", "Below target", share),
    column("mean", "Mean", percent),
    column("observations", "Periods", count),
  ];
  const size = `${count(returns.assets)} ${returns.assets === 1 ? "asset" : "assets"}, ${count(returns.periods)} periods.`;
  const hasErrors = method === "full" && !fit;
  table.show(returns.names, columns);
  byId<HTMLButtonElement>("download").disabled = false;
  byId("status").textContent = hasErrors
    ? `${size} Computing standard errors…`
    : `${size} Standard errors apply only over all periods and without a fit.`;
  void refreshDetail();
  if (!hasErrors) return;

  for (const [i, measure] of (["downsideDeviation", "semiDeviation", "sortinoRatio"] as const).entries()) {
    const onProgress = stage(`Standard errors, ${i + 1} of 3`);
    const own = { measure, periodsPerYear, mar: measure === "semiDeviation" ? undefined : mar };
    columns[2 * i + 1].values = (await pool.standardErrors(returns, { ...own, methods: [errors], signal, onProgress }))[
      errors
    ];
    table.show(returns.names, columns);
  }
  byId("status").textContent = `${size} Standard errors by ${errors}. Choose a row for its details.`;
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
      const label = pending.kind === "read" ? "Reading" : "Generating and timing";
      byId("status").textContent = `${label}…`;
      const { data, frame, warnings, timings } = await inWorker(pending, label, work);
      pending = undefined;
      panel = Panel.wrap(data, frame);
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

function read(source: Blob | undefined): void {
  file = source;
  load(file && { kind: "read", file, options: readingOptions() });
}

function readText(): void {
  read(text.value.trim() === "" ? undefined : new Blob([text.value]));
}

function readFile(chosen: File | undefined): void {
  if (!chosen) return;
  text.value = "";
  text.placeholder = chosen.name;
  read(chosen);
  // Choosing the same file again must count as a change.
  fileInput.value = "";
}

let typing: ReturnType<typeof setTimeout> | undefined;
text.addEventListener("input", () => {
  clearTimeout(typing);
  typing = setTimeout(readText, 200);
});
byId("example").addEventListener("click", () => {
  byId<HTMLFormElement>("reading").reset();
  text.value = example;
  readText();
});
byId("choose").addEventListener("click", () => fileInput.click());
fileInput.addEventListener("change", () => readFile(fileInput.files?.[0]));
for (const type of ["dragover", "dragleave", "drop"] as const) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    byId("source").classList.toggle("dropping", type === "dragover");
    if (type === "drop") readFile(event.dataTransfer.files[0]);
  });
}
byId("reading").addEventListener("change", () => file && read(file));
byId("settings").addEventListener("input", (event) => {
  if (event.target === slider) target.value = slider.value;
  else slider.value = target.value;
  update();
});
byId("race").addEventListener("click", () => {
  file = undefined;
  text.value = "";
  text.placeholder = "Generated returns";
  load({ kind: "race" });
});
byId("download").addEventListener("click", () => {
  const link = element("a");
  // The byte-order mark makes Excel read the names as UTF-8.
  link.href = URL.createObjectURL(new Blob(["\ufeff", table.toCsv()], { type: "text/csv" }));
  link.download = "downside-risk.csv";
  link.click();
  URL.revokeObjectURL(link.href);
});
