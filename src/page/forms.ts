/** The forms: what they say as options of the analysis, and what they offer. */

import type { Loaded } from "../analysis/input/load.js";
import { obstacleUnder } from "../analysis/options/fields.js";
import type { AnalysisOptions } from "../analysis/options/interfaces.js";
import { has } from "../analysis/options/settings.js";
import { fieldNamed, fieldsOfSet, SUMMARY_NAMES, type SummaryName } from "../analysis/options/summaryFields.js";
import type { Settings } from "../analysis/options/table.js";
import { regularFrequency } from "../analysis/schedule/frequency.js";
import { DAY, formatTime } from "../data/dates.js";
import type { FieldName } from "../measures/catalog.js";
import { ROLLING_MEASURES } from "../windows/rolling.js";
import { byId, element, fractionOf, percentageOf } from "./dom.js";
import { labelOf } from "./figures.js";
import { weightsAsCsv, weightsAsTyped } from "./typedWeights.js";

const USUAL_COLUMNS: FieldName[] = [
  "downsideDeviation",
  "sortinoRatio",
  "compoundReturn",
  "volatility",
  "maxDrawdown",
  "valueAtRisk",
  "observations",
];
/** In the list of benchmarks. No asset has this name. */
const FROM_FILE = "\t";

export function field<Type extends HTMLElement = HTMLInputElement>(name: string): Type {
  return document.querySelector(`:is(#settings, #chart) [name=${name}]`) as Type;
}

/** The fields that are filled in or ticked. */
function filled(id: string): Record<string, string | undefined> {
  const entries = [...new FormData(byId<HTMLFormElement>(id))].filter(
    ([, value]) => typeof value === "string" && value !== "",
  );
  return Object.fromEntries(entries) as Record<string, string>;
}

export function readingOptions(): AnalysisOptions {
  const { prices, percent, ragged, totalLoss, header, capital, columns, ...texts } = filled("reading");
  const [line, amount] = [header, capital].map((text) => (text === undefined ? text : Number(text)));
  const switches = Object.entries({ prices, percent, ragged, totalLoss }).map(([name, ticked]) => [
    name,
    Boolean(ticked),
  ]);
  return {
    ...texts,
    ...Object.fromEntries(switches),
    header: line,
    capital: amount,
    columns: columns?.split(",").map((name) => name.trim()),
  };
}

/** The options that name the file which the reader has picked, or else the one that the report came with. */
function besideOf(role: "yield" | "benchmark", stored: Settings): AnalysisOptions {
  const [file] = field(role).files ?? [];
  return {
    [role]: file ?? stored[role],
    [`${role}Column`]: file || !stored[role] ? undefined : stored[`${role}Column`],
  };
}

/** What the settings say, in groups of options that change together. Undefined while a field is invalid. */
export function optionGroups(stored: Settings): AnalysisOptions[] | undefined {
  if (!byId<HTMLFormElement>("settings").checkValidity()) return undefined;
  const {
    targetKind = "",
    target,
    targetColumn,
    yieldUnit,
    periodsPerYear,
    benchmarkColumn,
    weights,
    rebalance,
    benchmarkPrices,
    commonPeriod,
    ...rest
  } = filled("settings");
  const rate = fractionOf(Number(target));
  const assets = new Set(Array.from(byId("headings").children, (option) => (option as HTMLOptionElement).value));
  const yields = besideOf("yield", stored);
  const targets: Record<string, object> = {
    period: { mar: rate },
    year: { annualMar: rate },
    mean: { mar: "mean" },
    column: { marColumn: targetColumn },
    yield: { yieldColumn: targetColumn, yieldUnit },
    yieldFile: yields.yield ? { ...yields, yieldUnit } : {},
  };
  const noTarget = {
    mar: undefined,
    annualMar: undefined,
    marColumn: undefined,
    yield: undefined,
    yieldColumn: undefined,
    yieldUnit: undefined,
  };
  return [
    { ...noTarget, ...targets[targetKind] },
    { annualize: periodsPerYear === "auto", periodsPerYear: Number(periodsPerYear) || undefined },
    benchmarkColumn === FROM_FILE ? besideOf("benchmark", stored) : { benchmark: undefined, benchmarkColumn },
    { benchmarkPrices: Boolean(benchmarkPrices && benchmarkColumn) || undefined },
    { commonPeriod: Boolean(commonPeriod) || undefined },
    weights?.trim()
      ? { weights: weightsAsCsv(weights, assets), rebalance }
      : { weights: undefined, rebalance: undefined },
    ...["from", "to", "resample", "method", "fit"].map((name) => ({ [name]: rest[name] })),
  ] as AnalysisOptions[];
}

export function errorOptions({ interval = 0.95 }: Settings): Settings | undefined {
  const { errors } = filled("settings");
  if (errors === undefined) return undefined;
  return errors === "interval" ? { interval } : ({ se: true, seMethod: errors } as Settings);
}

/** The ticked columns that the settings allow. */
export function chosenFields(settings: Settings): SummaryName[] {
  const boxes = [...byId("columns").querySelectorAll("input")];
  for (const box of boxes) box.disabled = obstacleUnder(settings, fieldNamed(box.value as SummaryName)) !== undefined;
  const fields = boxes.filter(({ checked, disabled }) => checked && !disabled).map(({ value }) => value as SummaryName);
  return fields.length > 0 ? fields : ["observations"];
}

export function offerMeasures({ measures = USUAL_COLUMNS, measure = "downsideDeviation" }: Settings): void {
  const ticked: readonly SummaryName[] = typeof measures === "string" ? fieldsOfSet(measures) : measures;
  const boxes = [...new Set([...ticked, ...SUMMARY_NAMES])].map((value) => {
    const box = Object.assign(element("input"), { type: "checkbox", value, checked: ticked.includes(value) });
    return element("label", [box, labelOf(value)], "check");
  });
  byId("columns").replaceChildren(...boxes);
  const rolled = ROLLING_MEASURES.filter((name) => SUMMARY_NAMES.some((each) => each === name));
  field("measure").replaceChildren(...rolled.map((name) => new Option(labelOf(name), name, false, name === measure)));
}

/** Resets the settings that belong to one file. The ticks for prices and percentages stay. */
export function resetForNewData(): void {
  const boxes = ["prices", "percent"].map((name) => document.querySelector(`[name=${name}]`) as HTMLInputElement);
  const ticks = boxes.map(({ checked }) => checked);
  byId<HTMLFormElement>("reading").reset();
  for (const [i, box] of boxes.entries()) box.checked = ticks[i];
  for (const name of ["from", "to", "resample", "weights", "benchmarkColumn", "targetColumn"]) field(name).value = "";
  for (const name of ["commonPeriod", "benchmarkPrices"]) field(name).checked = false;
  byId<HTMLInputElement>("search").value = "";
  if (field("periodsPerYear").value !== "") field("periodsPerYear").value = "auto";
  if (/column|yield/.test(field("targetKind").value)) field("targetKind").value = "period";
  // A rate per year means the same at any frequency.
  if (field("targetKind").value === "period") field("target").value = "0";
  syncFields();
}

/** Offers the settings that suit the returns that were read. */
export function fitSettingsTo({ main: { data } }: Loaded): void {
  const { names, isDated, times } = data;
  const options = (chosen?: string): HTMLOptionElement[] =>
    names.map((name) => new Option(name, name, false, name === chosen));
  // Any heading can be typed, since a column of rates among prices is not read until it is asked for.
  byId("headings").replaceChildren(...options());
  const benchmarks = field("benchmarkColumn");
  benchmarks.replaceChildren(
    new Option("none", ""),
    new Option("from a file", FROM_FILE),
    ...options(benchmarks.value),
  );
  for (const name of ["from", "to", "resample"]) field(name).disabled = !isDated;
  field("window").value = isDated && regularFrequency(times) > 50 ? String(Math.round(regularFrequency(times))) : "36";
  // A number of periods can be chosen only where the dates do not tell it.
  const select = field<HTMLSelectElement>("periodsPerYear");
  if (isDated && select.value !== "") select.value = "auto";
  for (const option of select.options) option.disabled = isDated && Number(option.value) > 0;
  if (!isDated && select.value === "auto") select.value = "";
  if (!isDated && field("targetKind").value === "year" && select.value === "") {
    field("targetKind").value = "period";
    field("target").value = "0";
  }
  syncFields();
}

function targetKindOf(settings: Settings): string {
  const kinds = { yieldFile: "yield", yield: "yieldColumn", column: "marColumn", year: "annualMar" } as const;
  return (
    Object.entries(kinds).find(([, option]) => has(settings, option))?.[0] ??
    (settings.mar === "mean" ? "mean" : "period")
  );
}

/** Shows the settings that a report came with. */
export function showSettings(settings: Settings): void {
  const { mar, annualMar, from, to, periodsPerYear, weights = [], interval, se, seMethod = "IFiid", window } = settings;
  const held = weights as { asset: string; weight: number }[];

  if (periodsPerYear) field("periodsPerYear").prepend(new Option(`${periodsPerYear} periods`, String(periodsPerYear)));
  const method = se ? seMethod : "";
  const values = {
    ...settings,
    targetKind: targetKindOf(settings),
    target: percentageOf(annualMar ?? (Number(mar) || 0)),
    targetColumn: settings.marColumn ?? (settings.yield ? undefined : settings.yieldColumn),
    from: from === undefined ? from : formatTime(DAY * Math.floor(from / DAY)),
    to: to === undefined ? to : formatTime(DAY * Math.floor(to / DAY)),
    periodsPerYear: settings.annualize ? "auto" : periodsPerYear,
    benchmarkColumn: settings.benchmark ? FROM_FILE : settings.benchmarkColumn,
    weights: weightsAsTyped(held),
    errors: interval ? "interval" : method,
    window: window === Infinity ? "" : window,
  };
  for (const [name, value] of Object.entries(values)) {
    const control = field(name);
    if (value === undefined || !control || control.type === "file") continue;
    if (control.type === "checkbox") control.checked = true;
    else control.value = String(value);
  }
  syncFields();
}

/** Calls the target's period by its name, unless that is a year, which has its own choice. */
export function namePeriod({ resample }: Settings): void {
  field<HTMLSelectElement>("targetKind").options[0].text =
    `per ${resample && resample !== "year" ? resample : "period"}`;
  syncFields();
}

/** Keeps the sliders, the number and the fields on show in step with the kind of target. */
export function syncFields(moved?: EventTarget | null): void {
  const target = field("target");
  const kind = field("targetKind").value;
  const sliders = [...document.querySelectorAll<HTMLInputElement>(".target-slider")];
  const source = sliders.find((slider) => slider === moved);
  if (source) target.value = source.value;
  const range = kind === "year" ? { min: "-10", max: "20", step: "0.25" } : { min: "-2", max: "2", step: "0.05" };
  for (const slider of sliders) Object.assign(slider, range, { value: target.value });
  byId("target-value").textContent =
    `${target.value}% ${field<HTMLSelectElement>("targetKind").selectedOptions[0].text}`;
  for (const label of document.querySelectorAll<HTMLElement>("[data-for]"))
    label.hidden = !label.dataset.for?.split(" ").includes(kind);
  field("targetColumn").required = kind === "column" || kind === "yield";
  byId("benchmark-file").hidden = field("benchmarkColumn").value !== FROM_FILE;
  byId("benchmark-prices").hidden = field("benchmarkColumn").value === "";
}
