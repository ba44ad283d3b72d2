/** The drawdown of every period, or each asset's deepest falls. */

import type { ResultColumn, ResultTable } from "../../io/write/resultTable.js";
import { asFlag, msg } from "../../message.js";
import { TARGET_OPTIONS } from "../messages/unusedOptions.js";
import { has } from "../options/settings.js";
import { periodsCaption } from "../output/caption.js";
import type { Study } from "../study.js";
import { DEEPEST_FALLS, DRAWDOWNS, type FallRow } from "../work/drawdowns.js";
import { overAssets } from "../work/overAssets.js";
import type { Command } from "./command.js";
import { resultByDate } from "./resultByDate.js";
import { momentColumn } from "./timeFields.js";

async function throughTime(study: Study): Promise<ResultTable> {
  return resultByDate(study, study.timeline, await overAssets(study, DRAWDOWNS, undefined, { cost: 15 }), true);
}

async function deepest(study: Study): Promise<ResultTable> {
  const parts = await overAssets(study, DEEPEST_FALLS, undefined, { cost: 20 });
  const rows = parts.flatMap((part) => part.rows);
  const valuesOf = (key: Exclude<keyof FallRow, "asset">): Float64Array => Float64Array.from(rows, (row) => row[key]);
  const depths = { path: ["depth"], heading: ["depth"], values: valuesOf("depth"), isRate: true };
  const [start, trough, recovery, peak] = (["start", "trough", "recovery", "peak"] as const).map((name) =>
    momentColumn(study, name, valuesOf(name)),
  );
  const countOf = (name: "length" | "days"): ResultColumn => ({
    path: [name],
    heading: [name],
    values: valuesOf(name),
    whole: true,
  });
  const durations = [peak, countOf("length"), ...(study.isDated ? [countOf("days")] : [])];
  const isAskedFor = study.settings.durations;
  return {
    key: "asset",
    labels: rows.map(({ asset }) => asset),
    columns: [depths, start, trough, recovery, ...(isAskedFor ? durations : [])],
    terminalColumns: isAskedFor ? [] : durations,
  };
}

export const drawdownsCommand: Command = ({ top }, given) => ({
  compounds: true,
  takesValuesOnce: true,
  async work(study) {
    const unused = [...TARGET_OPTIONS, "annualize" as const, "periodsPerYear" as const].find((name) =>
      has(given, name),
    );
    if (unused) study.messages.warn("UNUSED_OPTION", msg`${asFlag(unused)} changes nothing in drawdowns.`);
    study.requireOrder();
    const meaning = top
      ? "Each fall runs from the first period below a peak to the first back at it. Its length counts the periods below."
      : "The value over its peak, less 1.";
    return { ...(await (top ? deepest : throughTime)(study)), caption: [meaning, periodsCaption(study)] };
  },
});
