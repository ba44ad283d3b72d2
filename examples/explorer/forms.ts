/** The two forms: what they say, and what they offer. */
import type { Analysis, AnalysisOptions } from "downside-risk/analysis";
import { byId } from "./dom.js";

export interface Settings {
  targetKind: "period" | "year" | "mean" | "column" | "yield";
  /** As a fraction. */
  rate: number;
  targetColumn: string | undefined;
  from: string | undefined;
  to: string | undefined;
  resample: "day" | "week" | "month" | "quarter" | "year" | undefined;
  method: "full" | "subset";
  periodsPerYear: number | "auto" | undefined;
  fit: "normal" | "lognormal" | "forsey-sortino" | undefined;
  errors: "interval" | "IFiid" | "IFcor" | "IFcorPW" | "IFcorAdapt" | "BOOTiid" | "BOOTcor";
  window: number;
}

/** The fields that are filled in or ticked. */
function filled(id: string): Record<string, string | undefined> {
  const entries = [...new FormData(byId<HTMLFormElement>(id))].filter(([, value]) => value !== "");
  return Object.fromEntries(entries) as Record<string, string>;
}

export function readingOptions(): AnalysisOptions {
  const { prices, percent, ragged, totalLoss, header, columns, ...texts } = filled("reading");
  return {
    ...texts,
    prices: Boolean(prices),
    percent: Boolean(percent),
    ragged: Boolean(ragged),
    totalLoss: Boolean(totalLoss),
    header: header === undefined ? undefined : Number(header),
    columns: columns?.split(",").map((name) => name.trim()),
  };
}

/** Undefined while a field is invalid. */
export function currentSettings(): Settings | undefined {
  if (!byId<HTMLFormElement>("settings").checkValidity()) return undefined;
  const { target, targetColumn, window, periodsPerYear, ...texts } = filled("settings");
  return {
    ...texts,
    // Dividing by 100 alone can land one bit off, and turn a return equal to the target into a shortfall.
    rate: Number((Number(target) / 100).toPrecision(15)),
    targetColumn: /column|yield/.test(texts.targetKind ?? "") ? targetColumn : undefined,
    window: Number(window),
    periodsPerYear: periodsPerYear === "auto" ? "auto" : Number(periodsPerYear) || undefined,
  } as Settings;
}

export function optionsOf({
  targetKind,
  rate,
  targetColumn,
  from,
  to,
  resample,
  periodsPerYear,
  method,
  fit,
}: Settings): AnalysisOptions {
  const targets: Record<Settings["targetKind"], AnalysisOptions> = {
    period: { mar: rate },
    year: { annualMar: rate },
    mean: { mar: "mean" },
    column: { marColumn: targetColumn },
    yield: { yieldColumn: targetColumn },
  };
  const year = periodsPerYear === "auto" ? { annualize: true } : { periodsPerYear };
  return { ...targets[targetKind], ...year, from, to, resample, method, fit };
}

export function field<Type extends HTMLElement = HTMLInputElement>(name: string): Type {
  return document.querySelector(`#settings [name=${name}]`) as Type;
}

/** What was set for one file would give wrong numbers for the next. */
export function resetForNewData(): void {
  byId<HTMLFormElement>("reading").reset();
  for (const name of ["from", "to", "resample"]) field(name).value = "";
  byId<HTMLInputElement>("search").value = "";
  if (field("periodsPerYear").value !== "") field("periodsPerYear").value = "auto";
  if (/column|yield/.test(field("targetKind").value)) field("targetKind").value = "period";
  // A rate per year means the same at any frequency.
  if (field("targetKind").value === "period") field("target").value = "0";
  syncTarget();
}

/** Offers the settings that suit the returns that were read. */
export function fitSettingsTo({ names, dates }: Analysis): void {
  const chosen = field("targetColumn").value;
  field("targetColumn").replaceChildren(...names.map((name) => new Option(name, name, false, name === chosen)));
  for (const name of ["from", "to", "resample"]) field(name).disabled = !dates;
  // A number of periods can be chosen only where the dates do not tell it.
  const select = field<HTMLSelectElement>("periodsPerYear");
  if (dates && select.value !== "") select.value = "auto";
  for (const option of select.options) option.disabled = dates !== undefined && Number(option.value) > 0;
  if (dates) return;
  if (field("periodsPerYear").value === "auto") field("periodsPerYear").value = "";
  if (field("targetKind").value === "year" && field("periodsPerYear").value === "")
    [field("targetKind").value, field("target").value] = ["period", "0"];
  syncTarget();
}

/** Keeps the sliders, the number and the fields on show in step with the kind of target. */
export function syncTarget(moved?: EventTarget | null): void {
  const [target, kind] = [field("target"), field("targetKind").value];
  const sliders = [...document.querySelectorAll<HTMLInputElement>(".target-slider")];
  const source = sliders.find((slider) => slider === moved);
  if (source) target.value = source.value;
  const range = kind === "year" ? { min: "-10", max: "20", step: "0.25" } : { min: "-2", max: "2", step: "0.05" };
  for (const slider of sliders) Object.assign(slider, range, { value: target.value });
  byId("target-value").textContent = `${target.value}% per ${kind}`;
  for (const label of document.querySelectorAll<HTMLElement>("[data-for]"))
    label.hidden = !label.dataset.for?.includes(kind);
}
