/** What a table says of itself: its target, and the dates that it covers. */
import { formatTime } from "../data/dates.js";
import { grouped, quote } from "../text.js";
import type { Parts } from "./parts.js";
import type { Flags } from "./program.js";

const percent = (rate: number): string => `${Number((100 * rate).toPrecision(6))}%`;

function targetOf({ mar, annualMar, marColumn, yield: file, yieldColumn }: Flags, usual: string): string {
  if (annualMar !== undefined) return `${percent(annualMar)} per year`;
  if (marColumn !== undefined) return `the column ${quote(marColumn)}`;
  if ((file ?? yieldColumn) !== undefined) return `the yields in ${quote(yieldColumn ?? file ?? "")}`;
  return mar === undefined ? usual : mar === "mean" ? "the mean" : `${percent(mar)} per period`;
}

/** `usual` describes the target that the command has without a flag. */
export function captionOf({ times, periods }: Parts, flags: Flags, usual: string): string {
  const span = times?.length ? `, ${formatTime(times[0])} to ${formatTime(times[periods - 1])}` : "";
  const weights = flags.halfLife ? ` Half-life: ${flags.halfLife} periods.` : "";
  return `Target: ${targetOf(flags, usual)}. ${grouped(periods)} ${flags.resample ?? "period"}s of ${flags.log ? "log " : ""}returns${span}.${weights}`;
}
