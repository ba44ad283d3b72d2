/** Reads the two forms into the library's options. */
import type { ReadOptions } from "downside-risk/io";
import { byId } from "./dom.js";

export interface Settings {
  mar: number | "mean";
  method: "full" | "subset";
  periodsPerYear: number | undefined;
  fit: "normal" | "lognormal" | "forsey-sortino" | undefined;
  errors: "IFiid" | "IFcor" | "IFcorPW" | "IFcorAdapt" | "BOOTiid" | "BOOTcor";
  window: number;
}

/** The fields that are filled in or ticked. */
function filled(id: string): Record<string, string | undefined> {
  const entries = [...new FormData(byId<HTMLFormElement>(id))].filter(([, value]) => value !== "");
  return Object.fromEntries(entries) as Record<string, string>;
}

export function readingOptions(): ReadOptions {
  const { prices, percent, ragged, header, columns, ...texts } = filled("reading");
  return {
    ...texts,
    prices: Boolean(prices),
    percent: Boolean(percent),
    ragged: Boolean(ragged),
    header: header === undefined ? undefined : Number(header),
    columns: columns?.split(",").map((name) => name.trim()),
  };
}

/** Undefined while a field is invalid. */
export function currentSettings(): Settings | undefined {
  if (!byId<HTMLFormElement>("settings").checkValidity()) return undefined;
  const { target, aroundMean, window, periodsPerYear, method, fit, errors } = filled("settings");
  // Dividing by 100 alone can land one bit off, and turn a return equal to the target into a shortfall.
  const mar = aroundMean ? "mean" : Number((Number(target) / 100).toPrecision(15));
  return {
    mar,
    method,
    fit,
    errors,
    window: Number(window),
    periodsPerYear: periodsPerYear ? Number(periodsPerYear) : undefined,
  } as Settings;
}
