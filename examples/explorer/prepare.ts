/** From the returns as they were read to those that the settings ask for, with each asset's target and year. */
import { Panel } from "downside-risk";
import type { Pool } from "downside-risk/parallel";
import type { Settings } from "./forms.js";

export interface Prepared {
  panel: Panel;
  mar: number | "mean" | Float64Array | { perAsset: Float64Array };
  periodsPerYear: number | "auto" | undefined;
  /** Each asset's periods per year, where they are known. */
  years: Float64Array | undefined;
  areYearsDated: boolean;
}

export function withRows(panel: Panel, names: readonly string[], keep: (period: number) => boolean): Panel {
  const periods = Array.from({ length: panel.periods }, (_, period) => period).filter(keep);
  const dates = panel.dates && periods.map((period) => panel.dates?.[period] as string);
  const copy = Panel.allocate({ assets: names.length, periods: periods.length, names, dates, shared: true });
  for (const [asset, name] of names.entries()) {
    const [from, into] = [panel.column(name), copy.column(asset)];
    for (let i = 0; i < periods.length; i++) into[i] = from[periods[i]];
  }
  return copy;
}

/** Every return falls short of a huge target, and annualising multiplies a variance by the periods per year. */
async function yearsOf(panel: Panel, pool: Pool): Promise<Float64Array | undefined> {
  if (!panel.dates) return undefined;
  const plain = await pool.downsideVariance(panel, { mar: 1e9 });
  const yearly = await pool.downsideVariance(panel, { mar: 1e9, periodsPerYear: "auto" }).catch(() => undefined);
  return yearly?.map((variance, asset) => Math.round(variance / plain[asset]));
}

async function shape(read: Panel, { from = "", to = "9999", resample, targetColumn }: Settings, pool: Pool) {
  const isWithin = (period: number): boolean => {
    const day = read.dates?.[period].slice(0, 10);
    return day === undefined || (day >= from && day <= to);
  };
  let panel =
    read.dates?.every((_, period) => isWithin(period)) === false ? withRows(read, read.names, isWithin) : read;
  if (panel.periods === 0 && read.periods > 0) throw new Error("No return lies between those dates.");
  if (resample && panel.dates) panel = await pool.resample(panel, { to: resample });
  const column = targetColumn === undefined ? undefined : panel.column(targetColumn);
  if (column) panel = panel.select(panel.names.filter((name) => name !== targetColumn));
  return { panel, column, years: await yearsOf(panel, pool) };
}

let latest: { read: Panel; key: string; shaped: ReturnType<typeof shape> } | undefined;

export async function prepare(read: Panel, settings: Settings, pool: Pool): Promise<Prepared> {
  const { from, to, resample, targetColumn, targetKind, rate, periodsPerYear } = settings;
  // A slider changes none of these, so the panel stays the same one.
  const key = JSON.stringify([from, to, resample, targetColumn]);
  if (latest?.read !== read || latest.key !== key) latest = { read, key, shaped: shape(read, settings, pool) };
  const { panel, column, years: found } = await latest.shaped;
  // Dates that tell the frequency overrule any choice, which may be left from before a resampling.
  const years =
    found ?? (typeof periodsPerYear === "number" ? new Float64Array(panel.assets).fill(periodsPerYear) : undefined);
  if (!years && (targetKind === "year" || periodsPerYear)) {
    throw new Error(
      "The dates do not tell how many periods a year has. Resample them, or choose the number under Annualise.",
    );
  }
  const targets = {
    period: rate,
    mean: "mean" as const,
    column: column ?? 0,
    year: { perAsset: years?.map((perYear) => rate / perYear) as Float64Array },
  };
  return {
    panel,
    mar: targets[targetKind],
    periodsPerYear: periodsPerYear && found ? "auto" : periodsPerYear,
    years,
    areYearsDated: found !== undefined,
  };
}

/** One asset's target and year, for a call on its series alone. */
export function optionsOf(
  { mar, periodsPerYear, years }: Prepared,
  asset: number,
): { mar: number | "mean" | Float64Array; periodsPerYear: number | undefined } {
  return {
    mar: typeof mar === "object" && "perAsset" in mar ? mar.perAsset[asset] || 0 : mar,
    periodsPerYear: (periodsPerYear && years?.[asset]) || undefined,
  };
}
